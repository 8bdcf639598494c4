#pragma once

#include <QSlider>
#include <functional>
#include <optional>

#include "core/dsp/units.h"
#include "ui/widgets/quantity_field.h"

namespace wavematch::ui {

/// A slider that transposes by semitones, and a field that shows the note's name and cents.
class PitchSlider : public QWidget {
 public:
  /// `changed(pitch, held)` is called for each move, and once more when the slider is let go. The note's own
  /// pitch is reported as none.
  explicit PitchSlider(std::function<void(std::optional<Hertz>, bool)> changed);

  /// Shows a pitch without reporting it.
  void display(std::optional<Hertz> pitch, Hertz own, int sampleRate);

 private:
  /// Reads "C5", "C5 -20", "523 Hz", or semitones from the own pitch with their sign: "+7", "-0.25".
  std::optional<Hertz> pitchOfText(QString text) const;
  /// False if the sample rate cannot hold the pitch.
  bool choose(Hertz pitch);
  bool stepBy(int semitones);
  int nearestStep() const;

  std::function<void(std::optional<Hertz>, bool)> changed_;
  Hertz pitch_ = 440;
  Hertz own_ = 440;
  int sampleRate_ = 44100;
  QSlider* slider_;
  QuantityField* field_;
};

}  // namespace wavematch::ui
