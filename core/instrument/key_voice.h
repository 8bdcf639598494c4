#pragma once

#include "core/instrument/phrase.h"

namespace wavematch {

/// One key of an instrument, and of its second sound if it has one. Its sound does not depend on the lengths
/// of the blocks that it is asked for. It never allocates.
class KeyVoice {
 public:
  KeyVoice() = default;
  KeyVoice(const PlayableInstrument& instrument, Hertz pitch, double velocity, Index take) {
    start(instrument, {pitch, take}, {velocity});
  }

  /// In place of whatever it played. `instrument` must outlive the sound.
  void start(const PlayableInstrument& instrument, const KeyPress& press, const Touch& touch);
  /// Before the first samples: it begins at `bend` times its pitch, and glides from there.
  void slideIn(double bend, Seconds glide);
  /// Before the first samples: it adds to a voice that rings on at its pitch, and cannot cancel it.
  void alignWith(KeyVoice& ringing);

  bool sounding() const;
  Frames played() const { return played_; }
  /// The most that it will still reach, as a gain, before that of the touch.
  double loudness() const;
  /// Adds the parts that it would play if none were left out.
  void countRanks(RankCounts& counts) const;

  /// In a morph, the sound that is louder decides.
  bool canSlurTo(Hertz pitch, double dynamic) const;
  /// `dynamic` is the one that the touch has from now on.
  void slurTo(const Slur& slur, double dynamic);
  /// Fades out over `duration`, unless it is already fading faster.
  void release(Seconds duration);
  /// These two as in `Voice`.
  void hush(Seconds duration);
  void ease(const Touch& from, const Touch& to);
  /// Each sound ends in its own style.
  void letGo(const PlayingStyle& first, const PlayingStyle& second, const Touch& touch);

  /// Adds the next samples; `right` may be empty. Parts under `lowestRank` fade out, but the strongest never
  /// do.
  void addTo(std::span<float> left, std::span<float> right, const Touch& touch, int lowestRank = 0);

 private:
  /// Calls `visit(phrase, share)` with each, and its share of the morph.
  template <typename Self, typename Visit>
  static void forEachPhrase(Self& self, Visit visit) {
    if (self.first_) {
      visit(*self.first_, 1 - self.morph_.value());
    }
    if (self.second_) {
      visit(*self.second_, self.morph_.value());
    }
  }
  /// With the dynamic that it has reached after a slur, and the gain of that.
  Touch asPlayed(Touch touch) const;
  void beginStep(const Touch& touch, int lowestRank);

  std::optional<Phrase> first_;
  std::optional<Phrase> second_;
  int sampleRate_ = 0;
  Frames played_ = 0;
  StepGlide morph_;
  double dynamic_ = 0;     ///< As it was last played.
  double dynamicLag_ = 0;  ///< After a slur, the dynamic takes a moment to become the new key's.
};

}  // namespace wavematch
