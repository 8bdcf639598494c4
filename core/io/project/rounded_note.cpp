#include "core/io/project/rounded_note.h"

#include <array>
#include <stdexcept>

#include "core/model/stereo.h"

// A tolerance is the largest step of rounding: a share of a level, or an angle in radians. Either changes a
// partial by at most half that share of itself.
namespace wavematch {
namespace {

struct Tolerances {
  double strong;     ///< Of a strong partial. That of a weaker one rises as its power falls.
  double amplitude;  ///< It scales all the rest, and decides whether a note is held.
  Seconds clock;     ///< The step of the frequency curve.
  double rumble;
};
/// In the order of `Rounding`.
constexpr std::array<Tolerances, 2> kTolerances{{{5e-4, 1e-4, 1e-7, 0.01}, {5e-3, 1e-3, 1e-6, 0.05}}};

constexpr double kStrongShare = 0.5;         // Of the cycle's RMS.
constexpr double kCoarsestTolerance = 0.05;  // 0.22 dB at the most. All noise has it.
constexpr double kGainTolerance = 5e-4;
constexpr Seconds kLongestTimeStep = 0.01;
constexpr double kLargestShareOfGap = 0.05;  // So points keep their order, and a phase keeps its slope.
constexpr double kRatioStep = 1e-9;          // 0.003 radians in a million cycles.
constexpr double kPulseStep = 0.01;
constexpr Decibels kSpectrumStep = 0.1;

/// To the fewest decimal places whose last is worth at most `step`.
double roundedToDecimals(double value, double step) {
  constexpr double kMostPlaces = 22;  // Higher powers of ten are not exact.
  constexpr double kMostSteps = 1e14;
  const double places = std::max(0.0, std::ceil(-std::log10(step)));
  if (places > kMostPlaces) {
    return value;
  }
  const double scale = std::pow(10.0, places);
  // Adding zero takes the sign from -0.
  return std::abs(value) * scale < kMostSteps ? std::round(value * scale) / scale + 0.0 : value;
}

double roundedLevel(double level, double tolerance) {
  return roundedToDecimals(level, tolerance * std::abs(level));
}

/// For ties, which `gainBetween` and `turnBetween` find again exactly only in binary steps.
double roundedToBits(double value, double step) {
  const double unit = std::exp2(std::floor(std::log2(step)));
  return unit > 0 ? unit * std::round(value / unit) + 0.0 : value;
}

struct RoundingSteps {
  Seconds time;
  double value;
};

/// `own(value)` gives the steps of a lone point, and `limit(gap, rise)` those that the stretch to a neighbour
/// allows.
template <typename Own, typename Limit>
Curve roundedCurve(const Curve& curve, Own own, Limit limit) {
  std::vector<Point> points = curve.copyOfPoints();
  for (Index i = 0; i < curve.size(); ++i) {
    RoundingSteps steps = own(curve[i].value);
    for (const Index other : {i - 1, i + 1}) {
      if (other >= 0 && other < curve.size()) {
        const Seconds gap = std::abs(curve[other].time - curve[i].time);
        const RoundingSteps most = limit(gap, std::abs(curve[other].value - curve[i].value));
        steps = {std::min({steps.time, most.time, kLargestShareOfGap * gap}),
                 std::min(steps.value, most.value)};
      }
    }
    points[i].time = roundedToDecimals(curve[i].time, steps.time);
    points[i].value = roundedToDecimals(curve[i].value, steps.value);
  }
  return Curve(std::move(points), curve.shape());
}

Curve roundedLevels(const Curve& curve, double tolerance) {
  return roundedCurve(
      curve, [=](double level) { return RoundingSteps{kLongestTimeStep, tolerance * std::abs(level)}; },
      [=](Seconds gap, double /*rise*/) { return RoundingSteps{tolerance * gap, kHighestGain}; });
}

Curve roundedPhases(const Curve& curve, Radians tolerance) {
  return roundedCurve(
      curve, [=](Radians /*phase*/) { return RoundingSteps{kLongestTimeStep, tolerance}; },
      [=](Seconds gap, Radians rise) {
        return RoundingSteps{tolerance * gap / std::max(rise, tolerance), tolerance};
      });
}

Curve roundedCycles(const Curve& curve, Hertz pitch, Seconds step) {
  constexpr double kShareOfGap = 3e-4;  // Half a cent.
  return roundedCurve(
      curve, [=](Cycles /*cycles*/) { return RoundingSteps{step, step * pitch}; },
      [](Seconds gap, Cycles rise) { return RoundingSteps{kShareOfGap * gap, kShareOfGap * rise}; });
}

/// The tolerances of the partials beside one cycle.
struct PartialTolerance {
  double strong;
  double cycleLevel;

  double of(double level) const {
    return level == 0
               ? kCoarsestTolerance
               : std::clamp(strong * square(kStrongShare * cycleLevel / level), strong, kCoarsestTolerance);
  }
  double of(const Curve& level) const {
    double peak = 0;
    for (const Point& point : level.points()) {
      peak = std::max(peak, std::abs(point.value));
    }
    return of(peak);
  }
};

Harmonics roundedHarmonics(Harmonics harmonics, double strong) {
  const PartialTolerance tolerances{strong, rmsOf(harmonics)};
  for (Harmonic& harmonic : harmonics) {
    const double tolerance = tolerances.of(harmonic.level);
    harmonic = {roundedLevel(harmonic.level, tolerance), roundedToDecimals(harmonic.phase, tolerance)};
  }
  return harmonics;
}

CyclePoints roundedCyclePoints(const CyclePoints& cyclePoints, double strong) {
  std::vector<CyclePoint> points = cyclePoints.copyOfPoints();
  for (CyclePoint& point : points) {
    point.harmonics = roundedHarmonics(std::move(point.harmonics), strong);
  }
  return CyclePoints(std::move(points));
}

template <typename Partial>
void roundPartial(Partial& partial, double tolerance) {
  partial.level = roundedLevels(partial.level, tolerance);
  partial.phase = roundedPhases(partial.phase, tolerance);
}

/// A band's edges, its speed and the whole decibels of its spectrum choose its samples, so they stay.
void roundNoise(Noise& noise) {
  for (NoiseBand& band : noise.bands) {
    band.level = roundedLevels(band.level, kCoarsestTolerance);
    for (double& gain : band.pulse) {
      gain = roundedToDecimals(gain, kPulseStep);
    }
    for (Decibels& power : band.spectrum) {
      const Decibels rounded = roundedToDecimals(power, kSpectrumStep);
      power = nearestWhole(rounded) == nearestWhole(power)
                  ? rounded
                  : rounded + std::copysign(kSpectrumStep, power - rounded);
    }
  }
}

void roundBackground(Background& background, double rumbleTolerance) {
  for (Resonance& resonance : background.rumble) {
    roundPartial(resonance, rumbleTolerance);
  }
  roundNoise(background.hiss);
}

/// A right channel's curve, given the left one before and after its rounding.
Curve roundedRightLevels(const Curve& right, const Curve& left, const Curve& roundedLeft, double tolerance) {
  const std::optional<double> gain = gainBetween(left, right);
  return gain ? withGain(roundedLeft, std::min(roundedToBits(*gain, kGainTolerance * *gain), kHighestGain))
              : roundedLevels(right, tolerance);
}

template <typename Partial>
void roundPartials(std::vector<Partial>& partials, std::span<PartialCurves> right,
                   PartialTolerance tolerances) {
  for (std::size_t i = 0; i < partials.size(); ++i) {
    const PartialCurves left{partials[i].level, partials[i].phase};
    double tolerance = tolerances.of(left.level);
    if (right.empty()) {
      roundPartial(partials[i], tolerance);
      continue;
    }
    tolerance = std::min(tolerance, tolerances.of(right[i].level));
    roundPartial(partials[i], tolerance);
    const std::optional<Radians> turn = turnBetween(left.phase, right[i].phase);
    right[i] = {roundedRightLevels(right[i].level, left.level, partials[i].level, tolerance),
                turn ? withTurn(partials[i].phase, roundedToBits(*turn, tolerance))
                     : roundedPhases(right[i].phase, tolerance)};
  }
}

Note roundedOnce(const Note& exact, const Tolerances& tolerances) {
  Note note = exact;
  ChannelParts none;
  ChannelParts& right = note.right ? *note.right : none;
  note.amplitude = roundedLevels(note.amplitude, tolerances.amplitude);
  if (note.lowerAmplitude) {
    note.lowerAmplitude = roundedLevels(*note.lowerAmplitude, tolerances.amplitude);
  }
  note.frequency = roundedCycles(note.frequency, note.cycle.frequency, tolerances.clock);
  note.cycle.harmonics = roundedHarmonics(note.cycle.harmonics, tolerances.strong);
  right.harmonics = roundedHarmonics(right.harmonics, tolerances.strong);
  note.cyclePoints = roundedCyclePoints(note.cyclePoints, tolerances.strong);
  right.cyclePoints = roundedCyclePoints(right.cyclePoints, tolerances.strong);
  for (Overtone& overtone : note.overtones) {
    overtone.ratio = roundedToDecimals(overtone.ratio, kRatioStep);
  }
  roundPartials(note.overtones, right.overtones, {tolerances.strong, cycleLevelOf(exact)});
  roundPartials(note.resonances, right.resonances, {tolerances.strong, cycleLevelOf(exact)});
  roundNoise(note.noise);
  for (std::size_t i = 0; i < right.noise.size(); ++i) {
    right.noise[i].level = roundedRightLevels(right.noise[i].level, exact.noise.bands[i].level,
                                              note.noise.bands[i].level, kCoarsestTolerance);
  }
  roundBackground(note.background, tolerances.rumble);
  roundBackground(right.background, tolerances.rumble);
  return note;
}

}  // namespace

Note roundedNote(const Note& note, Rounding rounding) {
  const Tolerances& tolerances = kTolerances.at(static_cast<std::size_t>(rounding));
  // A step depends on numbers that are rounded too, so a few fall under a coarser one. Digits are only ever
  // dropped, and so this soon comes to rest.
  constexpr int kMostRounds = 16;
  Note rounded = roundedOnce(note, tolerances);
  for (int round = 1; round < kMostRounds; ++round) {
    Note again = roundedOnce(rounded, tolerances);
    if (again == rounded) {
      break;
    }
    rounded = std::move(again);
  }
  try {
    validate(rounded);
    return rounded;
  } catch (const std::invalid_argument&) {
    return note;  // It lay at the very edge of a limit.
  }
}

}  // namespace wavematch
