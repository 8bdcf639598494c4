#include "core/analysis/pitch/zero_crossings.h"

#include "core/dsp/fft.h"
#include "core/dsp/resample.h"
#include "core/dsp/smoothing.h"
#include "core/dsp/statistics.h"

namespace wavematch {
namespace {

constexpr Hertz kLeastCrossingRate = 8000;
constexpr Seconds kHilbertPadding = 0.1;
constexpr Hertz kLowestCrossingPitch = 27;  // The filter for infrasound rings under this.
constexpr Index kFewestCrossings = 5;
// The bend of a half period is its logarithm less the mean of its neighbours' logarithms.
constexpr double kMostTypicalBend = 0.12;
constexpr double kMostQuietBend = 0.2;
constexpr double kQuietHalfPeriod = 0.1;  // Of the loudest one's level.
constexpr double kSilentHalfPeriod = 0.002;

std::vector<float> hilbertTransformOf(std::span<const float> samples, Frames padding) {
  RealFft fft(powerOfTwoAtLeast(std::ssize(samples) + padding));
  std::ranges::copy(samples, fft.samples().begin());
  fft.forward();
  for (Complex& bin : fft.bins()) {
    bin = {bin.imag(), -bin.real()};
  }
  fft.bins().front() = fft.bins().back() = 0;
  fft.inverse();
  return {fft.samples().begin(), fft.samples().begin() + std::ssize(samples)};
}

/// In samples. A ripple crosses zero without carrying the analytic signal round the origin, and so only moves
/// a crossing: each lies after all the time that is spent in the half turns before it.
std::vector<double> crossingsOf(std::span<const float> samples, Frames padding) {
  const std::vector<float> quadrature = hilbertTransformOf(samples, padding);
  std::vector<double> stays(1);
  Index halfTurn = 0;
  double last = 0;
  for (Index i = 1; i < std::ssize(samples); ++i) {
    if ((samples[i - 1] < 0) != (samples[i] < 0)) {
      const double fraction = samples[i - 1] / (samples[i - 1] - samples[i]);
      const bool forward = (std::lerp(quadrature[i - 1], quadrature[i], fraction) > 0) == (samples[i] < 0);
      stays[std::max<Index>(0, halfTurn)] += i - 1 + fraction - last;
      last = i - 1 + fraction;
      halfTurn += forward ? 1 : -1;
      stays.resize(std::max(std::ssize(stays), halfTurn + 1));
    }
  }
  stays.resize(std::max<Index>(0, halfTurn));
  std::vector<double> crossings;
  for (const double stay : stays) {
    if (stay > 0) {
      crossings.push_back(stay + (crossings.empty() ? 0 : crossings.back()));
    }
  }
  return crossings;
}

struct HalfPeriod {
  double start = 0;
  double length = 0;
  double level = 0;
  double bend = 0;

  double energy() const { return square(level) * length; }
};

std::vector<HalfPeriod> halfPeriodsOf(std::span<const float> samples, std::span<const double> crossings) {
  const RunningSum energy(samples, square);
  std::vector<HalfPeriod> halves;
  for (std::size_t i = 1; i < crossings.size(); ++i) {
    const double length = crossings[i] - crossings[i - 1];
    halves.push_back({crossings[i - 1], length,
                      std::sqrt(std::max(0.0, energy.between(crossings[i - 1], crossings[i])) / length)});
  }
  for (std::size_t i = 1; i + 1 < halves.size(); ++i) {
    halves[i].bend = std::log(halves[i].length / std::sqrt(halves[i - 1].length * halves[i + 1].length));
  }
  return halves;
}

/// Even harmonics make every other half period longer. Takes that out of the bends, and returns by how much
/// the first of each two exceeds half a cycle.
Cycles removeAsymmetry(std::span<HalfPeriod> halves) {
  const auto sign = [](Index i) { return i % 2 == 0 ? 1 : -1; };
  std::vector<Weighted> bends;
  for (Index i = 1; i + 1 < std::ssize(halves); ++i) {
    bends.push_back({sign(i) * halves[i].bend, halves[i].level * halves[i].length});
  }
  const double typical = weightedMedian(std::move(bends));
  for (Index i = 1; i + 1 < std::ssize(halves); ++i) {
    halves[i].bend -= sign(i) * typical;
  }
  return std::tanh(typical / 2) / 2;
}

bool areRegular(std::span<const HalfPeriod> halves) {
  std::vector<Weighted> bends;
  for (const HalfPeriod& half : halves.subspan(1, halves.size() - 2)) {
    bends.push_back({std::abs(half.bend), half.energy()});
  }
  return weightedMedian(std::move(bends)) <= kMostTypicalBend;
}

}  // namespace

std::optional<Curve> cyclesByCrossingsOf(const Signal& signal) {
  const Index factor = std::max<Index>(1, static_cast<Index>(signal.sampleRate / kLeastCrossingRate));
  const Hertz rate = static_cast<double>(signal.sampleRate) / factor;
  const std::vector<float> samples = decimated(signal.samples, factor);
  const std::vector<double> crossings = crossingsOf(samples, nearestWhole(kHilbertPadding * rate));
  if (std::ssize(crossings) < kFewestCrossings) {
    return std::nullopt;
  }
  std::vector<HalfPeriod> halves = halfPeriodsOf(samples, crossings);
  const Cycles asymmetry = removeAsymmetry(halves);
  if (!areRegular(halves)) {
    return std::nullopt;
  }
  const double loudest = std::ranges::max(halves, {}, &HalfPeriod::level).level;
  const auto isAbove = [&](double share, const HalfPeriod& half) {
    return half.level > share * loudest && 2 * half.length * kLowestCrossingPitch < rate;
  };
  const auto isLoud = [&](const HalfPeriod& half) { return isAbove(kQuietHalfPeriod, half); };
  const auto goesOn = [&](Index i) {
    return i >= 0 && i < std::ssize(halves) && isAbove(kSilentHalfPeriod, halves[i]) &&
           std::abs(halves[i].bend) < kMostQuietBend;
  };
  Index first = std::ranges::find_if(halves, isLoud) - halves.begin();
  Index last = halves.rend() - 1 - std::ranges::find_if(halves.rbegin(), halves.rend(), isLoud);
  if (first > last) {
    return std::nullopt;
  }
  while (goesOn(first - 1)) {
    --first;
  }
  while (goesOn(last + 1)) {
    ++last;
  }
  std::vector<Point> points;
  for (Index i = first; i <= last + 1; ++i) {
    points.push_back({crossings[i] / rate, 0.5 * i + (i % 2 == 0 ? 0 : asymmetry)});
  }
  return std::ssize(points) < kFewestCrossings ? std::nullopt
                                               : std::optional(Curve(std::move(points), CurveShape::Smooth));
}

}  // namespace wavematch
