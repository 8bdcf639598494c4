#include "core/adjust/width.h"

#include <array>
#include <complex>
#include <numeric>

#include "core/model/cycle_course.h"

namespace wavematch {
namespace {

using Phasor = std::complex<double>;
using Phasors = std::array<Phasor, 2>;

constexpr Index kProbesOfWidth = 64;
constexpr Radians kWidestStepOfMix = 0.6;  // Of the angle between the channels, from one point to the next.
constexpr double kMostStepsOfMix = 40;     // Between two old points.
constexpr double kMostOpposedNoise = -0.9;

/// Sums over some time of two channels' powers, and of their product.
struct Likeness {
  double left = 0;
  double right = 0;
  Phasor cross;

  void add(Phasors values, double weight) {
    left += weight * std::norm(values[0]);
    right += weight * std::norm(values[1]);
    cross += weight * values[1] * std::conj(values[0]);
  }
};

/// Mixes the two channels of one partial or band.
class Widener {
 public:
  explicit Widener(const Likeness& likeness) : likeness_(likeness) {}

  Phasors mixed(Phasors values, double factor) const {
    const Phasor turn = std::polar(1.0, turnFor(factor) / 2);
    const Phasor left = values[0] * turn;
    const Phasor right = values[1] * std::conj(turn);
    const double gain = makeUp(factor) / 2;
    return {gain * (left + right + factor * (left - right)), gain * (left + right - factor * (left - right))};
  }

 private:
  /// Channels that are more than a quarter turn apart would cancel, so they are turned toward each other
  /// first.
  Radians turnFor(double factor) const {
    const Radians apart = std::arg(likeness_.cross);
    return std::max(0.0, 1 - factor) * std::copysign(std::max(0.0, std::abs(apart) - kPi / 2), apart);
  }

  double makeUp(double factor) const {
    const double before = likeness_.left + likeness_.right;
    const double common = 2 * (likeness_.cross * std::polar(1.0, -turnFor(factor))).real();
    const double after = (before + common + square(factor) * (before - common)) / 2;
    return after > 0 ? std::sqrt(before / after) : 1;
  }

  Likeness likeness_;
};

using CurvePair = std::array<PartialCurves, 2>;

Phasors phasorsAt(const CurvePair& pair, Seconds time) {
  const auto phasorOf = [time](const PartialCurves& curves) {
    return Harmonic{curves.level.valueAt(time), curves.phase.valueAt(time)}.phasor();
  };
  return {phasorOf(pair[0]), phasorOf(pair[1])};
}

/// Times with their weights. They lie closest where the note is loud, which may be for only a moment.
std::vector<Point> loudProbesOver(TimeRange range, const Note& note) {
  constexpr Index kStepsOfLevel = 2000;
  const std::vector<Seconds> times = probesOver(range, kStepsOfLevel);
  const std::vector<double> gains = note.amplitude.sampled(times);
  const double share = std::reduce(gains.begin(), gains.end()) / (kStepsOfLevel * kProbesOfWidth);
  std::vector<Point> probes(kProbesOfWidth);
  std::ranges::transform(probesByWeight(gains, kProbesOfWidth), probes.begin(), [&](Index probe) {
    return Point{times[probe], note.meanGainAt(times[probe]) * share};
  });
  return probes;
}

Likeness likenessOf(const CurvePair& pair, std::span<const Point> probes) {
  Likeness likeness;
  for (const Point& probe : probes) {
    likeness.add(phasorsAt(pair, probe.time), probe.value);
  }
  return likeness;
}

/// The times of all four curves, and more where the channels turn against each other.
std::vector<Seconds> timesOfMix(const CurvePair& pair, const Region& region) {
  std::vector<Seconds> times = region.corners();
  for (const PartialCurves& curves : pair) {
    for (const Curve* curve : {&curves.level, &curves.phase}) {
      std::ranges::transform(curve->points(), std::back_inserter(times), &Point::time);
    }
  }
  std::ranges::sort(times);
  const bool smooth = std::ranges::any_of(pair, [](const PartialCurves& curves) {
    return curves.level.shape() == CurveShape::Smooth || curves.phase.shape() == CurveShape::Smooth;
  });
  const auto angleAt = [&](Seconds time) {
    return pair[1].phase.valueAt(time) - pair[0].phase.valueAt(time);
  };
  constexpr Seconds kSameTime = 1e-4;
  constexpr Seconds kLongestStraightPiece = 0.1;  // In place of a smooth one.
  std::vector<Seconds> dense{times.front()};
  for (const Seconds time : times) {
    if (const Seconds from = dense.back(); time > from + kSameTime) {
      const double needed = std::max(std::abs(angleAt(time) - angleAt(from)) / kWidestStepOfMix,
                                     smooth ? (time - from) / kLongestStraightPiece : 0);
      const Index steps = nearestWhole(std::clamp(std::ceil(needed), 1.0, kMostStepsOfMix));
      for (Index step = 1; step <= steps; ++step) {
        dense.push_back(std::lerp(from, time, static_cast<double>(step) / steps));
      }
    }
  }
  return dense;
}

CurvePair widenedPartial(const CurvePair& pair, double factor, std::span<const Point> probes,
                         const Region& region) {
  const Widener widener(likenessOf(pair, probes));
  const auto gain = gainBetween(pair[0].level, pair[1].level);
  const auto turn = turnBetween(pair[0].phase, pair[1].phase);
  if (gain && turn && region.isWhole()) {
    const auto tiedBy = [&](Phasor value) {
      return PartialCurves{withGainWithin(pair[0].level, std::abs(value), region),
                           withTurn(pair[0].phase, std::arg(value))};
    };
    const Phasors mixed = widener.mixed({1, std::polar(*gain, *turn)}, factor);
    return {tiedBy(mixed[0]), tiedBy(mixed[1])};
  }
  std::array<std::vector<Point>, 2> levels;
  std::array<std::vector<Point>, 2> phases;
  std::array<Radians, 2> added{};
  for (const Seconds time : timesOfMix(pair, region)) {
    const Phasors mixed = widener.mixed(phasorsAt(pair, time), std::lerp(1.0, factor, region.weightAt(time)));
    for (std::size_t side = 0; side < 2; ++side) {
      const Radians own = pair.at(side).phase.valueAt(time);
      added.at(side) += kTwoPi * wrapped((std::arg(mixed.at(side)) - own - added.at(side)) / kTwoPi);
      levels.at(side).push_back({time, limitedLevel(std::abs(mixed.at(side)))});
      phases.at(side).push_back({time, own + added.at(side)});
    }
  }
  const PartialCurves left{Curve(levels[0]), Curve(phases[0])};
  return {left, factor == 0 && region.isWhole() ? left : PartialCurves{Curve(levels[1]), Curve(phases[1])}};
}

template <typename Partial>
void widenPartials(std::vector<Partial>& left, std::vector<Partial>& right, double factor,
                   std::span<const Point> probes, const Region& region) {
  for (std::size_t i = 0; i < left.size(); ++i) {
    const CurvePair pair = widenedPartial(
        {{{left[i].level, left[i].phase}, {right[i].level, right[i].phase}}}, factor, probes, region);
    std::tie(left[i].level, left[i].phase, right[i].level, right[i].phase) =
        std::tie(pair[0].level, pair[0].phase, pair[1].level, pair[1].phase);
  }
}

void widenCycles(Harmonics& left, Harmonics& right, double factor) {
  left.resize(std::max(left.size(), right.size()));
  right.resize(left.size());
  for (std::size_t k = 0; k < left.size(); ++k) {
    Likeness likeness;
    likeness.add({left[k].phasor(), right[k].phasor()}, 1);
    const Phasors mixed = Widener(likeness).mixed({left[k].phasor(), right[k].phasor()}, factor);
    left[k] = {limitedLevel(std::abs(mixed[0])), std::arg(mixed[0])};
    right[k] = {limitedLevel(std::abs(mixed[1])), std::arg(mixed[1])};
  }
}

void widenCyclePoints(Note& left, Note& right, double factor) {
  std::array points{left.cyclePoints.copyOfPoints(), right.cyclePoints.copyOfPoints()};
  for (std::size_t i = 0; i < points[0].size(); ++i) {
    std::array own{soundingCycleAt(left, points[0][i].time), soundingCycleAt(right, points[0][i].time)};
    std::array mixed = own;
    widenCycles(mixed[0], mixed[1], factor);
    for (std::size_t side = 0; side < 2; ++side) {
      own.at(side).resize(mixed[0].size());
      for (std::size_t k = 0; k < mixed[0].size(); ++k) {
        // Channels that have all but merged must drift together too.
        constexpr double kMerged = 0.5;
        Radians& phase = mixed.at(side)[k].phase;
        phase =
            unwrappedNear(side == 1 && factor < kMerged ? mixed[0][k].phase : own.at(side)[k].phase, phase);
      }
      points.at(side)[i].harmonics = mixed.at(side);
      points.at(side)[i].recorded = false;
    }
  }
  left.cyclePoints = CyclePoints(std::move(points[0]));
  right.cyclePoints = CyclePoints(std::move(points[1]));
}

Likeness likenessOf(const NoiseBand& left, const NoiseBand& right, std::span<const Point> probes) {
  Likeness likeness = likenessOf({{{left.level, Curve()}, {right.level, Curve()}}}, probes);
  likeness.cross *= right.likeness;
  return likeness;
}

void widenNoise(NoiseBand& left, NoiseBand& right, double factor, std::span<const Point> probes,
                const Region& region) {
  const Likeness was = likenessOf(left, right, probes);
  const double common = std::max(was.cross.real(), kMostOpposedNoise * std::sqrt(was.left * was.right));
  const double own = (1 + factor) / 2;
  const double other = (1 - factor) / 2;
  const double inLeft = square(own) * was.left + square(other) * was.right + 2 * own * other * common;
  const double inRight = square(other) * was.left + square(own) * was.right + 2 * own * other * common;
  if (inLeft <= 0 || inRight <= 0 || was.left == 0 || was.right == 0) {
    return;
  }
  const double scale = (was.left + was.right) / (inLeft + inRight);
  left.level = withGainWithin(left.level, std::sqrt(scale * inLeft / was.left), region);
  right.level = withGainWithin(right.level, std::sqrt(scale * inRight / was.right), region);
  // A band has one likeness for the whole note.
  if (region.isWhole() && right.isShaped()) {
    const double cross = own * other * (was.left + was.right) + (square(own) + square(other)) * common;
    right.likeness = factor == 0 ? 1 : std::clamp(cross / std::sqrt(inLeft * inRight), -1.0, 1.0);
  }
  if (region.isWhole() && factor == 0) {
    right.level = left.level;
  }
}

}  // namespace

Note withWidth(const Note& note, double factor, const Region& region) {
  if (!isStereo(note)) {
    return note;
  }
  const Note listed = region.isWhole() ? note : withHarmonicsListed(note);
  Note left = channelOf(listed, Side::Left);
  Note right = channelOf(listed, Side::Right);
  if (region.isWhole()) {
    widenCyclePoints(left, right, factor);
    widenCycles(left.cycle.harmonics, right.cycle.harmonics, factor);
  }
  const std::vector<Point> probes = loudProbesOver(region.times(), note);
  widenPartials(left.overtones, right.overtones, factor, probes, region);
  widenPartials(left.resonances, right.resonances, factor, probes, region);
  for (std::size_t i = 0; i < left.noise.bands.size(); ++i) {
    widenNoise(left.noise.bands[i], right.noise.bands[i], factor, probes, region);
  }
  return stereoOf(std::move(left), right);
}

double sideShareOf(const Note& note) {
  const Note listed = withHarmonicsListed(note);
  const std::array parts{partsOf(listed, Side::Left), partsOf(listed, Side::Right)};
  double total = 0;
  double common = 0;
  const auto count = [&](const Likeness& likeness, double weight) {
    total += weight * (likeness.left + likeness.right);
    common += weight * 2 * likeness.cross.real();
  };
  const std::vector<Point> probes = loudProbesOver({0, note.duration()}, note);
  for (const auto list : {&ChannelParts::overtones, &ChannelParts::resonances}) {
    for (std::size_t i = 0; i < (parts[0].*list).size(); ++i) {
      count(likenessOf({(parts[0].*list)[i], (parts[1].*list)[i]}, probes), 0.5);
    }
  }
  const Noise right = channelOf(note, Side::Right).noise;
  for (std::size_t i = 0; i < right.bands.size(); ++i) {
    count(likenessOf(note.noise.bands[i], right.bands[i], probes), 1);
  }
  return total > 0 ? std::max(0.0, (total - common) / (2 * total)) : 0;
}

}  // namespace wavematch
