#pragma once

#include "core/synth/voice.h"

namespace wavematch {

/// A note with more overtones, resonances and bands of noise than this is played as it is.
inline constexpr Index kMostSteeredParts = 640;
/// The gains and the phases of the parts are set once in so many frames, and glide between.
inline constexpr Frames kSteeringStep = 256;

/// A value for each part of a note, in the order of `PartLayout`.
using PartList = std::array<float, kMostSteeredParts>;

/// For each side, the values at the start of a step and at its end.
struct PartGlides {
  std::array<PartList, 2> from{};
  std::array<PartList, 2> to{};
  bool noiseGlides = false;  ///< As in `Synth::Performance`.
};

/// What an overtone does in the coming step.
struct OvertoneStep {
  Cycles phase = 0;      ///< At its start.
  Cycles advance = 0;    ///< Over the whole of it.
  double level = 0;      ///< At its end.
  Hertz frequency = 0;   ///< By its ratio alone.
  bool leftOut = false;  ///< There is no time to play it, so it has no phase, and its level is a guess.
};

/// A voice that can slide, begin in the middle of its note, and have the phase of each partial shifted. So it
/// can take over from another without a seam. It never allocates.
class GuidedVoice {
 public:
  /// With two `sides`, a mono note can have other gains and phases on the right.
  GuidedVoice(const PlayableNote& note, Hertz pitch, double gain, Index sides);

  Voice& plain() { return voice_; }
  const Voice& plain() const { return voice_; }
  /// How many of the note's parts are guided: all, or none if it has too many.
  Index parts() const { return parts_; }
  Index sides() const { return sides_; }
  /// On the note's curves.
  Seconds time() const { return voice_.time_; }
  bool isInHeldPart() const;

  // Only before the first samples.

  /// Gives it a noise, a way through its steady part and phases of its own. `variety` is from 0 to 1.
  void vary(std::uint32_t seed, double variety);
  /// Goes on with the clocks, the expression and the fade of a voice whose pitch, unbent, is `ratio` times
  /// its own.
  void continueFrom(const GuidedVoice& earlier, double ratio);
  /// Its cycle is in phase with that of `other`. It keeps a noise of its own.
  void takeCycleOf(const GuidedVoice& other) {
    voice_.cycles_ += wrapped(other.voice_.cycles_ - voice_.cycles_);
  }
  void enterAt(Seconds time) { voice_.time_ = time; }
  void enterHeldPart();
  /// It plays from `start` to the note's end, where it fades for `endFade`.
  void enterEnding(Seconds start, Seconds endFade);
  void amplify(double gain) { voice_.gain_ *= gain; }

  /// The next slide begins so many times higher.
  void shiftSlide(double ratio) { voice_.slide_.bend *= ratio; }
  /// The pitch moves to `bend` times the one that it was made with.
  void slideTo(double bend, Seconds duration);
  /// Where that slide will be.
  double bendAfter(Frames frames) const {
    return voice_.slide_.bend * std::pow(voice_.slide_.step, std::min(frames, voice_.slide_.framesLeft));
  }

  /// Call it before each step, and then read and shift the phases.
  void beginStep();
  /// Over the coming step, by the frequency curve and the bend.
  Cycles cyclesInStep() const;
  /// In this step its cycles run so many times faster, and with them the noise that follows the pitch.
  void pull(double ratio) { voice_.pull_ = ratio; }
  /// Fills one for each guided overtone, but for those that are left out. Their levels have the voice's own
  /// gain, but not the expression's.
  void readOvertones(Index side, std::span<OvertoneStep> steps);
  /// Only while it is silent, or it would click.
  void shiftAtOnce(Index side, Index partial, Cycles shift);
  void shiftOverStep(Index side, Index partial, Cycles shift);

  /// `inStep` frames of the step have been played, and these must not reach beyond its end.
  void addTo(std::span<float> left, std::span<float> right, const Expression& expression,
             const PartGlides& gains, bool sidesDiffer, Frames inStep);

 private:
  /// Leads the right side's phases back to where they lie beside the left's, too slowly to be heard as pitch.
  void restoreImage();

  Voice voice_;
  Index parts_;
  Index partials_;
  Index sides_;
  bool shifted_ = false;
  PartGlides shifts_;
};

}  // namespace wavematch
