#include "core/adjust/region.h"

namespace wavematch {
namespace {

constexpr Seconds kFadeOfRegion = 0.03;  // Too slow to click.
constexpr Seconds kShortestSetFade = 0.005;
constexpr Seconds kShortestStepOfFade = 0.02;
constexpr double kLeastGainOfFade = 1e-4;  // A fade to silence would otherwise be a jump.

}  // namespace

Region::Region(const Note& note, TimeRange range, Fades fades)
    : duration_(note.duration()),
      times_(range.empty()
                 ? TimeRange{0, duration_}
                 : TimeRange{std::clamp(range.start, 0.0, duration_), std::clamp(range.end, 0.0, duration_)}),
      set_(fades) {
  fitFades(kFadeOfRegion);
}

void Region::fitFades(Seconds quick) {
  const auto lengthOf = [&](std::optional<Seconds> set, bool inside) {
    if (!set) {
      return inside ? std::min(quick, times_.length() / 3) : 0;
    }
    return std::max(inside ? kShortestSetFade : 0, std::min(*set, kLongestSound));
  };
  in_ = lengthOf(set_.in, times_.start > 0);
  out_ = lengthOf(set_.out, times_.end < duration_);
  const Seconds room = times_.length() - (set_.in ? 0 : in_) - (set_.out ? 0 : out_);
  if (const Seconds asked = (set_.in ? in_ : 0) + (set_.out ? out_ : 0); asked > room) {
    in_ *= set_.in ? room / asked : 1;
    out_ *= set_.out ? room / asked : 1;
  }
}

Region Region::withFade(Seconds fade) const {
  Region region = *this;
  region.fitFades(fade);
  return region;
}

Region Region::withQuickFades() const {
  Region region = *this;
  region.set_ = {};
  return region.withFade(kFadeOfRegion);
}

double Region::risingAt(Seconds time) const {
  return in_ > 0 ? std::clamp((time - times_.start) / in_, 0.0, 1.0) : 1;
}

double Region::fallingAt(Seconds time) const {
  return out_ > 0 ? std::clamp((times_.end - time) / out_, 0.0, 1.0) : 1;
}

double Region::weightAt(Seconds time) const {
  return times_.empty() && !isWhole() ? 0 : std::min(risingAt(time), fallingAt(time));
}

double Region::slowWeightAt(Seconds time) const {
  return std::min(set_.in ? risingAt(time) : 1, set_.out ? fallingAt(time) : 1);
}

Seconds Region::weightedTimeAt(Seconds time) const {
  const Seconds lostIn = set_.in ? in_ * (1 - square(1 - risingAt(time))) / 2 : 0;
  const Seconds lostOut = set_.out ? out_ * square(1 - fallingAt(time)) / 2 : 0;
  return std::clamp(time, times_.start, times_.end) - times_.start - lostIn - lostOut;
}

double Region::gainAt(Seconds time, double gain) const {
  const double weight = weightAt(time);
  if (slowWeightAt(time) == 1) {
    return std::lerp(1.0, gain, weight);
  }
  const double floored = std::max(gain, kLeastGainOfFade);
  return std::pow(floored, weight) + weight * (gain - floored);
}

std::vector<Seconds> Region::corners(Index mostSteps) const {
  std::vector<Seconds> times;
  const auto addRamp = [&](TimeRange ramp, bool set) {
    const Index steps =
        set ? std::clamp<Index>(nearestWhole(ramp.length() / kShortestStepOfFade), 1, mostSteps) : 1;
    for (Index step = 0; step <= steps; ++step) {
      times.push_back(std::lerp(ramp.start, ramp.end, static_cast<double>(step) / steps));
    }
  };
  if (in_ > 0 || times_.start > 0) {
    addRamp({times_.start, times_.start + in_}, set_.in.has_value());
  }
  if (out_ > 0 || times_.end < duration_) {
    addRamp({times_.end - out_, times_.end}, set_.out.has_value());
  }
  std::ranges::sort(times);  // Fades that meet may cross by a rounding.
  return times;
}

Curve withGainWithin(const Curve& level, double gain, const Region& region) {
  if (gain == 1) {
    return level;
  }
  return withValues(
      region.isWhole() ? level : withPointsAt(level, region.corners()),
      [&](const Point& point) { return limitedLevel(point.value * region.gainAt(point.time, gain)); });
}

}  // namespace wavematch
