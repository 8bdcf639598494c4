#pragma once

#include "core/instrument/playable_instrument.h"
#include "core/instrument/touch.h"
#include "core/synth/guided_voice.h"

namespace wavematch {

/// Parts are ranked by their power in steps of 3 dB, from 0 for the faintest.
inline constexpr int kPowerRanks = 48;
/// How many parts of each rank there are, over all channels.
using RankCounts = std::array<int, kPowerRanks>;

/// `value` moves toward `aim` by as much as the timbre does in a step.
double glidedForStep(double value, double aim, int sampleRate);

/// Follows a control from step to step. It sets off so gently that even a leap makes no click.
class StepGlide {
 public:
  explicit StepGlide(double value = 0) : stages_{value, value, value} {}

  double value() const { return stages_.back(); }
  void stepToward(double aim, int sampleRate);

 private:
  std::array<double, 3> stages_;
};

/// One note of an instrument as it sounds on a key, steered toward its neighbours. It never allocates.
///
/// Each step is begun with `aim`. A morph may then `weigh` the parts, and `commit` settles them.
class Strand {
 public:
  struct Source {
    const PlayableInstrument* instrument = nullptr;  ///< It must outlive the sound.
    NearNote played{};
    Hertz pitch = 0;  ///< Of the key.
    Index take = 0;
    Index sides = 1;
    bool steered = true;
  };

  Strand(const Source& source, const Touch& touch);

  GuidedVoice& voice() { return voice_; }
  const GuidedVoice& voice() const { return voice_; }
  bool sounding() const { return voice_.plain().sounding(); }
  /// As it was made, whatever it has been slurred to.
  const Source& source() const { return source_; }
  const PreparedNote& note() const { return *source_.played.note; }
  bool isHeld() const { return note().playable.outline().isHeld(); }
  /// The most that it will still reach, as a gain, before that of the touch.
  double loudness() const;
  /// Its level now, by its note's course.
  double presentLevel() const;
  /// From 1 down to 0 over the last part of a note that dies away.
  double lasting() const;
  /// How far the note lies under its full level.
  Decibels shortfall() const;

  /// The pitch glides to another key. On the way it has the timbre of each key that it passes.
  void slurTo(const Slur& slur);
  /// From now on it has the timbre of its neighbours' held parts.
  void settle();
  /// Of the key, as its glide will have it.
  Hertz pitchAfter(Frames frames) const { return source_.pitch * voice_.bendAfter(frames); }
  /// It is as far from its key's own level as `earlier` is.
  void keepLevelOf(const Strand& earlier) { carried_ = earlier.carried_; }

  void aim(const Touch& touch);

  /// One for each guided overtone, with the levels that `aim` has given them. A leader has those of its
  /// companions too.
  std::span<OvertoneStep> readOvertones(Index side, std::span<OvertoneStep> room);
  /// Gives each part the further gain `weight` in this step. Returns those of one side, to be changed.
  std::span<float> weigh(Index side, double weight);
  /// `gain` is that of the touch. Parts under `lowestRank` fade out, but the strongest never do.
  void commit(double gain, int lowestRank);
  /// The parts that it would play if none were left out.
  const RankCounts& ranks() const { return ranks_; }

  /// As in `Voice`.
  void ease(Expression from, Expression to);
  void addTo(std::span<float> left, std::span<float> right, Expression expression, Frames inStep);

 private:
  /// What the steering gives this key, at the highest velocity.
  Decibels levelOfKey() const;
  /// Of the note's course.
  Decibels levelNow() const;
  /// Steers to that pitch, and keeps the level.
  void moveTo(Hertz pitch);
  void findNeighbours();
  void steerAt(Index moment, PartList& gains) const;
  /// Works out the steered gains for a frame, which is never an earlier one than before.
  void aimAt(Frames frame);
  /// Returns the lowest rank that is kept.
  int rankParts(double gain, int lowestRank);

  Source source_;
  Hertz pitch_;
  NearNote played_;
  GuidedVoice voice_;
  Index parts_;

  double dynamic_;
  bool blown_;
  StepGlide noise_;
  NearNotes neighbours_{};
  Index moment_ = 0;
  float pastMoment_ = 0;  ///< The share of the way to the next.
  PartList atMoment_{};
  PartList atNextMoment_{};
  PartList aimed_{};

  Decibels carried_ = 0;  ///< Over the level of its key, from the key before.

  bool weighed_ = false;
  double wholeWeight_ = 1;  ///< For a note whose parts are not guided.
  std::array<PartList, 2> weights_{};

  bool begun_ = false;
  PartGlides gains_;
  std::array<std::uint8_t, kMostSteeredParts> rankOfPart_{};
  RankCounts ranks_{};
  std::array<bool, kMostSteeredParts> tooFaint_{};  ///< To be played, whatever its weight.
};

}  // namespace wavematch
