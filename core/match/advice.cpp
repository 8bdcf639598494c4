#include "core/match/advice.h"

#include <fmt/format.h>

#include <numeric>

#include "core/analysis/measures/pitch_gap.h"
#include "core/match/curves/line_merger.h"
#include "core/match/cycle/sound_targets.h"

namespace wavematch {
namespace {

constexpr Decibels kPoorCeiling = 8;
constexpr double kLeastFollowedShare = 0.8;
constexpr Cycles kFewestGlideCycles = 16;  // The ripples of one rich cycle may pass for fewer.
constexpr Frames kLongestCycleFile = 4096;
constexpr Seconds kMismatchLength = 0.02;

// Points are too few if more of them would take away this much of the error, as an RMS over the note.
constexpr Cents kHeardPitchError = 2.5;
constexpr double kHeardLevelError = 0.06;  // Nepers: half a decibel.

/// What straight lines through `points` points leave of the targets' error, and through `most` would not.
double avoidableError(const CurveTargets& targets, Index points, Index most) {
  std::vector<double> gains = gainsOfPoints(targets);
  std::ranges::reverse(gains);
  gains.resize(std::max(points, most));
  return std::reduce(gains.begin() + points, gains.end());
}

/// In cents, weighted so that the error is a mean square over the loud, clear steps.
CurveTargets centsTargets(const Recording& recording) {
  const PitchCourse& course = recording.course;
  const double quiet = std::ranges::max(course.levels) * gainOfDecibels(-kPitchRange);
  CurveTargets targets;
  for (Index i = 0; i < course.size(); ++i) {
    if (course.isClear(i) && course.levels[i] > quiet) {
      targets.add(i * course.step, centsBetween(recording.pitch, course.pitches[i]), 1);
    }
  }
  std::ranges::fill(targets.weights, 1.0 / std::max<Index>(1, targets.size()));
  return targets;
}

/// The share of the energy that lies where the pitch is clear.
double followedShareOf(const Recording& recording) {
  const PitchCourse& course = recording.course;
  double clear = 0;
  double total = 1e-100;
  for (Index i = 0; i < course.size(); ++i) {
    clear += course.isClear(i) ? square(course.levels[i]) : 0;
    total += square(course.levels[i]);
  }
  return clear / total;
}

}  // namespace

std::string adviceOn(const Recording& recording, const Match& match) {
  if (!recording.pitched) {
    return "This sound has no clear pitch, so one repeated cycle cannot describe it well.";
  }
  if (!match.ceiling || *match.ceiling >= kPoorCeiling || !match.note.overtones.empty() ||
      !match.note.cyclePoints.empty()) {
    return {};
  }
  // The ceiling holds only along the course, so it says nothing of the sound if that went astray.
  if (recording.course.gliding || followedShareOf(recording) < kLeastFollowedShare) {
    return "The pitch could not be followed closely through this sound, so the match is poor. "
           "It may move too fast, or lie under noise or other partials. The overtones layer may come closer.";
  }
  return fmt::format(
      "One cycle cannot describe this note well: its overtones drift or fade on their own, or it is noisy. "
      "More points would not lift the match much above {:.0f} dB; more cycles or the overtones layer can.",
      std::ceil(*match.ceiling));
}

std::string adviceOnPoints(const Recording& recording, const Note& note, const MatchOptions& options) {
  if (options.points == kPointsAsNeeded || !recording.pitched) {
    return {};
  }
  const TimeRange range = options.range.empty() ? TimeRange{0, note.duration()} : options.range;
  const Index most = mostPointsFor(range.length());
  const Index points = std::max<Index>(0, options.points);
  const bool losesPitch = options.parts.frequency && avoidableError(centsTargets(recording).within(range),
                                                                    points, most) > square(kHeardPitchError);
  const bool losesLevel =
      options.parts.amplitude &&
      avoidableError(loudnessTargets(recording, note).within(range), points, most) >
          square(kHeardLevelError) * recording.mel.frames() * range.length() / note.duration();
  if (!losesPitch && !losesLevel) {
    return {};
  }
  const char* const level = losesPitch ? "pitch and level" : "level";
  return fmt::format("A limit of {} {} is too few to follow this note's {}.", points,
                     points == 1 ? "point" : "points", losesLevel ? level : "pitch");
}

bool mayBeOneCycle(const Recording& recording) {
  const Signal& signal = recording.signal;
  const Cycles cycles = recording.course.gliding ? recording.course.cycles().valueAt(signal.duration())
                                                 : recording.pitch * signal.duration();
  return signal.frames() <= kLongestCycleFile && peakOf(signal.samples) > 0 &&
         (!recording.pitched || cycles < (recording.course.gliding ? kFewestGlideCycles : 2));
}

std::vector<Seconds> worstMismatches(std::span<const float> difference, int sampleRate, Index count) {
  const Frames length = std::clamp<Frames>(nearestWhole(kMismatchLength * sampleRate), 1,
                                           std::max<Frames>(1, std::ssize(difference)));
  const Frames hop = (length + 1) / 2;
  std::vector<double> energies;
  for (Frames first = 0; first + length <= std::ssize(difference); first += hop) {
    energies.push_back(energyOf(difference.subspan(first, length)));
  }
  const Index apart = std::max<Index>(2, std::ssize(energies) / 25);
  std::vector<Seconds> times;
  while (std::ssize(times) < count && !energies.empty() && std::ranges::max(energies) > 0) {
    const Index worst = std::ranges::max_element(energies) - energies.begin();
    times.push_back((worst * hop + length / 2.0) / sampleRate);
    std::fill(energies.begin() + std::max<Index>(0, worst - apart),
              energies.begin() + std::min(std::ssize(energies), worst + apart + 1), 0.0);
  }
  return times;
}

}  // namespace wavematch
