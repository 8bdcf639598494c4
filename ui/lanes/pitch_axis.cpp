#include "ui/lanes/pitch_axis.h"

#include "core/model/curve_peak.h"
#include "ui/widgets/note_text.h"

namespace wavematch::ui {
namespace {

constexpr double kHeardLevel = 0.005;  // Of the loudest.
constexpr double kLoudLevel = 0.05;
constexpr double kStrayShare = 0.02;
constexpr int kPitchProbes = 1000;
constexpr Cents kLeastPitchReach = 8;
constexpr Cents kFarthestPitch = 9600;
constexpr double kPitchMarginShare = 0.4;
constexpr double kWidePitchMarginShare = 0.12;
constexpr Cents kUsualPitchMargin = 100;  // At most.
constexpr Cents kNamedRange = 300;
constexpr double kPixelsBetweenNames = 17;

AxisRange spanOfCents(std::vector<Cents> cents, double strayShare) {
  cents.push_back(0);
  std::ranges::sort(cents);
  const auto strays = static_cast<Index>(strayShare * std::ssize(cents));
  return {std::clamp(cents[strays], -kFarthestPitch, -kLeastPitchReach),
          std::clamp(cents[std::ssize(cents) - 1 - strays], kLeastPitchReach, kFarthestPitch)};
}

}  // namespace

bool isHeard(const PitchCourse& course, Index step, double loudest) {
  return course.isClear(step) && course.levels[step] > kHeardLevel * loudest;
}

AxisRange loudPitchesOf(const PitchCourse& course, Hertz reference) {
  const double loudest = std::ranges::max(course.levels);
  std::vector<Cents> cents;
  for (Index i = 0; i < course.size(); ++i) {
    if (course.isClear(i) && course.levels[i] > kLoudLevel * loudest) {
      cents.push_back(centsBetween(reference, course.pitches[i]));
    }
  }
  return spanOfCents(std::move(cents), kStrayShare);
}

AxisRange loudPitchesOf(const Note& note) {
  const double loudest = peakValueOf(note.amplitude);
  std::vector<Cents> cents;
  for (int i = 0; i < kPitchProbes; ++i) {
    const Seconds time = (i + 0.5) * note.duration() / kPitchProbes;
    if (note.amplitude.valueAt(time) > kLoudLevel * loudest && note.pitchAt(time) > 0) {
      cents.push_back(centsBetween(note.cycle.frequency, note.pitchAt(time)));
    }
  }
  return spanOfCents(std::move(cents), kStrayShare);
}

AxisRange pitchRangeRound(AxisRange pitches) {
  const Cents span = pitches.high - pitches.low;
  const Cents margin =
      std::max(std::min(kPitchMarginShare * span, kUsualPitchMargin), kWidePitchMarginShare * span);
  return {pitches.low - margin, pitches.high + margin};
}

std::vector<Tick> noteTicksOf(AxisRange range, Hertz reference, double pixels) {
  const Cents span = range.high - range.low;
  if (span < kNamedRange) {
    return {};
  }
  const double leastStep = kPixelsBetweenNames * span / 100 / pixels;
  int step = 12 * static_cast<int>(std::ceil(leastStep / 12));
  for (const int semitones : {6, 4, 3, 2, 1}) {
    step = semitones >= leastStep ? semitones : step;
  }
  // The steps count from the note's own key, so that it is always named.
  const double own = keyOfPitch(reference);
  std::vector<Tick> ticks;
  for (auto i = static_cast<int>(range.low / 100 / step) - 1; 100.0 * (i - 1) * step < range.high; ++i) {
    const double key = std::round(own) + i * step;
    if (const Cents place = 100 * (key - own); key >= 0 && place > range.low && place < range.high) {
      ticks.push_back({place, noteText(pitchOfKey(key))});
    }
  }
  return ticks;
}

}  // namespace wavematch::ui
