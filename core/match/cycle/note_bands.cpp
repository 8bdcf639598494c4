#include "core/match/cycle/note_bands.h"

#include <numeric>

#include "core/analysis/stereo_recording.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr Hertz kHighestRumble = 400;   // A bell's lower partials lie above this, and are part of the note.
constexpr double kLowestOfNote = 0.45;  // Of its pitch. A bell's hum lies an octave down.

std::vector<double> frameLevelsOf(const Recording& recording, const Note& note, const MelFraming& framing,
                                  Index firstBand) {
  const double unit = 3.0 / 16 * square(framing.size) * std::ssize(sidesOf(note));
  std::vector<double> powers(recording.mel.frames());
  for (const Side side : sidesOf(note)) {
    for (Index i = 0; i < std::ssize(powers); ++i) {
      const std::span<const float> bands = recordedOn(recording, side).mel.frame(i);
      powers[i] += std::reduce(bands.begin() + firstBand, bands.end()) / unit;
    }
  }
  return powers;
}

}  // namespace

Hertz lowestOfNote(const Recording& recording) {
  return recording.pitched
             ? std::min(kHighestRumble, kLowestOfNote * std::ranges::min(recording.course.pitches))
             : 0;
}

std::vector<double> powersOfAllBands(const Recording& recording, const Note& note,
                                     const MelFraming& framing) {
  return frameLevelsOf(recording, note, framing, 0);
}

std::vector<double> powersOfNoteBands(const Recording& recording, const Note& note,
                                      const MelFraming& framing) {
  const Hertz lowest = lowestOfNote(recording);
  Index under = 0;
  while (under + 1 < kMelBands && framing.bank.edges()[under + 2] < lowest) {
    ++under;
  }
  return frameLevelsOf(recording, note, framing, under);
}

}  // namespace wavematch
