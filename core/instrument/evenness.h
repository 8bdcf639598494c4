#pragma once

#include "core/instrument/traits.h"
#include "core/model/instrument.h"

namespace wavematch {

/// How far a note stands out from those on the keys around it. Each is 0 unless it is plain to hear.
struct Unevenness {
  Cents sharp = 0;    ///< As it was recorded. The keys put that right.
  int semitones = 0;  ///< As it is played: it has been moved to another key, by other than whole octaves.
  Decibels loud = 0;

  bool outOfTune() const { return sharp != 0 || semitones != 0; }
  bool outOfLevel() const { return loud != 0; }
};

/// One for each note. `traits` are the notes'.
std::vector<Unevenness> unevennessOf(const Instrument& instrument, std::span<const NoteTraits> traits);

/// Each note that stands out is retuned, or gets another gain.
Instrument evenedOut(Instrument instrument, std::span<const Unevenness> unevenness);

}  // namespace wavematch
