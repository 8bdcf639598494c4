#pragma once

#include <optional>

#include "core/model/outline.h"
#include "core/synth/synth.h"

namespace wavematch {

/// Whether the spectral envelope moves with the key.
enum class Formants : std::uint8_t { Moved, Kept };

/// A note made ready to be played at any key.
class PlayableNote {
 public:
  PlayableNote(const Note& note, int sampleRate);
  PlayableNote(const Note& note, int sampleRate, Formants formants);

  const Outline& outline() const { return outline_; }
  /// Of the left channel, if there are two.
  const Synth& synth() const { return synth_; }
  const std::optional<Synth>& rightSynth() const { return rightSynth_; }

  /// For `Synth::Performance`, at the key nearest to `pitch`.
  std::span<const float> gainsAt(Hertz pitch) const;

 private:
  PlayableNote(const Outline& outline, const Note& note, int sampleRate);

  Outline outline_;
  Synth synth_;
  std::optional<Synth> rightSynth_;
  std::vector<std::vector<float>> gainsOfKeys_;  ///< Empty unless the formants are kept.
};

/// One key's sound. It skips any silence before the note, and circles the note's steady part for as long as
/// it is held. It never allocates.
class Voice {
 public:
  Voice() = default;
  /// `note` must outlive the sound.
  Voice(const PlayableNote& note, Hertz pitch, double gain);

  bool sounding() const { return note_ != nullptr; }
  /// Fades out over `duration`, unless it is already fading faster.
  void release(Seconds duration);
  /// Adds the next samples. The pitch glides to `bend` times the key's.
  void addTo(std::span<float> out, double bend);
  /// The same in stereo. A mono note sounds in both.
  void addToBoth(std::span<float> left, std::span<float> right, double bend);

 private:
  /// `right` may be empty.
  void addBlock(std::span<float> left, std::span<float> right, double bend);

  const PlayableNote* note_ = nullptr;
  Synth::Performance performance_;
  double gain_ = 0;
  Seconds time_ = 0;
  Cycles cycles_ = 0;
  Frames played_ = 0;
  Seconds bentTime_ = 0;
  double bend_ = 0;  ///< 0 until the first block.
  double fade_ = 1;
  double fadeStep_ = 0;
};

}  // namespace wavematch
