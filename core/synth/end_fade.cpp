#include "core/synth/end_fade.h"

#include "core/model/curve_points.h"

namespace wavematch {
namespace {

constexpr Decibels kFaintestCut = -30;  // From the peak.
constexpr Seconds kLongestEndFade = 2;
constexpr double kMostOfNoteFaded = 0.5;
// A match follows the quick fade with which a recording was cut, so the level is read a little earlier.
constexpr Seconds kLastMoment = 0.1;
constexpr double kMostOfNoteInLastMoment = 0.1;
constexpr Index kProbesOfWholeNote = 400;
constexpr Index kProbesOfLastMoment = 8;

}  // namespace

Seconds endFadeOf(const Note& note, const Outline& outline) {
  return note.sustain.held.value_or(true) ? 0 : fadeOfCut(note, outline.audible.start);
}

Seconds fadeOfCut(const Note& note, Seconds start) {
  const TimeRange sounding{start, note.duration()};
  if (sounding.empty()) {
    return 0;
  }
  const auto highestOver = [&](TimeRange times, Index probes) {
    return decibelsOfGain(std::ranges::max(levelsOf(note, probesOver(times, probes))));
  };
  const Seconds moment = std::min(kLastMoment, kMostOfNoteInLastMoment * sounding.length());
  const Decibels atCut = highestOver({sounding.end - moment, sounding.end}, kProbesOfLastMoment) -
                         highestOver(sounding, kProbesOfWholeNote);
  return std::clamp(1 - atCut / kFaintestCut, 0.0, 1.0) *
         std::min(kLongestEndFade, kMostOfNoteFaded * sounding.length());
}

}  // namespace wavematch
