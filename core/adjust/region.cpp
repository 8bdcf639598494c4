#include "core/adjust/region.h"

namespace wavematch {
namespace {

constexpr Seconds kFadeOfRegion = 0.03;  // Too slow to click.

}  // namespace

Region::Region(const Note& note, TimeRange range)
    : duration_(note.duration()),
      times_(range.empty()
                 ? TimeRange{0, duration_}
                 : TimeRange{std::clamp(range.start, 0.0, duration_), std::clamp(range.end, 0.0, duration_)}),
      fade_(std::min(kFadeOfRegion, times_.length() / 3)) {}

Region Region::withFade(Seconds fade) const {
  Region region = *this;
  region.fade_ = std::min(fade, times_.length() / 3);
  return region;
}

double Region::weightAt(Seconds time) const {
  if (isWhole() || times_.empty()) {
    return isWhole() ? 1 : 0;
  }
  const double rising = times_.start <= 0 ? 1 : (time - times_.start) / fade_;
  const double falling = times_.end >= duration_ ? 1 : (times_.end - time) / fade_;
  return std::clamp(std::min(rising, falling), 0.0, 1.0);
}

std::vector<Seconds> Region::corners() const {
  std::vector<Seconds> times{times_.start, times_.start + fade_, times_.end - fade_, times_.end};
  times.resize(times_.end < duration_ ? 4 : 2);
  times.erase(times.begin(), times.begin() + (times_.start > 0 ? 0 : 2));
  return times;
}

Curve withGainWithin(const Curve& level, double gain, const Region& region) {
  if (gain == 1) {
    return level;
  }
  return withValues(region.isWhole() ? level : withPointsAt(level, region.corners()),
                    [&](const Point& point) {
                      const double scaled = point.value * std::lerp(1.0, gain, region.weightAt(point.time));
                      return limitedLevel(scaled);
                    });
}

}  // namespace wavematch
