#pragma once

#include <memory>
#include <optional>

#include "core/model/note.h"

/// A few plain controls that govern a whole note, with any layers and in mono or stereo. Each turns a valid
/// note into a valid note of ordinary points.
namespace wavematch {

/// How long an adjustment takes to come in at the start of its range, and to go at the end. One that is not
/// set takes 30 ms, or no time at the note's own start or end.
struct Fades {
  std::optional<Seconds> in{};
  std::optional<Seconds> out{};

  bool operator==(const Fades&) const = default;
};

/// What travels in a morph. The rest stays the note's own.
struct MorphedTraits {
  bool timbre = true;    ///< The cycle, the overtones and the resonances.
  bool loudness = true;  ///< Its whole course, with the attack and the decay.
  bool vibrato = true;   ///< The course of the pitch, and the swings that go with it.
  bool noise = true;
  bool width = true;  ///< The stereo image, which goes with the timbre and the noise.

  bool operator==(const MorphedTraits&) const = default;
};

/// A way toward another note's sound, at this note's pitch and length.
struct Morphing {
  std::shared_ptr<const Note> toward{};  ///< Null for no morph.
  /// From 0 for the very note to 1 for the other's sound. Its times are shares of the note's length.
  Curve amount = Curve::constant(0);
  MorphedTraits traits{};
  bool wholeNote = false;  ///< It ignores the range and its fades, as the length does.

  bool operator==(const Morphing&) const = default;
};

struct Adjustments {
  double vibrato = 1;                  ///< A factor on its depth.
  std::optional<Hertz> vibratoRate{};  ///< By default the note's own, or 5.5 Hz if it has none.
  Cents addedVibrato = 0;              ///< To each side.
  double attack = 1;                   ///< A factor on its length, as is the next.
  double decay = 1;
  Decibels brightness = 0;  ///< For each octave.
  Decibels evenHarmonics = 0;
  double inharmonicity = 1;
  double formants = 0;  ///< In semitones.
  double width = 1;
  TimeRange range{};                    ///< Empty for the whole note.
  std::optional<Seconds> attackTime{};  ///< From 10% to 90% of the level, in place of the factor `attack`.
  /// These two act on the whole note. The range and the fades are in the time of the result.
  std::optional<Seconds> duration{};
  std::optional<Hertz> pitch{};
  Fades fades{};     ///< Attack and decay ignore them.
  Morphing morph{};  ///< It comes after the length and the pitch, and before the other controls.

  bool operator==(const Adjustments&) const = default;
};

struct ControlLimits {
  double low = 0;
  double high = 0;
};

/// Factors on depth and distance, factors on time, and the others by name.
inline constexpr ControlLimits kDepthLimits{0, 4};
inline constexpr ControlLimits kTimeLimits{0.1, 10};
inline constexpr ControlLimits kAttackTimeLimits{0.001, 5};
inline constexpr ControlLimits kVibratoRateLimits{2, 12};
inline constexpr ControlLimits kAddedVibratoLimits{0, 100};
inline constexpr ControlLimits kBrightnessLimits{-12, 12};
inline constexpr ControlLimits kEvenHarmonicsLimits{-60, 24};
inline constexpr ControlLimits kFormantLimits{-12, 12};
inline constexpr ControlLimits kDurationLimits{0.001, kLongestSound};
inline constexpr ControlLimits kPitchLimits{10, 20000};

/// Each value is held to its limits. With the defaults, the result is the very same note.
Note adjusted(Note note, const Adjustments& adjustments);

/// How long the note would be if `duration` were not set.
Seconds ownDurationOf(const Note& note, const Adjustments& adjustments);

/// What can be taken from another note.
enum class Trait : std::uint8_t { Vibrato, AttackAndDecay, Timbre };

/// A morph of one trait, at an amount of 1. With another note's attack and decay, the whole note takes its
/// length too, if that is longer.
Note withTraitOf(const Note& note, const Note& giver, Trait trait, TimeRange range = {});
Note withTraitOf(const Note& note, const Note& giver, Trait trait, TimeRange range, Fades fades);

/// What each control finds in a note.
struct Character {
  Cents vibratoDepth = 0;
  std::optional<Hertz> vibratoRate{};  ///< If it has a regular vibrato.
  Seconds attack = 0;                  ///< From 10% to 90% of the level.
  std::optional<Seconds> decay{};      ///< To fall by 30 dB.
  bool held = false;                   ///< The decay is then the release.
  std::optional<Decibels> slope{};     ///< Of the first 12 harmonics, for each octave.
  Decibels evenExcess = 0;             ///< Over the odd harmonics beside them.
  std::optional<double> inharmonicity{};
  Hertz centre = 0;                   ///< Of the harmonics, weighted by their levels.
  std::optional<double> sideShare{};  ///< Of the power, in the difference between the channels. None in mono.
};

Character characterOf(const Note& note);

}  // namespace wavematch
