#pragma once

#include "core/dsp/sound.h"
#include "core/model/note.h"
#include "core/synth/cycle_oscillator.h"
#include "core/synth/noise_table.h"

namespace wavematch {

class CyclePointOscillator;
class ShapedNoise;

/// A note made ready to render at one rate: the one renderer of the plot, the speakers and the export.
///
/// A sample depends on its time alone, so any stretch equals that stretch of the whole, and frames
/// before and after the note exist too. Only the constructor allocates; any number of threads may
/// render at once.
///
/// It renders one channel: the left, or the other if it is given `channelOf` the note.
class Synth {
 public:
  Synth(Note note, int sampleRate);
  /// Ready for any of `pitches`, as `perform` needs.
  Synth(Note note, int sampleRate, PitchRange pitches);
  Synth(Note note, int sampleRate, PitchRange pitches, NoiseLoops loops);
  explicit Synth(const Note& note) : Synth(note, note.sampleRate) {}
  /// Kept for released programs. Use the constructor on `upToLayer(note, Layers::Overtones)`.
  static Synth beforeShapedNoise(const Note& note);

  const Note& note() const { return note_; }
  int sampleRate() const { return sampleRate_; }
  /// The note's length at this rate.
  Frames frames() const;

  void render(Frames first, std::span<float> out) const;

  /// The wave before the amplitude curves.
  void renderCarrier(Frames first, std::span<float> out) const;
  /// Adds only the noise to the carrier of a note that is the same but for having none.
  void addNoise(Frames first, std::span<float> carrier) const;
  /// Turns that carrier into the sound, with its background. `out` may be the carrier itself.
  void applyAmplitude(Frames first, std::span<const float> carrier, std::span<float> out) const;

  /// Where a played note is at each sample of a block.
  struct Clocks {
    kernels::Block<Seconds> times{};  ///< On the note's curves. They rise.
    kernels::Block<Cycles> cycles{};
    kernels::Block<Hertz> pitches{};
    kernels::Block<Seconds> elapsed{};  ///< Runs on when the curves loop: for the noise and the body.
    kernels::Block<Seconds> bent{};     ///< Likewise, but faster under a pitch bend.
  };
  /// What a partial's phase curve gives at the pivot and over the loop of a performance.
  struct PhaseAnchor {
    double atPivot = 0;
    double perLap = 0;
  };
  /// Where a part's curves were last read. It is only a guess for the next time, so it may be wrong.
  struct Bookmark {
    std::uint16_t level = 0;
    std::uint16_t phase = 0;
  };
  /// How the phase curves of a played note are read.
  struct Performance {
    double ratio = 1;  ///< Of the key's pitch to the note's.
    double bend = 1;
    Seconds pivot = 0;  ///< Where the wave keeps its shape.
    TimeRange loop{};
    Index laps = 0;  ///< How often the curves have looped.
    /// Empty, or one for each overtone, each resonance and each band of noise, in that order.
    std::span<const float> gains{};
    /// If given, the partials' gains glide to these over `glide`, on the clock `elapsed`.
    std::span<const float> laterGains{};
    TimeRange glide{};
    /// In the order of the gains, as far as they reach. These change no sample. They spare searches,
    /// which wait for memory when many keys sound.
    std::span<const PhaseAnchor> anchors{};
    std::span<Bookmark> bookmarks{};
    /// How much further the curves have been set back, in lengths of the loop.
    double partLaps = 0;
    /// Empty, or how many cycles are added to each partial's phase. They glide as the gains do.
    std::span<const float> shifts{};
    std::span<const float> laterShifts{};
    Seconds noiseLead = 0;  ///< The noise is read so much further on, which gives another that is as loud.
    /// The noise's gains glide too. Otherwise they step, which stored instruments are held to.
    bool noiseGlides = false;

    double allLaps() const { return static_cast<double>(laps) + partLaps; }
  };
  /// Renders at most a block on a player's clocks instead of the note's own. It leaves out the background.
  void perform(const Clocks& clocks, const Performance& performance, std::span<float> out) const;

 private:
  /// The cycle and the partials, for a few blocks.
  void renderTones(Frames first, std::span<float> out) const;

  Note note_;
  int sampleRate_;
  CycleOscillator oscillator_;
  std::shared_ptr<const CyclePointOscillator> pointOscillator_;  ///< If it is not null, it sounds instead.
  std::vector<std::shared_ptr<const NoiseTable>>
      noiseTables_;                                 ///< Null for a band that is shaped or too high.
  std::shared_ptr<const ShapedNoise> shapedNoise_;  ///< Null if no band is shaped.
  std::shared_ptr<const Synth> background_;         ///< Null if there is none.
};

/// The whole note, at its own rate unless another is given. Of a stereo note, the left channel.
Signal render(const Note& note, std::optional<int> sampleRate = std::nullopt);

/// The same with all its channels.
Sound renderChannels(const Note& note, std::optional<int> sampleRate = std::nullopt);

}  // namespace wavematch
