#include "core/match/partials/slip_easing.h"

#include <numeric>

namespace wavematch {
namespace {

constexpr Seconds kWidestEasing = 0.02;
constexpr double kToleratedSpeed = 1.5;  // Against the recording's.
constexpr double kMostOfNextStretch = 0.45;

/// How far the recording's complex level travels in a second, about a stretch.
double speedOver(TimeRange stretch, const PartialTrack& track) {
  const Index last = std::ssize(track.times) - 1;
  const Index first =
      std::max<Index>(0, std::ranges::upper_bound(track.times, stretch.start) - track.times.begin() - 1);
  const Index end =
      std::min<Index>(last, std::ranges::lower_bound(track.times, stretch.end) - track.times.begin());
  double path = 0;
  for (Index i = first; i < end; ++i) {
    path += std::sqrt(powerOf(track.raw[i + 1] - track.raw[i]));
  }
  return end > first ? path / (track.times[end] - track.times[first]) : 0;
}

/// `scaleAt` turns a change of the curve at a time into a distance of the complex level.
template <typename Scale>
Curve withStepsEased(const Curve& curve, const PartialTrack& track, Scale scaleAt) {
  std::vector<Point> points = curve.copyOfPoints();
  for (Index i = 1; i + 2 < curve.size(); ++i) {
    const TimeRange stretch{curve[i].time, curve[i + 1].time};
    if (stretch.length() >= kWidestEasing) {
      continue;
    }
    const double distance =
        scaleAt(std::midpoint(stretch.start, stretch.end)) * std::abs(curve[i + 1].value - curve[i].value);
    const Seconds wanted =
        std::min(kWidestEasing, distance / (kToleratedSpeed * speedOver(stretch, track) + 1e-30));
    if (const Seconds extra = (wanted - stretch.length()) / 2; extra > 0) {
      // Each end slides along the stretch beyond it.
      const Seconds start =
          stretch.start - std::min(extra, kMostOfNextStretch * (stretch.start - curve[i - 1].time));
      const Seconds end =
          stretch.end + std::min(extra, kMostOfNextStretch * (curve[i + 2].time - stretch.end));
      if (points[i] == curve[i]) {
        points[i] = {start, curve.valueAt(start)};
      }
      points[i + 1] = {end, curve.valueAt(end)};
    }
  }
  return Curve(std::move(points), curve.shape());
}

}  // namespace

Curve withPhaseSlipsEased(const Curve& phase, const Curve& level, const PartialTrack& track) {
  return withStepsEased(phase, track, [&](Seconds time) { return level.valueAt(time); });
}

Curve withLevelStepsEased(const Curve& level, const PartialTrack& track) {
  return withStepsEased(level, track, [](Seconds) { return 1.0; });
}

}  // namespace wavematch
