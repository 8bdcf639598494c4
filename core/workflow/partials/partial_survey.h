#pragma once

#include <optional>
#include <vector>

#include "core/adjust/typical_spectrum.h"
#include "core/model/layers.h"

namespace wavematch {

/// One partial at rising times.
struct PartialTrace {
  std::vector<Seconds> times;
  std::vector<double> levels;  ///< As it sounds, with the amplitude curve. In stereo, the channels' RMS.
  std::vector<Hertz> frequencies;
  std::vector<double> energies;  ///< Of the stretch round each time.

  double peak() const;
  /// The median, weighted by energy.
  Hertz frequency() const;
};

struct PartialSummary {
  PartialKey key;
  Hertz frequency = 0;
  double ratio = 0;                ///< To the note's pitch.
  Decibels level = 0;              ///< Its peak, against full scale.
  std::optional<Seconds> decay{};  ///< To fall by 60 dB. None for one that holds its level.
};

/// Measures and finds the partials of a note. A harmonic of the cycle counts as one, unless an overtone
/// stands in for it. An empty range of times is the whole note.
class PartialSurvey {
 public:
  explicit PartialSurvey(const Note& note);

  const std::vector<PartialKey>& keys() const { return keys_; }
  /// A level under this counts as silence.
  double faintest() const;

  /// The key must be one of `keys`. The times lie closer where the note is loud, so that no strike is missed.
  PartialTrace traceOf(PartialKey key, TimeRange times) const;
  /// The same at `count` even steps.
  PartialTrace evenTraceOf(PartialKey key, TimeRange times, Index count) const;
  /// Of all that can be heard, from the lowest up.
  std::vector<PartialSummary> summaries() const;

  /// Those that can be seen in a box of the spectrogram.
  PartialKeys within(TimeRange times, FrequencyRange frequencies) const;
  /// The loudest of those, with any that lie so close that they are heard as one with it.
  PartialKeys lineWithin(TimeRange times, FrequencyRange frequencies) const;

 private:
  TimeRange orWhole(TimeRange times) const;
  PartialTrace traceBetween(PartialKey key, const std::vector<Seconds>& edges) const;

  std::vector<Note> channels_;  ///< With their harmonics listed.
  std::vector<PartialKey> keys_;
  double peak_;
  Curve attention_;  ///< Rises with time, and faster where the note is loud.
  Curve timeOfAttention_;
};

}  // namespace wavematch
