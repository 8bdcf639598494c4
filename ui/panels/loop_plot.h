#pragma once

#include "core/dsp/peaks.h"
#include "ui/controllers/instrument_survey.h"
#include "ui/controllers/note_trial.h"
#include "ui/widgets/gesture_plot.h"

namespace wavematch::ui {

/// The wave of an instrument's selected note, with its loop to drag.
class LoopPlot : public GesturePlot {
 public:
  LoopPlot(InstrumentDocument& document, const InstrumentSurvey& survey, NoteTrial& trial,
           Messages& messages);

  /// Empty if the note dies away, or has not been measured yet.
  TimeRange loop() const;
  /// Whether that is a steady part, and no marked loop.
  bool wanders() const;

 protected:
  AxisRange xRange() const override { return {0, note_ ? note_->duration() : 1}; }
  AxisRange yRange() const override { return {-fullScale_, fullScale_}; }
  AxisStyle xStyle() const override { return {.unit = tr(" s")}; }
  AxisStyle yStyle() const override { return {.grid = false, .labels = false}; }
  void paintBackdrop(QPainter& painter) override;
  void paintOverlay(QPainter& painter) override;

  Hint hintAt(const Pointer& pointer) override;
  Drag beginDrag(const Pointer& pointer, Qt::MouseButton button) override;
  void click(const Pointer& pointer) override;

 private:
  enum class Grip : std::uint8_t { Start, End, Whole, None };

  void showSelected();
  Outline outline() const;
  Grip gripAt(const Pointer& pointer) const;
  TimeRange dragged(TimeRange loop, Grip grip, Seconds from, Seconds to) const;
  /// For long enough to hear the loop's seam twice.
  void hear(TimeRange loop);

  InstrumentDocument* document_;
  const InstrumentSurvey* survey_;
  NoteTrial* trial_;
  std::shared_ptr<const Note> note_;
  PeakedSamples wave_;
  double fullScale_ = 1;
  std::optional<TimeRange> preview_;
  Job job_;
};

}  // namespace wavematch::ui
