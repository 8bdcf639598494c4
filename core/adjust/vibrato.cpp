#include "core/adjust/vibrato.h"

#include <numeric>

#include "core/dsp/fft.h"
#include "core/dsp/moving_mean.h"
#include "core/model/outline.h"

namespace wavematch {
namespace {

constexpr Hertz kSlowestVibrato = 3;
constexpr Hertz kQuickestVibrato = 10;
constexpr double kLoudForVibrato = 0.1;  // Of the peak.
constexpr double kFaintestVibratoLevel = 0.001;
constexpr double kWeightOfTail = 0.2;
constexpr Seconds kShortestVibrato = 0.4;
constexpr Cents kFaintestVibrato = 2.5;
constexpr Cents kWidestVibrato = 300;
constexpr double kSpreadOfRate = 0.18;      // To each side...
constexpr double kLeastShareAtRate = 0.55;  // ...within which so much of a regular swing's power lies.
constexpr double kWidthOfAngleBand = 0.35;  // Of the rate, to each side.
constexpr double kPeriodsOfSwing = 2.5;     // Over which a swing is averaged, twice.
constexpr int kOvertonesToMeasure = 4;

/// The pitch in cents. The low overtones count too, since they may carry what the frequency curve lacks.
Trace pitchTraceOf(const Note& note) {
  return Trace::of(note.duration(), [&](Seconds time) {
    const Seconds before = time - Trace::kStep / 2;
    const Seconds after = time + Trace::kStep / 2;
    double extra = 0;
    double weights = 1e-100;
    for (const Overtone& overtone :
         std::span(note.overtones).first(std::min<std::size_t>(kOvertonesToMeasure, note.overtones.size()))) {
      const double weight = square(overtone.level.valueAt(time) * overtone.harmonic);
      extra += weight * (overtone.phase.valueAt(after) - overtone.phase.valueAt(before)) /
               (kTwoPi * overtone.ratio);
      weights += weight;
    }
    const Hertz pitch = (note.cyclesAt(after) - note.cyclesAt(before) + extra / weights) / Trace::kStep;
    return std::clamp(centsBetween(note.cycle.frequency, std::max(pitch, 1e-3)), -4 * kWidestVibrato,
                      4 * kWidestVibrato);
  });
}

/// The spectrum of the pitch's swing, where the note is loud.
class SwingSpectrum {
 public:
  SwingSpectrum(const Trace& pitches, const Trace& loudness)
      : fft_(powerOfTwoAtLeast(std::max(2048.0, 2.0 * pitches.size()))), size_(pitches.size()) {
    const Trace trend = pitches.smoothed(1 / kSlowestVibrato, loudness);
    for (Index i = 0; i < size_; ++i) {
      fft_.samples()[i] = static_cast<float>(
          loudness[i] * std::clamp(pitches[i] - trend[i], -kWidestVibrato, kWidestVibrato));
    }
    fft_.forward();
    bins_.assign(fft_.bins().begin(), fft_.bins().end());
  }

  /// The sum of `term(rate, power)`. The powers add up to the sum of the squared swing.
  template <typename Term>
  double sumOver(Hertz slowest, Hertz quickest, Term term) const {
    double sum = 0;
    for (Index bin = nearestWhole(slowest / rateOf(1)); rateOf(bin) <= quickest; ++bin) {
      sum += term(rateOf(bin), 2.0 * powerOf(bins_[bin]) / fft_.size());
    }
    return sum;
  }

  /// The swing near `rate`, multiplied by `turn`.
  Trace near(Hertz rate, Complex turn) {
    for (Index bin = 0; bin < std::ssize(bins_); ++bin) {
      const double share = std::exp(-square(square((rateOf(bin) / rate - 1) / kWidthOfAngleBand)));
      fft_.bins()[bin] = bins_[bin] * turn * static_cast<float>(share / fft_.size());
    }
    fft_.inverse();
    return Trace({fft_.samples().begin(), fft_.samples().begin() + size_});
  }

 private:
  Hertz rateOf(Index bin) const { return bin / (Trace::kStep * fft_.size()); }

  RealFft fft_;
  Index size_;
  std::vector<Complex> bins_;
};

Trace levelTraceOf(const Note& note) {
  const Trace steps = Trace::of(note.duration(), std::identity());
  std::vector<Seconds> times(steps.size());
  for (Index i = 0; i < steps.size(); ++i) {
    times[i] = steps[i];
  }
  std::vector<double> levels = levelsOf(note, times);
  const double peak = std::ranges::max(levels) + 1e-100;
  std::ranges::transform(levels, levels.begin(), [peak](double level) { return level / peak; });
  return Trace(std::move(levels));
}

void followAngles(Vibrato& vibrato, SwingSpectrum& spectrum) {
  const Trace cosines = spectrum.near(vibrato.rate, 1);
  const Trace sines = spectrum.near(vibrato.rate, {0, -1});
  vibrato.depths = vibrato.angles = cosines;
  const Radians usual = kTwoPi * vibrato.rate * Trace::kStep;
  Radians angle = 0;
  for (Index i = 0; i < cosines.size(); ++i) {
    vibrato.depths[i] = std::hypot(cosines[i], sines[i]);
    const Radians ahead = kTwoPi * wrapped((std::atan2(sines[i], cosines[i]) - angle - usual) / kTwoPi);
    // Where the swing dies out its angle would leap, so it keeps near its usual pace.
    angle += usual + (i == 0 ? ahead : std::clamp(ahead, -usual / 2, usual / 2));
    vibrato.angles[i] = angle;
  }
}

}  // namespace

double Trace::at(Seconds time) const {
  const double place = std::clamp(time / kStep, 0.0, size() - 1.0);
  const Index step = std::min(static_cast<Index>(place), size() - 2);
  const double u = place - step;
  const double from = values_[step];
  const double to = values_[step + 1];
  const double before = step > 0 ? values_[step - 1] : 2 * from - to;
  const double after = step + 2 < size() ? values_[step + 2] : 2 * to - from;
  return std::lerp(from, to, u) +
         u * (u - 1) * ((2 - u) * (before - 2 * from + to) + (1 + u) * (from - 2 * to + after)) / 6;
}

Trace Trace::smoothed(Seconds length) const {
  const double steps = std::max(1.0, length / kStep);
  return Trace(movingMean(movingMean(values_, steps, MeanEnds::Sloped), steps, MeanEnds::Sloped));
}

Trace Trace::smoothed(Seconds length, const Trace& weights) const {
  constexpr double kLeastWeight = 1e-7;  // So that a silence has a mean too.
  const Index margin = nearestWhole(length / kStep) + 2;
  std::vector<double> products(size() + 2 * margin);
  std::vector<double> padded(products.size());
  for (Index i = 0; i < size(); ++i) {
    padded[margin + i] = std::max(kLeastWeight, weights[i]);
    products[margin + i] = padded[margin + i] * values_[i];
  }
  const Trace sums = Trace(std::move(products)).smoothed(length);
  const Trace totals = Trace(std::move(padded)).smoothed(length);
  Trace means = *this;
  for (Index i = 0; i < size(); ++i) {
    means[i] = sums[margin + i] / totals[margin + i];
  }
  return means;
}

Trace Trace::integrated() const {
  Trace sums = *this;
  sums[0] = 0;
  for (Index i = 1; i < size(); ++i) {
    sums[i] = sums[i - 1] + kStep * (values_[i - 1] + values_[i]) / 2;
  }
  return sums;
}

Vibrato vibratoOf(const Note& note, const Timing& timing) {
  Vibrato vibrato{.levels = levelTraceOf(note)};
  vibrato.loudness = Trace::of(note.duration(), [&](Seconds time) {
    return std::clamp(2 * vibrato.levels.at(time) / kLoudForVibrato - 1, 0.0, 1.0);
  });
  const Trace& loudness = vibrato.loudness;
  double loudSteps = 0;
  for (Index i = 0; i < loudness.size(); ++i) {
    loudSteps += square(loudness[i]);
  }
  const Trace pitches = pitchTraceOf(note);
  SwingSpectrum spectrum(pitches, loudness);
  const auto powerBetween = [&](Hertz slowest, Hertz quickest) {
    return spectrum.sumOver(slowest, quickest, [](Hertz, double power) { return power; });
  };
  const double total = powerBetween(kSlowestVibrato, kQuickestVibrato);
  if (loudSteps * Trace::kStep >= kShortestVibrato && total > 0) {
    vibrato.depth = std::sqrt(2 * total / loudSteps);
    const Hertz rate = spectrum.sumOver(kSlowestVibrato, kQuickestVibrato, [](Hertz at, double power) {
      return at * square(power);
    }) / spectrum.sumOver(kSlowestVibrato, kQuickestVibrato, [](Hertz, double power) {
      return square(power);
    });
    vibrato.regular =
        vibrato.depth >= kFaintestVibrato &&
        powerBetween((1 - kSpreadOfRate) * rate, (1 + kSpreadOfRate) * rate) >= kLeastShareAtRate * total;
    vibrato.rate = vibrato.regular ? rate : kUsualVibratoRate;
  }
  if (vibrato.regular) {
    // It goes on in the tail. That counts for little, so that its noise does not disturb the rest.
    SwingSpectrum withTail(
        pitches, Trace::of(note.duration(), [&](Seconds time) {
          return std::max(
              loudness.at(time),
              kWeightOfTail * std::clamp(vibrato.levels.at(time) / kFaintestVibratoLevel - 1, 0.0, 1.0));
        }));
    followAngles(vibrato, withTail);
  } else {
    followAngles(vibrato, spectrum);
  }
  const Seconds period = 1 / vibrato.rate;
  const TimeRange steady{std::min(timing.attack.end, timing.attack.start + 2 * period),
                         timing.held ? timing.decay.start : timing.decay.end};
  vibrato.steadiness = Trace::of(note.duration(), [&](Seconds time) {
    return std::clamp(std::min(time - steady.start, steady.end - time) / period, 0.0, 1.0);
  });
  return vibrato;
}

Swing::Swing(const Trace& trace, const Vibrato& vibrato) {
  const Seconds period = 1 / vibrato.rate;
  const Trace trend = trace.smoothed(period);
  cosines_.fill(trace);
  sines_.fill(trace);
  for (Index i = 0; i < trace.size(); ++i) {
    const std::complex<double> turn = std::polar(1.0, vibrato.angles[i]);
    std::complex<double> product = 2 * vibrato.steadiness[i] * (trace[i] - trend[i]);
    for (Index harmonic = 0; harmonic < kHarmonics; ++harmonic) {
      product *= turn;
      cosines_.at(harmonic)[i] = product.real();
      sines_.at(harmonic)[i] = product.imag();
    }
  }
  for (Index harmonic = 0; harmonic < kHarmonics; ++harmonic) {
    cosines_.at(harmonic) = cosines_.at(harmonic).smoothed(kPeriodsOfSwing * period);
    sines_.at(harmonic) = sines_.at(harmonic).smoothed(kPeriodsOfSwing * period);
  }
}

double Swing::at(Seconds time, Radians angle) const {
  const std::complex<double> turn = std::polar(1.0, angle);
  std::complex<double> power = 1;
  double sum = 0;
  for (Index harmonic = 0; harmonic < kHarmonics; ++harmonic) {
    power *= turn;
    sum += cosines_.at(harmonic).at(time) * power.real() + sines_.at(harmonic).at(time) * power.imag();
  }
  return sum;
}

double Swing::atStep(Index step, const Weights& weights) const {
  double sum = 0;
  for (Index harmonic = 0; harmonic < kHarmonics; ++harmonic) {
    sum += cosines_.at(harmonic)[step] * weights.at(harmonic).real() +
           sines_.at(harmonic)[step] * weights.at(harmonic).imag();
  }
  return sum;
}

double Swing::depthAt(Seconds time) const {
  double power = 0;
  for (Index harmonic = 0; harmonic < kHarmonics; ++harmonic) {
    power += square(cosines_.at(harmonic).at(time)) + square(sines_.at(harmonic).at(time));
  }
  return std::sqrt(power);
}

}  // namespace wavematch
