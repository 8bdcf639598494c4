#include "core/analysis/notes/slurs.h"

#include <numeric>

#include "core/analysis/pitch/glide.h"
#include "core/analysis/pitch/period_path.h"
#include "core/dsp/smoothing.h"
#include "core/dsp/stft.h"

namespace wavematch {
namespace {

constexpr Seconds kPlateau = 0.2;        // A period of vibrato.
constexpr Seconds kSlur = 0.025;         // To each side of a step.
constexpr double kRiseOfNewPartial = 3;  // In power.
constexpr double kLeastNewShare = 0.15;
constexpr Seconds kQuickStep = 0.08;
constexpr double kLeastQuickShare = 0.7;  // Of an interval. A slower move is a glide within one note.
constexpr double kLeastStepShare = 0.8;   // A siren of 2 Hz lingers at its turns, and reaches three quarters.
constexpr double kLeastSteppedShare = 0.5;
constexpr double kFlawlessClarity = 0.97;
constexpr Decibels kDeepestSwell = -26;
constexpr double kUnbrokenClarity = 0.85;

/// The largest move of the pitch within the time of a quick step, anywhere in `times`.
Cents quickestMoveOf(const PitchCourse& course, TimeRange times) {
  Cents largest = 0;
  for (Index i = nearestWhole(times.start / course.step); i * course.step <= times.end; ++i) {
    largest = std::max(largest, std::abs(centsBetween(course.pitchAt(i * course.step - kQuickStep / 2),
                                                      course.pitchAt(i * course.step + kQuickStep / 2))));
  }
  return largest;
}

/// Where the pitch steps from one plateau to another while the sound goes on.
std::vector<Seconds> pitchStepsOf(const PitchCourse& course) {
  const Index plateau = nearestWhole(kPlateau / course.step);
  const Index slur = nearestWhole(kSlur / course.step);
  const double quiet = 0.05 * std::ranges::max(course.levels);
  std::vector<float> cents(course.size());
  std::vector<float> doubtful(course.size());
  for (Index i = 0; i < course.size(); ++i) {
    cents[i] = static_cast<float>(centsBetween(course.pitches.front(), course.pitches[i]));
    doubtful[i] = course.isClear(i) && course.levels[i] > quiet ? 0 : 1;
  }
  const RunningSum sums(cents, std::identity());
  const RunningSum squares(cents, square);
  const RunningSum doubts(doubtful, std::identity());
  const auto meanOf = [&](const RunningSum& sum, Index first) {
    return sum.between(first - 0.5, first + plateau - 0.5) / plateau;
  };
  const auto varianceOf = [&](Index first) { return meanOf(squares, first) - square(meanOf(sums, first)); };

  std::vector<Seconds> slurs;
  std::vector<Cents> intervals;
  Seconds runStart = -1;
  Seconds runEnd = -1;
  for (Index i = plateau + slur; i + slur + plateau <= course.size(); ++i) {
    const Index before = i - slur - plateau;
    const Cents interval = std::abs(meanOf(sums, i + slur) - meanOf(sums, before));
    if (interval > kLeastInterval &&
        std::max(varianceOf(before), varianceOf(i + slur)) < square(0.18 * interval) &&
        meanOf(doubts, before) + meanOf(doubts, i + slur) < 0.1 &&
        quickestMoveOf(course, {i * course.step - kSlur, i * course.step + kSlur}) >
            kLeastStepShare * interval) {
      if (slurs.empty() || i * course.step > runEnd + kPlateau / 2) {
        runStart = i * course.step;
        slurs.emplace_back();
        intervals.push_back(interval);
      }
      runEnd = i * course.step;
      slurs.back() = (runStart + runEnd) / 2;
    }
  }
  // A pitch that travels mostly by gliding is one sound, even where it halts.
  if (course.gliding &&
      std::reduce(intervals.begin(), intervals.end()) < kLeastSteppedShare * pitchSpanOf(course)) {
    slurs.clear();
  }
  return slurs;
}

}  // namespace

std::vector<Seconds> slursOf(const Recording& recording) {
  std::vector<Seconds> slurs = pitchStepsOf(recording.course);
  std::erase_if(slurs, [&](Seconds time) {
    return !bringsNewPartials(recording.signal, {0, time - kSlur},
                              {time + kSlur, recording.signal.duration()});
  });
  return slurs;
}

bool glidesThrough(const Signal& signal, Seconds time) {
  const TimeRange around{std::max(0.0, time - kPlateau), std::min(signal.duration(), time + kPlateau)};
  const PitchCourse course = periodPathOf(excerpt(signal, around));
  const TimeRange near{std::max(0.0, time - around.start - kPlateau / 2), time - around.start + kPlateau / 2};
  double clarity = 0;
  Index steps = 0;
  for (Index i = 0; i < course.size(); ++i) {
    clarity += near.contains(i * course.step) ? course.clarities[i] : 0;
    steps += near.contains(i * course.step) ? 1 : 0;
  }
  const auto [low, high] = std::ranges::minmax(course.pitches);
  const Cents range = centsBetween(low, high);
  // Two notes of a chord share a period, and then only their partials change.
  return clarity > kUnbrokenClarity * steps &&
         (range > kLeastInterval
              ? quickestMoveOf(course, near) < kLeastQuickShare * range
              : !bringsNewPartials(signal, {time - kQuickStep, time}, {time, time + kQuickStep}));
}

bool onlySwellsAt(const Signal& signal, Seconds time) {
  const TimeRange around{time - kQuickStep, time + 2 * kQuickStep};
  if (around.start < 0 || around.end > signal.duration()) {
    return false;
  }
  const PitchCourse course = periodPathOf(excerpt(signal, around));
  const Index margin = nearestWhole(kSlur / course.step);
  const auto inner = [&](const std::vector<double>& values) {
    return std::span(values).subspan(margin, course.size() - 2 * margin);
  };
  return std::ranges::min(inner(course.clarities)) > kFlawlessClarity &&
         std::ranges::min(inner(course.levels)) >
             gainOfDecibels(kDeepestSwell) * std::ranges::max(course.levels);
}

bool bringsNewPartials(const Signal& signal, TimeRange before, TimeRange after, Hertz lowest) {
  const Seconds length = std::clamp(std::min(before.length(), after.length()), 2 * kSlur, 2 * kPlateau);
  const Index size = nearestWhole(length * signal.sampleRate);
  PowerAnalyser analyser(size, powerOfTwoAtLeast(size));
  const std::span<const float> first =
      analyser.at(signal.samples, std::llround(before.end * signal.sampleRate) - size);
  const std::vector<float> old(first.begin(), first.end());
  const std::span<const float> present =
      analyser.at(signal.samples, std::llround(after.start * signal.sampleRate));
  double total = 0;
  double added = 0;
  for (auto bin = static_cast<std::size_t>(lowest * 2 * old.size() / signal.sampleRate); bin < old.size();
       ++bin) {
    total += present[bin];
    added += present[bin] > kRiseOfNewPartial * old[bin] ? present[bin] - old[bin] : 0;
  }
  return added > kLeastNewShare * total;
}

}  // namespace wavematch
