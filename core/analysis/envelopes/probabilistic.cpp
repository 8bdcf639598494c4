#include "core/analysis/envelopes/methods.h"
#include "core/dsp/smoothing.h"

// With z the modulator's logarithm and p the mean square in each block, the negative log posterior is
// Σ z + p·exp(−2z)/2, plus a random-walk prior, stiffness · Σ (z − z before)²/2. It is convex, and
// Newton's method needs one tridiagonal solution a step.
namespace wavematch {

Envelope probabilisticEnvelope(const Signal& signal, Hertz pitch, Seconds scale) {
  const double wanted = std::ceil(0.001 * pitch) * signal.sampleRate / pitch;  // Whole periods.
  const double block = std::min<double>(wanted, signal.frames());
  const RunningSum energies(signal.samples, square);
  std::vector<double> powers(static_cast<Index>(signal.frames() / block));
  for (Index i = 0; i < std::ssize(powers); ++i) {
    powers[i] = energies.between(i * block - 0.5, (i + 1) * block - 0.5) / block;
  }
  const double floor = 1e-9 * std::ranges::max(powers);
  if (floor <= 0) {
    return {std::vector<float>(signal.frames())};
  }
  std::vector<double> logs(powers.size());
  for (std::size_t i = 0; i < powers.size(); ++i) {
    powers[i] = std::max(powers[i], 0.0) + floor;
    logs[i] = std::log(powers[i]) / 2;
  }

  const double stiffness = 2 * square(scale * signal.sampleRate / block);
  const std::vector<double> beside(powers.size(), -stiffness);
  double largestStep = 1;
  for (int round = 0; round < 60 && largestStep > 1e-4; ++round) {
    std::vector<double> diagonal(powers.size());
    std::vector<double> right(powers.size());
    for (std::size_t i = 0; i < powers.size(); ++i) {
      const double excess = powers[i] * std::exp(-2 * logs[i]);
      diagonal[i] += 2 * excess + 1e-3;
      right[i] += excess - 1;
      if (i + 1 < powers.size()) {
        const double pull = stiffness * (logs[i + 1] - logs[i]);
        diagonal[i] += stiffness;
        diagonal[i + 1] += stiffness;
        right[i] += pull;
        right[i + 1] -= pull;
      }
    }
    const std::vector<double> steps = solveTridiagonal(std::move(diagonal), beside, std::move(right));
    largestStep = 0;
    for (std::size_t i = 0; i < powers.size(); ++i) {
      logs[i] += std::clamp(steps[i], -1.0, 1.0);
      largestStep = std::max(largestStep, std::abs(steps[i]));
    }
  }
  std::ranges::transform(logs, logs.begin(), [](double value) { return std::exp(value); });
  return {stretched(logs, block / 2 - 0.5, block, signal.frames())};
}

}  // namespace wavematch
