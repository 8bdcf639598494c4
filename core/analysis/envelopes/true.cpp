#include "core/analysis/envelopes/methods.h"
#include "core/dsp/fft.h"
#include "core/dsp/smoothing.h"

namespace wavematch {
namespace {

constexpr int kMostRounds = 120;

}  // namespace

Envelope trueEnvelope(const Signal& signal, Hertz cutoff, double tolerance) {
  // Only the peaks matter, so the rounds run on the largest magnitude of each short block.
  const Frames block = std::max<Frames>(1, nearestWhole(signal.sampleRate / (4 * cutoff)));
  const Index count = (signal.frames() + block - 1) / block;
  constexpr Index kPadding = 16;
  RealFft fft(2 * powerOfTwoAtLeast(count + 2 * kPadding));
  std::vector<float> peaks(fft.size());
  for (Index i = 0; i < count; ++i) {
    const float peak =
        peakOf(std::span(signal.samples).subspan(i * block, std::min(block, signal.frames() - i * block)));
    peaks[kPadding + i] = peaks[fft.size() - 1 - kPadding - i] = peak;
  }
  // A tapered cut rings less than a sheer one.
  const double edge = 1.5 * cutoff * block / signal.sampleRate * fft.size();
  std::vector<float> response(fft.bins().size());
  for (Index bin = 0; bin < std::ssize(response) && bin < edge; ++bin) {
    response[bin] = static_cast<float>(square(std::cos(kPi / 2 * square(bin / edge))) / fft.size());
  }

  const double allowed = tolerance * peakOf(peaks);
  const std::span<float> curve = fft.samples();
  double uncovered = 1e300;
  for (int round = 0; round < kMostRounds && uncovered > allowed; ++round) {
    std::ranges::transform(peaks, curve, curve.begin(),
                           [](float peak, float value) { return std::max(peak, value); });
    fft.forward();
    std::ranges::transform(fft.bins(), response, fft.bins().begin(),
                           [](Complex bin, float gain) { return gain * bin; });
    fft.inverse();
    uncovered = 0;
    for (Index i = kPadding; i < kPadding + count; ++i) {
      uncovered = std::max<double>(uncovered, peaks[i] - curve[i]);
    }
  }
  return {withoutNegatives(stretched({curve.begin() + kPadding, curve.begin() + kPadding + count},
                                     (block - 1) / 2.0, block, signal.frames()))};
}

}  // namespace wavematch
