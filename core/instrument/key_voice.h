#pragma once

#include "core/instrument/playable_instrument.h"

namespace wavematch {

/// How a key is being played.
struct Touch {
  double dynamic = kHighestVelocity;  ///< A velocity, which may change while the key is held.
  Expression expression{};
  double noise = 1;  ///< The gain of the noise.
};

/// The gain that a velocity gives, as in General MIDI and SFZ.
inline double gainOfVelocity(double velocity) {
  return square(velocity / kHighestVelocity);
}

/// Parts are ranked by their power in steps of 3 dB, from 0 for the faintest.
inline constexpr int kPowerRanks = 48;
/// How many parts of each rank there are, over all channels.
using RankCounts = std::array<int, kPowerRanks>;

/// One key of an instrument: the nearest note, steered toward its neighbours. Its sound does not depend on
/// the lengths of the blocks that it is asked for. It never allocates.
class KeyVoice {
 public:
  KeyVoice() = default;
  /// `instrument` must outlive the sound.
  KeyVoice(const PlayableInstrument& instrument, Hertz pitch, double velocity, Index take);

  bool sounding() const { return voice_.sounding(); }
  void setAttack(Seconds duration) { voice_.setAttack(duration); }
  void release(Seconds duration) { voice_.release(duration); }
  /// Adds the next samples; `right` may be empty. Parts under `lowestRank` fade out, but the strongest never
  /// do.
  void addTo(std::span<float> left, std::span<float> right, const Touch& touch, int lowestRank = 0);
  /// The parts that it would play if none were left out.
  const RankCounts& ranks() const { return ranks_; }

 private:
  using Gains = std::array<float, kMostSteeredParts>;

  void steerAt(Index moment, Gains& gains) const;
  /// Works out the gains and the ranks for a frame, which is never an earlier one than before.
  void aimAt(Frames frame, double gain);
  /// Turns the noise up or down, and the faint parts off.
  void trimGains(int lowestRank);
  void beginStep(const Touch& touch, double gain, int lowestRank);

  const PlayableInstrument* instrument_ = nullptr;
  Hertz pitch_ = 0;
  Index take_ = 0;
  NearNote played_;
  Index parts_ = 0;  ///< 0 if the note is played as it is.
  Voice voice_;

  double dynamic_ = 0;
  double noise_ = 1;
  NearNotes neighbours_{};
  Index moment_ = 0;
  Gains atMoment_{};
  Gains atNextMoment_{};

  Gains from_{};  ///< Over the present step, the gains glide from these...
  Gains to_{};    ///< ...to these.
  std::array<std::uint8_t, kMostSteeredParts> rankOfPart_{};
  RankCounts ranks_{};
};

}  // namespace wavematch
