#include "core/model/stereo.h"

#include <array>
#include <utility>
#include "core/model/channel_check.h"

namespace wavematch {
namespace {

constexpr double kRoundingOfGain = 1e-6;  // Of a curve's peak.
constexpr Radians kRoundingOfTurn = 1e-5;
// Gains are of single precision, and turns are whole steps of this. Each can then be found again, exactly,
// from the two curves.
constexpr Radians kStepOfTurn = 1.0 / (1 << 20);

bool haveOneOutline(const Curve& left, const Curve& right) {
  return !left.empty() && left.shape() == right.shape() &&
         std::ranges::equal(left.points(), right.points(), [](const Point& a, const Point& b) {
           return a.time == b.time && a.locked == b.locked;
         });
}

template <typename Partial>
std::vector<PartialCurves> curvesOfPartials(const std::vector<Partial>& partials,
                                            std::span<const PartialCurves> own) {
  std::vector<PartialCurves> curves(partials.size());
  for (std::size_t i = 0; i < curves.size(); ++i) {
    curves[i] = i < own.size() ? own[i] : PartialCurves{partials[i].level, partials[i].phase};
  }
  return curves;
}

template <typename Partial>
void takeCurves(std::vector<Partial>& partials, std::vector<PartialCurves>& curves) {
  for (std::size_t i = 0; i < std::min(partials.size(), curves.size()); ++i) {
    partials[i].level = std::move(curves[i].level);
    partials[i].phase = std::move(curves[i].phase);
  }
}

/// An equal curve stays, since other notes may share its points.
void replaceIfOther(Curve& curve, Curve by) {
  if (by != curve) {
    curve = std::move(by);
  }
}

/// Takes the rounding errors out of tied curves.
void retie(const Curve& left, Curve& right) {
  if (const auto gain = gainBetween(left, right)) {
    replaceIfOther(right, withGain(left, *gain));
  }
}

template <typename Partial>
void retie(const std::vector<Partial>& left, std::vector<PartialCurves>& right) {
  for (std::size_t i = 0; i < left.size(); ++i) {
    retie(left[i].level, right[i].level);
    if (const auto turn = turnBetween(left[i].phase, right[i].phase)) {
      replaceIfOther(right[i].phase, withTurn(left[i].phase, *turn));
    }
  }
}

}  // namespace

std::span<const Side> sidesOf(const Note& note) {
  static constexpr std::array kBoth{Side::Left, Side::Right};
  return std::span(kBoth).first(isStereo(note) ? 2 : 1);
}

ChannelParts partsOf(const Note& note, Side side) {
  static const ChannelParts kNone;
  const ChannelParts& own = side == Side::Right && note.right ? *note.right : kNone;
  ChannelParts parts{harmonicsOn(note, side), curvesOfPartials(note.overtones, own.overtones),
                     curvesOfPartials(note.resonances, own.resonances)};
  parts.cyclePoints =
      own.cyclePoints.empty() || note.cyclePoints.empty() ? note.cyclePoints : own.cyclePoints;
  parts.background = &own == &kNone ? note.background : own.background;
  for (const NoiseBand& band : note.noise.bands) {
    const std::size_t index = parts.noise.size();
    parts.noise.push_back(index < own.noise.size() ? own.noise[index]
                                                   : ChannelNoise{band.level, band.likeness});
  }
  return parts;
}

Note channelOf(Note note, Side side) {
  if (std::optional<ChannelParts> right = std::exchange(note.right, std::nullopt);
      right && side == Side::Right) {
    note.cycle.harmonics = std::move(right->harmonics);
    if (!right->cyclePoints.empty() && !note.cyclePoints.empty()) {
      note.cyclePoints = std::move(right->cyclePoints);
    }
    note.background = std::move(right->background);
    takeCurves(note.overtones, right->overtones);
    takeCurves(note.resonances, right->resonances);
    for (std::size_t i = 0; i < std::min(note.noise.bands.size(), right->noise.size()); ++i) {
      note.noise.bands[i].level = std::move(right->noise[i].level);
      note.noise.bands[i].likeness = right->noise[i].likeness;
    }
  }
  return note;
}

Note stereoOf(Note left, const Note& right) {
  left.right = partsOf(right, Side::Left);
  requireChannelsInStep(left);
  ChannelParts parts = std::move(*left.right);
  retie(left.overtones, parts.overtones);
  retie(left.resonances, parts.resonances);
  for (std::size_t i = 0; i < parts.noise.size(); ++i) {
    retie(left.noise.bands[i].level, parts.noise[i].level);
  }
  left.right = std::move(parts);
  return left;
}

double cycleLevelOf(const Note& note) {
  const double left = rmsOf(note.cycle.harmonics);
  return note.right ? std::sqrt((square(left) + square(rmsOf(note.right->harmonics))) / 2) : left;
}

double cyclePeakOf(const Note& note) {
  float peak = 0;
  for (const Side side : sidesOf(note)) {
    const Extent extent = extentOf(harmonicsOn(note, side));
    peak = std::max({peak, extent.high, -extent.low});
  }
  return peak;
}

Note withCyclesScaled(Note note, double gain) {
  note.cycle.harmonics = scaled(std::move(note.cycle.harmonics), gain);
  if (note.right) {
    note.right->harmonics = scaled(std::move(note.right->harmonics), gain);
  }
  return note;
}

std::optional<double> gainBetween(const Curve& left, const Curve& right) {
  if (!haveOneOutline(left, right)) {
    return std::nullopt;
  }
  const Index peak =
      std::ranges::max_element(left.points(), {}, [](const Point& point) { return std::abs(point.value); }) -
      left.points().begin();
  const double ratio = left[peak].value == 0 ? 1 : right[peak].value / left[peak].value;
  const double gain = static_cast<float>(std::clamp(ratio, 0.0, kHighestGain));
  const double tolerance = kRoundingOfGain * std::abs(right[peak].value);
  const auto agree = [&](const Point& a, const Point& b) {
    return std::abs(gain * a.value - b.value) <= tolerance;
  };
  return std::ranges::equal(left.points(), right.points(), agree) ? std::optional(gain) : std::nullopt;
}

std::optional<Radians> turnBetween(const Curve& left, const Curve& right) {
  if (!haveOneOutline(left, right)) {
    return std::nullopt;
  }
  const Radians turn = kStepOfTurn * std::round((right[0].value - left[0].value) / kStepOfTurn);
  const auto agree = [turn](const Point& a, const Point& b) {
    return std::abs(a.value + turn - b.value) <= kRoundingOfTurn;
  };
  return std::ranges::equal(left.points(), right.points(), agree) ? std::optional(turn) : std::nullopt;
}

Curve withGain(const Curve& level, double gain) {
  return mapped(level, [gain](double value) { return gain * value; });
}

Curve withTurn(const Curve& phase, Radians turn) {
  return mapped(phase, [turn](Radians value) { return value + turn; });
}

}  // namespace wavematch
