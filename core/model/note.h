#pragma once

#include "core/model/curve.h"
#include "core/model/cycle.h"

namespace wavematch {

inline constexpr int kLowestSampleRate = 1000;
inline constexpr int kHighestSampleRate = 768000;
inline constexpr Seconds kLongestSound = 1800;
inline constexpr double kHighestGain = 1e6;

/// Stands in for a harmonic of the cycle: `level(t) · cos(2π·ratio·φ(t) + phase(t))`.
struct Overtone {
  int harmonic = 1;
  double ratio = 1;
  Curve level;
  Curve phase;  ///< Radians, unwrapped.

  bool operator==(const Overtone&) const = default;
};

/// A partial that ignores the frequency curve: `level(t) · cos(2π·frequency·t + phase(t))`.
struct Resonance {
  Hertz frequency = 100;
  Curve level;
  Curve phase;  ///< Radians, unwrapped.

  bool operator==(const Resonance&) const = default;
};

inline constexpr Hertz kLowestShapedNoise = 10;
inline constexpr Hertz kHighestShapedNoise = 16000;
inline constexpr Decibels kDeepestInSpectrum = -200;
inline constexpr double kHighestNoiseSpeed = 1e5;
inline constexpr Index kPulseSteps = 16;

/// What the frequencies of a band of noise move with.
enum class NoiseFollows : std::uint8_t {
  Nothing,  ///< Like a resonance of the body.
  Key,      ///< Like a mode of the string: it is transposed with the note, but ignores the frequency curve.
  Pitch,    ///< Like an overtone.
};

/// Noise between two frequencies, whose RMS is `level(t)`.
struct NoiseBand {
  Hertz low = 0;
  Hertz high = 0;
  Curve level;
  /// The power in equal steps from `low` to `high`, at most 0 dB; only its shape counts. A band with none is
  /// flat, follows nothing and has a speed of 1.
  std::vector<Decibels> spectrum{};
  NoiseFollows follows = NoiseFollows::Nothing;
  /// The seconds of the noise that pass in a second or, if it follows the pitch, in a cycle.
  double speed = 1;
  /// Its correlation with the band as it sounds at 1. So a right channel is more or less like the left.
  double likeness = 1;
  /// Empty, or `kPulseSteps` gains round the cycle, for noise that comes in one burst a period.
  std::vector<double> pulse{};

  bool isShaped() const { return !spectrum.empty(); }
  bool operator==(const NoiseBand&) const = default;
};

struct Noise {
  std::uint32_t seed = 1;
  std::vector<NoiseBand> bands{};

  bool operator==(const Noise&) const = default;
};

/// What one channel of the recording has without the note. It is added after the amplitude curve, so its
/// levels are absolute, and no edit of the note changes it.
struct Background {
  std::vector<Resonance> rumble{};  ///< And hum.
  Noise hiss{};                     ///< Its bands follow nothing.
  Decibels level = 0;               ///< As in `Note::partLevels`.

  bool empty() const { return rumble.empty() && hiss.bands.empty(); }
  bool operator==(const Background&) const = default;
};

struct PartialCurves {
  Curve level;
  Curve phase;

  bool operator==(const PartialCurves&) const = default;
};

struct ChannelNoise {
  Curve level;
  double likeness = 1;

  bool operator==(const ChannelNoise&) const = default;
};

/// What each channel of a stereo note has for itself. The lists of partials and of noise run beside the
/// note's own.
struct ChannelParts {
  Harmonics harmonics;
  std::vector<PartialCurves> overtones{};
  std::vector<PartialCurves> resonances{};
  std::vector<ChannelNoise> noise{};
  CyclePoints cyclePoints{};
  Background background{};

  bool operator==(const ChannelParts&) const = default;
};

/// What is known of whether a note goes on for as long as a key is held. `outlineOf` finds the rest.
struct Sustain {
  std::optional<bool> held{};  ///< The user's word.
  /// Empty if none is marked. Without the user's word it comes from the recording's file, and counts only
  /// while the curves bear it out.
  TimeRange loop{};

  bool operator==(const Sustain&) const = default;
};

/// Each layer includes those before it.
enum class Layers : std::uint8_t { Cycle, Overtones, Full };

/// The whole synthetic sound, as docs/file-format.md defines it. Cheap to copy.
///
/// In a stereo note, the cycle and the layers are the left channel's. See stereo.h.
struct Note {
  int sampleRate = 44100;
  Frames frames = 0;
  Cycle cycle;
  Curve amplitude = Curve::constant(1);
  std::optional<Curve> lowerAmplitude;  ///< Scales the negative samples, if given.
  Curve frequency;                      ///< Cycles elapsed against time.
  std::vector<Overtone> overtones;
  std::vector<Resonance> resonances;
  Noise noise;
  /// How far each `Part` has been turned up since it was fitted. Its levels already include that.
  std::array<Decibels, 4> partLevels{};
  bool pitched = true;            ///< If not, the cycle's frequency is only a stand-in.
  std::optional<int> namedKey{};  ///< The MIDI key that the user said it is. See `keyOf`.
  std::optional<ChannelParts> right{};
  Sustain sustain{};
  /// If there are any, they sound in place of `cycle.harmonics`, at its RMS.
  CyclePoints cyclePoints{};
  Background background{};  ///< It belongs to `Layers::Full`.

  Seconds duration() const { return static_cast<double>(frames) / sampleRate; }
  Cycles cyclesAt(Seconds time) const { return frequency.valueAt(time, cycle.frequency); }
  Hertz pitchAt(Seconds time) const { return frequency.pieceAt(time, cycle.frequency).slopeAt(time); }
  /// Of the upper and the lower amplitude curve.
  double meanGainAt(Seconds time) const {
    return (amplitude.valueAt(time) + (lowerAmplitude ? *lowerAmplitude : amplitude).valueAt(time)) / 2;
  }
  bool operator==(const Note&) const = default;
};

/// Throws std::invalid_argument, saying which rule of the model the note breaks.
void validate(const Note& note);

/// Whether the amplitude is zero throughout.
bool isMuted(const Note& note);

/// The key that the user named, while `pitch` lies within a semitone of it; else the nearest.
int keyOf(Hertz pitch, std::optional<int> namedKey);

/// The note without the layers above `layers`.
Note upToLayer(Note note, Layers layers);

}  // namespace wavematch
