#include "core/analysis/slurs.h"

#include "core/dsp/smoothing.h"
#include "core/dsp/stft.h"

namespace wavematch {
namespace {

constexpr Seconds kPlateau = 0.2;        // A period of vibrato.
constexpr Seconds kSlur = 0.025;         // To each side of a step.
constexpr double kRiseOfNewPartial = 3;  // In power.
constexpr double kLeastNewShare = 0.15;

/// Where the pitch steps from one plateau to another while the sound goes on.
std::vector<Seconds> pitchStepsOf(const PitchCourse& course) {
  const Index plateau = std::lrint(kPlateau / course.step);
  const Index slur = std::lrint(kSlur / course.step);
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
  Seconds runStart = -1;
  Seconds runEnd = -1;
  for (Index i = plateau + slur; i + slur + plateau <= course.size(); ++i) {
    const Index before = i - slur - plateau;
    const Cents interval = std::abs(meanOf(sums, i + slur) - meanOf(sums, before));
    if (interval > kLeastInterval &&
        std::max(varianceOf(before), varianceOf(i + slur)) < square(0.18 * interval) &&
        meanOf(doubts, before) + meanOf(doubts, i + slur) < 0.1) {
      if (slurs.empty() || i * course.step > runEnd + kPlateau / 2) {
        runStart = i * course.step;
        slurs.emplace_back();
      }
      runEnd = i * course.step;
      slurs.back() = (runStart + runEnd) / 2;
    }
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

bool bringsNewPartials(const Signal& signal, TimeRange before, TimeRange after, Hertz lowest) {
  const Seconds length = std::clamp(std::min(before.length(), after.length()), 2 * kSlur, 2 * kPlateau);
  const Index size = std::lrint(length * signal.sampleRate);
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
