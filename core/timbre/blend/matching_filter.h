#pragma once

#include "core/dsp/progress.h"
#include "core/model/layers.h"
#include "core/timbre/principal_axes.h"

/// Time-varying, zero-phase filters that give a source the spectral envelope of a modifier. The two have one
/// rate and length. `amount` runs from 0 to 1.
namespace wavematch {

/// What a filter did, for plotting.
struct FilterCourse {
  static constexpr Index kPoints = 160;
  /// The frequency of a point: evenly spaced in octaves, from 30 Hz to 20 kHz.
  static Hertz frequencyOf(Index point) { return 30 * std::pow(20000.0 / 30, point / (kPoints - 1.0)); }

  Seconds start = 0;
  Seconds step = 1;
  std::vector<std::array<float, kPoints>> gains{};  ///< For each frame.

  const std::array<float, kPoints>& at(Seconds time) const {
    return gains[std::clamp<Index>(nearestWhole((time - start) / step), 0, std::ssize(gains) - 1)];
  }
};

struct Filtered {
  Signal sound;
  FilterCourse course;
};

/// The pitches size the frames and the smoothing. An unpitched sound has none.
struct PitchPair {
  std::optional<Hertz> source{};
  std::optional<Hertz> modifier{};

  Hertz lowest() const {
    return std::min(source.value_or(modifier.value_or(100)), modifier.value_or(source.value_or(100)));
  }
};

/// Scales each short-time spectrum by the ratio of the two envelopes, and keeps its energy.
Filtered spectralFilter(const Signal& source, const Signal& modifier, const PitchPair& pitches, double amount,
                        Progress& progress);

/// The defaults are those of Middleton (2021), in units that hold at any rate.
struct RecursiveSettings {
  Seconds frame = 256.0 / 48000;
  Hertz binWidth = 48000.0 / 16384;
  Hertz averaging = 79 * 48000.0 / 16384;  ///< The span of each of five moving averages.
  Hertz frequencySmoothing = 100 * 48000.0 / 16384;
  Seconds timeSmoothing = 148 * 128.0 / 48000;
  Index order = 48;

  /// Frames of four periods, and a quick response.
  static RecursiveSettings forPitch(Hertz pitch);
};

/// Middleton's filter, with its errata repaired: a Yule-Walker design for each frame, run both ways.
Filtered recursiveFilter(const Signal& source, const Signal& modifier, const RecursiveSettings& settings,
                         double amount, Progress& progress);

/// One frame's step of `curve` toward `target`, with a time constant in frames.
void smoothToward(Row& curve, const Row& target, double timeConstant);

}  // namespace wavematch
