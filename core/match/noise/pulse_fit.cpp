#include "core/match/noise/pulse_fit.h"

#include <complex>
#include <numeric>

#include "core/dsp/parallel.h"
#include "core/dsp/spline.h"
#include "core/match/noise/quick_powers.h"
#include "core/model/curve_points.h"

namespace wavematch {
namespace {

constexpr Hertz kHighestPulsedPitch = 280;  // Above it, the ear no longer tells bursts from even noise.
constexpr std::array<Hertz, 4> kPulseEdges{1500, 3000, 6000, kHighestShapedNoise};
constexpr Index kPulseProbes = 10;
constexpr Seconds kPulseProbe = 0.068;
constexpr double kLeastTrough = 0.025;     // Of the mean power.
constexpr double kLeastLikeness = 0.6;     // Between the pulses of two halves of the probes.
constexpr Decibels kLeastPeakiness = 0.7;  // By which the mean of its decibels lies under its mean power.
constexpr double kMostSpill = 1;           // Of the noise where it lands.
constexpr double kUnheardSpill = 1e-7;     // Of the note's peak power.
constexpr double kStepsOfGain = 1000;

using Shape = std::array<double, kPulseSteps>;

double meanOf(const Shape& shape) {
  return std::reduce(shape.begin(), shape.end()) / kPulseSteps;
}

/// For each band, the power that the note's noise must give at each step of the cycle. Its mean is the share
/// that this has of the band's sound.
std::vector<Shape> shapesAround(Seconds time, const Recording& recording, const Note& note,
                                const Sound& tonal) {
  const TimeRange range{time - kPulseProbe / 2, time + kPulseProbe / 2};
  const Index cells = nearestWhole(2 * kPulseSteps * kPulseProbe * note.cycle.frequency) + 1;
  const std::vector<Cycles> cycles = note.frequency.sampled(probesOver(range, cells), note.cycle.frequency);
  std::vector<Shape> shapes;
  for (const QuickPowers& powers : quickPowersOf(recording, tonal, range, cells, kPulseEdges)) {
    const std::vector<double> zeros(kPulseSteps);
    QuickPowers folded{zeros, zeros, zeros};
    Shape counts{};
    for (Index cell = 0; cell < cells; ++cell) {
      const Index step = nearestWhole((cycles[cell] - std::floor(cycles[cell])) * kPulseSteps) % kPulseSteps;
      folded.recorded[step] += powers.recorded[cell];
      folded.tonal[step] += powers.tonal[cell];
      folded.rest[step] += powers.rest[cell];
      ++counts.at(step);
    }
    const double hiss = noisePowerAt(time, note.background.hiss, kPulseEdges.at(shapes.size()),
                                     kPulseEdges.at(shapes.size() + 1));
    const double whole = std::reduce(powers.recorded.begin(), powers.recorded.end()) / cells + 1e-100;
    Shape& shape = shapes.emplace_back();
    for (Index step = 0; step < kPulseSteps; ++step) {
      shape.at(step) = (folded.missingAt(step) / std::max(1.0, counts.at(step)) - hiss) / whole;
    }
  }
  return shapes;
}

double correlationOf(const Shape& a, const Shape& b) {
  const auto covariance = [](const Shape& x, const Shape& y) {
    return std::inner_product(x.begin(), x.end(), y.begin(), 0.0) / kPulseSteps - meanOf(x) * meanOf(y);
  };
  return covariance(a, b) / std::sqrt(std::max(1e-200, covariance(a, a) * covariance(b, b)));
}

/// The mean square of a pulse's spline round each step.
Shape powersOfPulse(std::span<const double> pulse) {
  constexpr int kProbesOfStep = 4;
  Shape powers{};
  for (Index step = 0; step < kPulseSteps; ++step) {
    for (const double place : probesOver({step - 0.5, step + 0.5}, kProbesOfStep)) {
      powers.at(step) += square(pulseGainAt(pulse, place / kPulseSteps)) / kProbesOfStep;
    }
  }
  return powers;
}

/// With an RMS of 1. Empty unless both halves show the same plain burst.
std::vector<double> pulseOf(const std::array<Shape, 2>& halves) {
  Shape wanted{};
  std::ranges::transform(halves[0], halves[1], wanted.begin(), std::plus());
  const double mean = meanOf(wanted);
  if (!(mean > 0) || correlationOf(halves[0], halves[1]) < kLeastLikeness) {
    return {};
  }
  Decibels peakiness = 0;
  std::vector<double> pulse;
  for (double& power : wanted) {
    power = std::max(kLeastTrough, power / mean);
    pulse.push_back(std::sqrt(power));
    peakiness -= decibelsOfGain(pulse.back()) / kPulseSteps;
  }
  // The spline blurs its gains, and this sharpens them again.
  std::ranges::transform(wanted, powersOfPulse(pulse), pulse.begin(),
                         [](double aim, double power) { return aim / std::sqrt(power); });
  std::ranges::transform(pulse, pulse.begin(), [rms = std::sqrt(meanOf(powersOfPulse(pulse)))](double gain) {
    return std::round(kStepsOfGain * gain / rms) / kStepsOfGain;
  });
  return peakiness < kLeastPeakiness ? std::vector<double>() : pulse;
}

double sidebandShareOf(const std::vector<double>& pulse, Index shift) {
  std::complex<double> sum;
  for (Index step = 0; step < kPulseSteps; ++step) {
    sum += std::polar(pulse[step] / kPulseSteps, kTwoPi * step * shift / kPulseSteps);
  }
  return powerOf(sum) * square(bSplineResponse(static_cast<double>(shift) / kPulseSteps));
}

/// The power of all noise round each harmonic, summed over the times.
std::vector<double> noiseAtHarmonics(const Note& note, const std::vector<Seconds>& times,
                                     const Presence& presence) {
  const Hertz pitch = note.cycle.frequency;
  std::vector<double> powers(nearestWhole(kHighestShapedNoise / pitch),
                             kUnheardSpill * square(presence.peak) * std::ssize(times));
  for (const Noise* noise : {&note.noise, &note.background.hiss}) {
    for (const NoiseBand& band : noise->bands) {
      double power = 0;
      for (const Seconds time : times) {
        power += square((noise == &note.noise ? note.meanGainAt(time) : 1) * band.level.valueAt(time));
      }
      for (Index k = nearestWhole(band.low / pitch);
           k <= std::min(nearestWhole(band.high / pitch), std::ssize(powers) - 1); ++k) {
        powers[k] +=
            power *
            std::max(0.0, std::min(band.high, (k + 0.5) * pitch) - std::max(band.low, (k - 0.5) * pitch)) /
            (band.high - band.low);
      }
    }
  }
  return powers;
}

/// A pulse throws some of a band's power a few harmonics up and down. That must not flood a quiet place.
bool hasRoomFor(const std::vector<double>& pulse, const NoiseBand& band, Hertz pitch,
                const std::vector<double>& powers) {
  const Index count = std::ssize(powers);
  const Index first = std::min(count - 1, nearestWhole(band.low / pitch));
  const Index last = std::min(count - 1, nearestWhole(band.high / pitch));
  for (Index k = std::max<Index>(1, first - kPulseSteps / 2); k < std::min(count, last + kPulseSteps / 2);
       ++k) {
    double spill = 0;
    for (Index from = first; from <= last; ++from) {
      spill += from != k && std::abs(from - k) < kPulseSteps / 2
                   ? powers[from] * sidebandShareOf(pulse, from - k)
                   : 0;
    }
    if (spill > kMostSpill * powers[k]) {
      return false;
    }
  }
  return true;
}

}  // namespace

Note withPulsesFitted(const Recording& recording, Note note, const Sound& tonal, const Presence& presence) {
  if (!note.pitched || note.cycle.frequency > kHighestPulsedPitch ||
      presence.loud.length() < 2 * kPulseProbe) {
    return note;
  }
  const std::vector<Seconds> times =
      probesOver({presence.loud.start + kPulseProbe / 2, presence.loud.end - kPulseProbe / 2}, kPulseProbes);
  std::vector<std::vector<Shape>> probes(kPulseProbes);
  forEachInParallel(kPulseProbes,
                    [&](Index i) { probes[i] = shapesAround(times[i], recording, note, tonal); });
  const std::vector<double> powers = noiseAtHarmonics(note, times, presence);
  for (std::size_t band = 0; band + 1 < kPulseEdges.size(); ++band) {
    // In a short note, neighbouring probes overlap.
    const bool inTurn = times[1] - times[0] >= kPulseProbe;
    std::array<Shape, 2> halves{};
    for (Index i = 0; i < kPulseProbes; ++i) {
      Shape& half = halves.at(inTurn ? i % 2 : 2 * i / kPulseProbes);
      std::ranges::transform(half, probes[i][band], half.begin(), std::plus());
    }
    const std::vector<double> pulse = pulseOf(halves);
    for (NoiseBand& own : note.noise.bands) {
      if (own.high > kPulseEdges.at(band) && own.high <= kPulseEdges.at(band + 1) && !pulse.empty() &&
          hasRoomFor(pulse, own, note.cycle.frequency, powers)) {
        own.pulse = pulse;
      }
    }
  }
  return note;
}

}  // namespace wavematch
