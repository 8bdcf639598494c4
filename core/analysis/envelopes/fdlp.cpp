#include "core/analysis/envelopes/methods.h"
#include "core/dsp/fft.h"

// The recursion costs the square of the order, so a long note is taken in overlapping segments.
namespace wavematch {
namespace {

constexpr double kPolesPerSegment = 40;
constexpr Frames kLongestSegment = 32768;  // Longer transforms fall out of the cache.

struct Predictor {
  std::vector<double> coefficients;  ///< The first is 1.
  double error = 0;
};

/// By the recursion of Levinson and Durbin.
Predictor predictorOf(std::span<const float> correlations) {
  Predictor predictor{{1}, correlations[0] * (1 + 1e-5)};  // A floor that single precision can bear.
  std::vector<double>& a = predictor.coefficients;
  for (Index order = 1; order < std::ssize(correlations); ++order) {
    double sum = 0;
    for (Index i = 0; i < order; ++i) {
      sum += a[i] * correlations[order - i];
    }
    const double reflection = -sum / predictor.error;
    if (!(std::abs(reflection) < 1)) {
      break;
    }
    a.push_back(0);
    const std::vector<double> before = a;
    for (Index i = 1; i <= order; ++i) {
      a[i] += reflection * before[order - i];
    }
    predictor.error *= 1 - square(reflection);
  }
  return predictor;
}

/// Takes a segment in the first half of the samples, and leaves its squared envelope in `powers`.
void traceSegment(RealFft& fft, Index order, std::span<float> powers) {
  const Index length = fft.size() / 2;
  const std::span<float> samples = fft.samples();
  // The transform of the mirrored segment is its cosine transform.
  std::reverse_copy(samples.begin() + 1, samples.begin() + length, samples.begin() + length + 1);
  fft.forward();
  std::ranges::fill(samples, 0.0F);
  std::ranges::transform(fft.bins(), samples.begin(),
                         [length](Complex bin) { return bin.real() / static_cast<float>(length); });
  fft.forward();
  std::ranges::transform(fft.bins(), fft.bins().begin(),
                         [&](Complex bin) { return powerOf(bin) / static_cast<float>(fft.size()); });
  fft.inverse();
  const Predictor predictor = predictorOf(samples.first(order + 1));
  std::ranges::fill(samples, 0.0F);
  std::ranges::transform(predictor.coefficients, samples.begin(),
                         [](double value) { return static_cast<float>(value); });
  fft.forward();
  fft.powers(powers);
  std::ranges::transform(
      powers, powers.begin(),
      [error = static_cast<float>(predictor.error)](float response) { return error / (response + 1e-20F); });
}

}  // namespace

Envelope fdlpEnvelope(const Signal& signal, Seconds spacing) {
  const double framesPerPole = std::max(2.0, spacing * signal.sampleRate);
  const Index length = powerOfTwoAtLeast(std::clamp<double>(
      kPolesPerSegment * framesPerPole, 64, std::clamp<Frames>(signal.frames(), 64, kLongestSegment)));
  const Index order = std::clamp<Index>(nearestWhole(length / framesPerPole), 1, length / 2);
  const std::vector<float> fade = hannWindow(length);
  RealFft fft(2 * length);
  std::vector<float> powers(length);
  std::vector<float> curve(signal.frames());
  for (Frames first = -length / 2; first < signal.frames(); first += length / 2) {
    copyPadded(signal.samples, first, fft.samples().first(length + 1));
    traceSegment(fft, order, powers);
    for (Frames i = std::max<Frames>(0, -first); i < std::min(length, signal.frames() - first); ++i) {
      curve[first + i] += fade[i] * std::sqrt(powers[i]);
    }
  }
  return {std::move(curve)};
}

}  // namespace wavematch
