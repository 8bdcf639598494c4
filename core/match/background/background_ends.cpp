#include "core/match/background/background_ends.h"

#include <numeric>

#include "core/model/curve_points.h"

namespace wavematch {
namespace {

constexpr float kBendOfSilence =
    3e-7F;  // Of the peak. The filter of infrasound rings into a silence, but slowly.
constexpr Seconds kFadeOfBackground = 0.004;
constexpr Seconds kHandOver = 0.1;
constexpr Seconds kLastRumble = 0.2;

/// It reaches `value` at `end`, from where it was at `start`.
Curve withEnd(const Curve& level, Seconds start, Seconds end, double value) {
  std::vector<Point> points = pointsWithTimes(level, std::array{start});
  std::erase_if(points, [&](const Point& point) { return point.time > std::midpoint(start, end); });
  points.push_back({end, value});
  return Curve(std::move(points), level.shape());
}

Curve fadedInFrom(Seconds start, const Curve& level) {
  std::vector<Point> points = pointsWithTimes(level, std::array{start + kFadeOfBackground});
  std::erase_if(points, [start](const Point& point) { return point.time < start + kFadeOfBackground / 2; });
  points.insert(points.begin(), {start, 0});
  return Curve(std::move(points), level.shape());
}

double lastPowerIn(const NoiseBand& band, const std::vector<Resonance>& rumble, Seconds end) {
  constexpr Index kProbes = 16;
  double power = 0;
  for (const Resonance& part : rumble) {
    if (part.frequency >= band.low && part.frequency < band.high) {
      const std::vector<double> levels = part.level.sampled(probesOver({end - kLastRumble, end}, kProbes));
      power += std::inner_product(levels.begin(), levels.end(), levels.begin(), 0.0) / (2 * kProbes);
    }
  }
  return power;
}

}  // namespace

TimeRange soundingRangeOf(const Signal& recording) {
  const std::vector<float>& samples = recording.samples;
  const auto isSilentAt = [&, least = kBendOfSilence * peakOf(samples)](Frames i) {
    return std::abs(samples[i - 1] - 2 * samples[i] + samples[i + 1]) <= least;
  };
  Frames first = 1;
  Frames last = recording.frames() - 2;
  while (first < last && isSilentAt(first)) {
    ++first;
  }
  while (first < last && isSilentAt(last)) {
    --last;
  }
  return {static_cast<double>(first - 1) / recording.sampleRate,
          static_cast<double>(last + 2) / recording.sampleRate};
}

Background withEndsFinished(Background background, const Signal& recording) {
  const TimeRange sounding = soundingRangeOf(recording);
  const Seconds end = recording.duration();
  const bool endsInSilence = sounding.end < end - kFadeOfBackground;
  for (NoiseBand& band : background.hiss.bands) {
    if (sounding.start > kFadeOfBackground) {
      band.level = fadedInFrom(sounding.start - kFadeOfBackground, band.level);
    }
    if (endsInSilence) {
      band.level = withEnd(band.level, sounding.end - kFadeOfBackground, sounding.end, 0);
    } else if (const double rumble = lastPowerIn(band, background.rumble, end); rumble > 0) {
      band.level =
          withEnd(band.level, end, end + kHandOver, std::sqrt(square(band.level.valueAt(end)) + rumble));
    }
  }
  for (Resonance& part : background.rumble) {
    // Else the sound would start with a step.
    part.level = fadedInFrom(sounding.start, part.level);
    part.level = endsInSilence ? withEnd(part.level, sounding.end - kFadeOfBackground, sounding.end, 0)
                               : withEnd(part.level, end, end + kHandOver, 0);
  }
  return background;
}

}  // namespace wavematch
