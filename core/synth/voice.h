#pragma once

#include <complex>
#include <optional>

#include "core/model/outline.h"
#include "core/synth/synth.h"

namespace wavematch {

class GuidedVoice;
class SteadyWalk;

/// Whether the spectral envelope moves with the key.
enum class Formants : std::uint8_t { Moved, Kept };

/// A note made ready to be played at any key.
class PlayableNote {
 public:
  PlayableNote(const Note& note, int sampleRate);
  PlayableNote(const Note& note, int sampleRate, Formants formants);
  PlayableNote(const Outline& outline, const Note& note, int sampleRate, NoiseLoops loops);
  /// The same sound as `like`, which was made of `own`, in the parts that `rearrange` gives it. The two share
  /// their outline and the curves for holding them.
  PlayableNote(const PlayableNote& like, const Note& own, Note (*rearrange)(const Note&));

  const Outline& outline() const { return outline_; }
  /// Of the left channel, if there are two.
  const Synth& synth() const { return synth_; }
  const std::optional<Synth>& rightSynth() const { return rightSynth_; }

  /// For `Synth::Performance`, at the key nearest to `pitch`.
  std::span<const float> gainsAt(Hertz pitch) const;
  std::span<const Synth::PhaseAnchor> anchorsOf(Side side) const {
    return side == Side::Left ? anchors_.front() : anchors_.back();
  }

 private:
  friend class GuidedVoice;
  friend class Voice;

  struct Ready;

  PlayableNote(const Outline& outline, const Ready& ready, int sampleRate, NoiseLoops loops);

  void keepFormantsOf(const Note& own);
  /// Over which the phases' drift is read.
  TimeRange lap() const;
  const Synth& synthOf(Side side) const { return side == Side::Right && rightSynth_ ? *rightSynth_ : synth_; }

  Outline outline_;
  std::shared_ptr<const SteadyWalk> walk_;  ///< Null unless the note wanders.
  Synth synth_;
  std::optional<Synth> rightSynth_;
  std::array<std::vector<Synth::PhaseAnchor>, 2> anchors_;
  std::vector<std::vector<float>> gainsOfKeys_;  ///< Empty unless the formants are kept.
  Seconds endFade_;
};

/// What a player changes while a key sounds. The voice glides to each within a few milliseconds.
struct Expression {
  double bend = 1;    ///< Of the pitch.
  Cents vibrato = 0;  ///< To each side, besides any that the note has.
  double gain = 1;
  double treble = 1;  ///< A further gain for what lies above the third harmonic.
  double pan = 0;     ///< From −1 for the left to 1. The power stays the same.
};

/// Gains for the parts of a note, as in `Synth::Performance`, over some frames of a voice.
struct GainGlide {
  std::span<const float> from{};  ///< If it is empty, the note's own gains at the key are used.
  std::span<const float> to{};
  Frames start = 0;
  Frames length = 0;
};

/// One key's sound. It skips any silence before the note, and wanders through the note's steady part, or
/// circles its marked loop, for as long as it is held. It never allocates.
class Voice {
 public:
  Voice() = default;
  /// `note` must outlive the sound.
  Voice(const PlayableNote& note, Hertz pitch, double gain);

  bool sounding() const { return note_ != nullptr; }
  /// Fades in over `duration`, unless the note's own edge is longer. Only before the first samples.
  void setAttack(Seconds duration);
  /// Fades out over `duration`, unless it is already fading faster.
  void release(Seconds duration);
  /// Falls silent over `duration` and without a corner, whatever else fades it.
  void hush(Seconds duration);
  /// The expression has just leapt, as under a knob that is automated. The voice follows that leap more
  /// gently than it follows a player.
  void ease(const Expression& from, const Expression& to);
  /// Adds the next samples. The pitch glides to `bend` times the key's.
  void addTo(std::span<float> out, double bend);
  /// The same in stereo. A mono note sounds in both.
  void addToBoth(std::span<float> left, std::span<float> right, const Expression& expression,
                 const GainGlide& gains = {});

  Frames played() const { return played_; }
  /// What the release has left of its gain.
  double fade() const { return fade_ * fade_ * fade_; }

 private:
  friend class GuidedVoice;

  static constexpr std::size_t kMostBookmarks = 512;

  /// What is left of the leaps that are eased. It dies away in two stages, so that it sets off with no
  /// corner.
  struct Lag {
    double first = 0;
    double second = 0;

    void add(double leap) { *this = {first + leap, second + leap}; }
    double next(double pace) {
      first -= pace * first;
      return second += pace * (first - second);
    }
    bool isOver() const { return first == 0 && second == 0; }
    void settle();
  };
  /// Each is added to the expression, but that of the bend is a share of it.
  struct Lags {
    Lag bend;
    Lag vibrato;
    Lag gain;
    Lag treble;
  };

  /// What is kept for each side.
  struct Channel {
    double low = 0;     ///< Of the shelving filter.
    double panned = 1;  ///< A gain.
    Lag panLag;

    std::array<Synth::Bookmark, kMostBookmarks> bookmarks{};
  };

  /// For each side. All glide over the frames of the first gains.
  struct Guidance {
    std::array<GainGlide, 2> gains{};
    std::array<GainGlide, 2> shifts{};
    bool sidesDiffer = false;
    bool noiseGlides = false;
  };
  /// A further bend, which moves evenly in pitch.
  struct Slide {
    double bend = 1;
    double step = 1;
    Frames framesLeft = 0;
  };

  void addGuided(std::span<float> left, std::span<float> right, const Expression& expression,
                 const Guidance& guidance);
  /// From the end of a leg or of the loop.
  void goOn();
  /// The gain that leads a note which does not loop into silence.
  double gainToEndAt(Seconds time) const;
  /// `right` may be empty.
  void addBlock(std::span<float> left, std::span<float> right, const Expression& expression,
                const Guidance& guidance);
  /// Adds the wave to one side, whose own gain glides to `panned`.
  void addPanned(std::span<const float> wave, std::span<const float> gains, double panned, Channel& channel,
                 std::span<float> out) const;
  /// `trebles` has a gain for each sample.
  void shelve(std::span<float> wave, double& low, std::span<const float> trebles) const;
  /// Fills in the gain of the treble for each sample. Returns false if they would change nothing.
  bool advanceTreble(double treble, std::span<float> trebles);
  void applyHush(std::span<float> gains);
  Synth::Clocks advanceClocks(Index count, const Expression& expression);

  const PlayableNote* note_ = nullptr;
  Synth::Performance performance_;
  double gain_ = 0;
  Seconds time_ = 0;
  Seconds end_ = 0;  ///< Of the leg, the loop or the note.
  Index leg_ = 0;    ///< As in `SteadyWalk::legFrom`.
  Index turn_ = 0;
  std::uint32_t seed_ = 0;
  Cycles cycles_ = 0;
  Frames played_ = 0;
  Seconds bentTime_ = 0;
  Seconds edge_ = 0;
  Expression now_;
  std::array<Channel, 2> channels_{};
  std::complex<double> vibratoTurn_ = 1;
  double fade_ = 1;
  double fadeStep_ = 0;
  Seconds endFade_ = 0;
  Slide slide_;
  double pull_ = 1;  ///< Of the cycles, toward those of another voice.
  Lags lags_;
  double hush_ = 1;
  double hushStep_ = 0;
};

}  // namespace wavematch
