#include "core/adjust/region.h"

namespace wavematch {
namespace {

constexpr Seconds kFadeOfRegion = 0.03;  // Too slow to click.
constexpr Seconds kClosestPoints = 1e-5;
constexpr int kPartsOfSmoothPiece = 4;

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

Curve withPointsAt(const Curve& curve, std::span<const Seconds> times, double outerSlope) {
  std::vector<Seconds> wanted(times.begin(), times.end());
  if (curve.shape() == CurveShape::Smooth && curve.size() > 2 && !times.empty()) {
    for (const Seconds end : {times.front(), times.back()}) {
      const Index next = curve.countUpTo(end);
      for (Index i = std::max<Index>(1, next - 1); i <= std::min(next + 1, curve.size() - 1); ++i) {
        for (int part = 1; part < kPartsOfSmoothPiece; ++part) {
          wanted.push_back(
              std::lerp(curve[i - 1].time, curve[i].time, static_cast<double>(part) / kPartsOfSmoothPiece));
        }
      }
    }
    std::ranges::sort(wanted);
  }
  std::vector<Point> points;
  Index next = 0;
  for (const Seconds time : wanted) {
    for (; next < curve.size() && curve[next].time < time + kClosestPoints; ++next) {
      points.push_back(curve[next]);
    }
    if (points.empty() || time > points.back().time + kClosestPoints) {
      points.push_back({time, curve.valueAt(time, outerSlope)});
    }
  }
  points.insert(points.end(), curve.points().begin() + next, curve.points().end());
  // A smooth curve of two points is a straight line.
  const bool straight = curve.size() <= 2 && curve.shape() == CurveShape::Smooth;
  return Curve(std::move(points), straight ? CurveShape::Linear : curve.shape());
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

std::vector<Seconds> probesOver(TimeRange range, Index count) {
  std::vector<Seconds> times(count);
  for (Index i = 0; i < count; ++i) {
    times[i] = range.start + (i + 0.5) * range.length() / count;
  }
  return times;
}

}  // namespace wavematch
