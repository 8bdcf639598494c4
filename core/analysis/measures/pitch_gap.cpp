#include "core/analysis/measures/pitch_gap.h"

#include <numeric>

#include "core/analysis/leading_side.h"
#include "core/analysis/measures/conforming.h"
#include "core/analysis/pitch/fine_pitch.h"
#include "core/analysis/pitch/partial_offsets.h"
#include "core/dsp/statistics.h"
#include "core/model/cycle_course.h"
#include "core/model/part_layout.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr Seconds kGapSmoothing = 0.04;  // Between the zeros of a Hann window.
constexpr Seconds kWorstGapLasts = 0.1;

/// `pitches` has the other sound's at each step of the recording's course, and 0 where it has none. If they
/// were `tracked`, they are off by as much as the course is.
std::optional<PitchGap> gapFrom(const Recording& recording, std::span<const Hertz> pitches, bool tracked) {
  const PitchCourse& course = recording.course;
  std::vector<Cents> raw(pitches.size());
  for (Index i = 0; i < course.size(); ++i) {
    raw[i] = course.isClear(i) && pitches[i] > 0 ? centsBetween(course.pitches[i], pitches[i]) : NAN;
  }
  const Index reach = std::max<Index>(1, nearestWhole(kGapSmoothing / 2 / course.step));
  const std::vector<float> window = hannWindow(2 * reach);
  const double quiet = std::ranges::max(course.levels) * gainOfDecibels(-kPitchRange);
  std::vector<Cents> gaps;
  for (Index i = reach; i + reach < course.size(); ++i) {
    const Cents gap = std::inner_product(window.begin(), window.end(), raw.begin() + i - reach, 0.0) / reach;
    if (course.levels[i] > quiet && std::isfinite(gap)) {
      gaps.push_back(gap);
    }
  }
  const Index lasting = std::max<Index>(1, nearestWhole(kWorstGapLasts / course.step));
  if (!recording.pitched || std::ssize(gaps) < lasting) {
    return std::nullopt;
  }
  const auto [low, high] = partialOffsetsOf(recording);
  const Cents offset = std::clamp(median(gaps), (tracked ? std::min(low, 0.0) : low) - kTuningSlack,
                                  (tracked ? std::max(high, 0.0) : high) + kTuningSlack);
  std::vector<Cents> sums{0};
  PitchGap result;
  for (const Cents gap : gaps) {
    sums.push_back(sums.back() + std::abs(gap - offset));
    if (std::ssize(sums) > lasting) {
      result.worst = std::max(result.worst, (sums.back() - *(sums.end() - 1 - lasting)) / lasting);
    }
  }
  result.mean = sums.back() / std::ssize(gaps);
  return result;
}

}  // namespace

std::optional<PitchGap> curvesPitchGap(const Recording& recording, const Note& note) {
  const PitchCourse& course = recording.course;
  const Seconds reach = pitchReachOf(recording.course, recording.pitch);
  const auto cyclesAtSteps = [&](Seconds offset) {
    std::vector<Seconds> times(course.size());
    for (Index i = 0; i < course.size(); ++i) {
      times[i] = i * course.step + offset;
    }
    return note.frequency.sampled(times, note.cycle.frequency);
  };
  std::vector<Hertz> pitches = cyclesAtSteps(reach);
  std::ranges::transform(pitches, cyclesAtSteps(-reach), pitches.begin(),
                         [reach](Cycles after, Cycles before) { return (after - before) / (2 * reach); });
  if (!note.cyclePoints.empty()) {
    const CyclePoints cycles = channelOf(note, leadingSideOf(recording, note)).cyclePoints;
    for (Index i = 0; i < course.size(); ++i) {
      pitches[i] += bendAt(cycles, i * course.step);
    }
  }
  return gapFrom(recording, pitches, false);
}

std::optional<PitchGap> pitchGapOf(const Recording& recording, Signal other) {
  if (!recording.pitched) {
    return std::nullopt;
  }
  other = conformedTo(recording.signal, std::move(other));
  const PitchCourse course = courseNear(std::move(other), recording.pitch);
  std::vector<Hertz> pitches(recording.course.size());
  for (Index i = 0; i < std::ssize(pitches); ++i) {
    const Seconds time = i * recording.course.step;
    const Index nearest = std::min<Index>(nearestWhole(time / course.step), course.size() - 1);
    pitches[i] = course.isClear(nearest) ? course.pitchAt(time) : 0;
  }
  return gapFrom(recording, pitches, true);
}

std::optional<PitchGap> pitchGapOf(const Recording& recording, const Note& note, const Signal& sound) {
  return PartLayout(note).partials() == 0 ? curvesPitchGap(recording, note) : pitchGapOf(recording, sound);
}

}  // namespace wavematch
