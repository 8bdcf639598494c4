#pragma once

#include "core/dsp/signal.h"
#include "core/model/note.h"
#include "core/synth/cycle_oscillator.h"
#include "core/synth/noise_table.h"

namespace wavematch {

/// A note made ready to render at one rate: the one renderer of the plot, the speakers and the export.
///
/// A sample depends on its time alone, so any stretch equals that stretch of the whole, and frames
/// before and after the note exist too. Only the constructor allocates; any number of threads may
/// render at once.
class Synth {
 public:
  Synth(Note note, int sampleRate);
  explicit Synth(const Note& note) : Synth(note, note.sampleRate) {}

  const Note& note() const { return note_; }
  int sampleRate() const { return sampleRate_; }
  /// The note's length at this rate.
  Frames frames() const;

  void render(Frames first, std::span<float> out) const;

  /// The wave before the amplitude curves.
  void renderCarrier(Frames first, std::span<float> out) const;
  /// Turns that carrier into the sound. `out` may be the carrier itself.
  void applyAmplitude(Frames first, std::span<const float> carrier, std::span<float> out) const;

 private:
  Note note_;
  int sampleRate_;
  CycleOscillator oscillator_;
  std::vector<std::shared_ptr<const NoiseTable>>
      noiseTables_;  ///< Null for a band that the rate cannot hold.
};

/// The whole note, at its own rate unless another is given.
Signal render(const Note& note, std::optional<int> sampleRate = std::nullopt);

}  // namespace wavematch
