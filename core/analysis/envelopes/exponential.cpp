#include <numeric>

#include "core/analysis/envelopes/methods.h"

namespace wavematch {
namespace {

constexpr double kSteepest = 1000;
constexpr Index kFitPoints = 2000;

/// The maxima that are not well under the mean of those around them, at most one a period.
std::vector<Frames> leadingMaxima(std::span<const float> samples, double period, Index window) {
  // On a decay every maximum is a little under that mean, so a strict test would keep none.
  constexpr double kMargin = 0.9;
  const std::vector<Frames> maxima = localMaxima(samples);
  std::vector<double> sums(maxima.size() + 1);
  for (std::size_t i = 0; i < maxima.size(); ++i) {
    sums[i + 1] = sums[i] + samples[maxima[i]];
  }
  std::vector<Frames> kept;
  for (Index i = 0; i < std::ssize(maxima); ++i) {
    const Index half = std::min({window / 2, i, std::ssize(maxima) - 1 - i});
    if (samples[maxima[i]] < kMargin * (sums[i + half + 1] - sums[i - half]) / (2 * half + 1)) {
      continue;
    }
    if (kept.empty() || maxima[i] - kept.back() > 0.9 * period) {
      kept.push_back(maxima[i]);
    } else if (samples[maxima[i]] > samples[kept.back()]) {
      kept.back() = maxima[i];
    }
  }
  return kept;
}

/// The k of exp(k·t), t from 0 at the peak to −2 at frame `end`, with the least summed absolute error.
double fitSteepness(std::span<const float> outline, Frames peak, Frames end) {
  std::vector<double> shares(kFitPoints);
  for (Index i = 0; i < kFitPoints; ++i) {
    shares[i] = outline[peak + nearestWhole((end - peak) * (i + 0.5) / kFitPoints)] / outline[peak];
  }
  const auto errorAt = [&](double logSteepness) {
    const double ratio = std::exp(-2 * std::exp(logSteepness) / kFitPoints);
    double model = std::sqrt(ratio);
    double error = 0;
    for (const double share : shares) {
      error += std::abs(share - model);
      model = model > 1e-12 ? model * ratio : 0;
    }
    return error;
  };
  // The error may have several dips, so each round scans a grid and the next looks closer at its best.
  constexpr int kSteps = 24;
  double low = std::log(1e-4);
  double high = std::log(kSteepest);
  for (int round = 0; round < 4; ++round) {
    const double step = (high - low) / kSteps;
    std::vector<double> errors(kSteps + 1);
    for (int i = 0; i <= kSteps; ++i) {
      errors[i] = errorAt(low + i * step);
    }
    const double best = low + step * (std::ranges::min_element(errors) - errors.begin());
    std::tie(low, high) = std::pair(std::max(low, best - step), std::min(high, best + step));
  }
  return std::exp(std::midpoint(low, high));
}

Envelope fitOneSide(std::span<const float> samples, int sampleRate, double period, Index window) {
  std::vector<Frames> maxima = leadingMaxima(samples, period, window);
  const Frames last = std::ssize(samples) - 1;
  if (maxima.empty()) {
    return {std::vector<float>(samples.size())};
  }
  const Frames peak = std::ranges::max(maxima, {}, [&](Frames at) { return samples[at]; });
  std::vector<float> outline = joined(samples, maxima);
  // Silence has no maxima.
  std::fill_n(outline.begin(), std::max<Frames>(0, maxima.front() - nearestWhole(period)), 0.0F);
  std::fill(outline.begin() + std::min(last + 1, maxima.back() + 1 + nearestWhole(period)), outline.end(),
            0.0F);

  Envelope envelope{std::vector<float>(samples.size())};
  ExponentialFormula formula{static_cast<double>(peak) / sampleRate, samples[peak]};
  for (const auto& [name, end] :
       {std::pair<std::string, Frames>("attack", 0), std::pair<std::string, Frames>("decay", last)}) {
    // The true peak may lie up to a period from the highest crest, which would bias a steep side.
    const Frames length = std::abs(end - peak);
    const Frames skipped = length > 8 * period ? nearestWhole(period) : 0;
    const Frames from = end > peak ? peak + skipped : peak - skipped;
    const double steepness =
        outline[from] > 0.5 * samples[peak]
            ? fitSteepness(outline, from, end) * (length + 1e-9) / (length - skipped + 1e-9)
            : fitSteepness(outline, peak, end);
    const double ratio = std::exp(-2 * steepness / length);
    double value = samples[peak];
    for (Frames step = 0; step <= length; ++step, value = value > 1e-12 ? value * ratio : 0) {
      envelope.upper[end > peak ? peak + step : peak - step] = static_cast<float>(value);
    }
    envelope.readings.push_back({name + " k", steepness, ""});
    const Seconds constant = length / (2 * steepness * sampleRate);
    envelope.readings.push_back({name + " time constant", constant, "s"});
    (end == 0 ? formula.attack : formula.decay) = constant > 0 ? constant : 1.0 / sampleRate;
  }
  envelope.formula = formula;
  return envelope;
}

}  // namespace

Envelope exponentialEnvelope(const Signal& signal, Hertz pitch, Index window) {
  const auto fit = [&](std::span<const float> samples) {
    return fitOneSide(samples, signal.sampleRate, signal.sampleRate / pitch, window);
  };
  std::vector<float> negative(signal.samples.size());
  std::ranges::transform(signal.samples, negative.begin(), std::negate());
  Envelope envelope = fit(signal.samples);
  envelope.lower = fit(negative).upper;
  return envelope;
}

}  // namespace wavematch
