#pragma once

#include <array>

#include "core/adjust/typical_spectrum.h"
#include "core/synth/voice.h"

namespace wavematch {

/// The times after a note's onset at which its spectrum is read. They are close at first, and ever farther
/// apart. Each is the middle of the stretch that it stands for.
Seconds timeOfMoment(Index moment);

/// A note's spectrum over one stretch. Its levels count from the whole.
struct TimbreMoment {
  Decibels level = 0;  ///< Of the whole.
  /// In the order of `PartLayout`, and not in decibels.
  std::vector<float> powers{};
  std::vector<float> trend{};   ///< Through the harmonics, from the fundamental up.
  std::vector<float> detail{};  ///< How far each harmonic lies from that.
  std::vector<float> noise{};   ///< In thirds of an octave.

  /// `harmonic` counts from 1, and may lie between two.
  Decibels trendAt(double harmonic) const;
  Decibels detailOf(int harmonic) const;
  Decibels noiseAt(double third) const;
};

/// The place of a frequency among the thirds of an octave.
double thirdOf(Hertz frequency);

/// A part of a note, as the steering sees it.
struct TimbrePart {
  enum class Kind : std::uint8_t { Overtone, Mode, Body, MovingNoise, FixedNoise };

  Kind kind = Kind::Overtone;
  double harmonic = 1;  ///< Its frequency over the note's pitch.
  double third = 0;
};

/// How a note's spectrum changes while its key is held.
struct TimbreCourse {
  explicit TimbreCourse(const PlayableNote& note);

  /// A held note keeps its last spectrum, which is that of its held part.
  const TimbreMoment& at(Index moment) const { return moments[std::min(moment, std::ssize(moments) - 1)]; }

  std::vector<TimbrePart> parts;
  std::vector<TimbreMoment> moments;  ///< At least one.
  /// Its odd and even harmonics plainly differ, as a clarinet's do. Such detail is no accident of one note.
  bool hollow = false;
  /// For each harmonic from the first, the overtone that carries most of it, or −1.
  std::vector<Index> overtoneOfHarmonic;
  /// An overtone that shares its harmonic with a stronger one, as a second reed does.
  struct Companion {
    Index overtone = 0;
    Index leader = 0;
  };
  std::vector<Companion> companions;
};

}  // namespace wavematch
