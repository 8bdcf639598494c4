#pragma once

#include "core/synth/harmonic_kernels.h"
#include "core/synth/synth.h"

namespace wavematch {

/// Plays a channel's cycle points by additive synthesis, without the harmonics that overtones replace.
///
/// The harmonics are worked out exactly at knots, and move in straight lines between them. The knots lie on
/// the note's own time, as densely as the quickest harmonic needs, so a sample depends on its time alone.
class CyclePointOscillator {
 public:
  /// The note must have a cycle point.
  CyclePointOscillator(const Note& note, int sampleRate);

  /// Where the note is at each sample of a block. The times rise.
  struct Clocks {
    std::span<const Seconds> times;
    const kernels::Block<Cycles>& cycles;
    const kernels::Block<Hertz>& pitches;
  };

  /// Never allocates.
  void render(const Clocks& clocks, const Synth::Performance& how, kernels::Block<float>& out) const;

 private:
  /// From one point to the next, or beyond an end.
  struct Segment {
    double knotRate = 0;  ///< In a second.
    Index audible = 0;    ///< Harmonics. Those above are too faint throughout.
  };

  /// A time as a share of the way from one point's row to the next's.
  struct Place {
    Index from = 0;
    Index to = 0;
    double share = 0;
  };

  /// How a performance turns the phases: see `Synth::Performance`.
  struct Turning {
    double ratio = 1;
    double laps = 0;
    Place pivot{};
    Place loopStart{};
    Place loopEnd{};
  };

  Segment segmentBetween(Index from, Index to) const;
  Place placeOf(Seconds time) const;
  /// Returns the sum of the squared levels.
  float findPhasors(Place place, Index first, const Turning& turning, kernels::Phasors& phasors) const;
  /// The samples from `begin` to `end` lie between the knots.
  void renderBetween(TimeRange knots, Index audible, const Turning& turning, const Clocks& clocks,
                     Index begin, Index end, kernels::Block<float>& out) const;

  Curve times_;
  int sampleRate_;
  Index width_;  ///< Of a point's row, in whole `Phasors`.
  float norm_;   ///< The root of the typical cycle's squared levels.
  std::vector<float> nepers_;
  std::vector<Cycles> turns_;
  std::vector<float> gains_;  ///< 0 for a harmonic that an overtone replaces, else 1.
  std::vector<Segment> segments_;
};

}  // namespace wavematch
