#include "core/analysis/mel_bands.h"

#include <numeric>

namespace wavematch {

double melOf(Hertz frequency) {
  return 2595 * std::log10(1 + frequency / 700);
}

Hertz frequencyOfMel(double mel) {
  return 700 * (std::pow(10.0, mel / 2595) - 1);
}

TriangleBank::TriangleBank(std::vector<Hertz> edges, Index fftSize, int sampleRate)
    : edges_(std::move(edges)), triangles_(edges_.size() - 2) {
  const Hertz binWidth = static_cast<double>(sampleRate) / fftSize;
  for (Index band = 0; band < size(); ++band) {
    Triangle& triangle = triangles_[band];
    triangle.firstBin = std::min(fftSize / 2, static_cast<Index>(edges_[band] / binWidth));
    for (Index bin = triangle.firstBin; bin <= fftSize / 2 && bin * binWidth < edges_[band + 2]; ++bin) {
      triangle.weights.push_back(static_cast<float>(weight(band, bin * binWidth)));
    }
  }
}

TriangleBank TriangleBank::mel(Hertz low, Hertz high, Index fftSize, int sampleRate) {
  std::vector<Hertz> edges(kMelBands + 2);
  for (Index i = 0; i < std::ssize(edges); ++i) {
    edges[i] = frequencyOfMel(std::lerp(melOf(low), melOf(high), i / (kMelBands + 1.0)));
  }
  return {std::move(edges), fftSize, sampleRate};
}

double TriangleBank::weight(Index band, Hertz frequency) const {
  const double rising = (frequency - edges_[band]) / (edges_[band + 1] - edges_[band]);
  const double falling = (edges_[band + 2] - frequency) / (edges_[band + 2] - edges_[band + 1]);
  return std::max(0.0, std::min(rising, falling));
}

void TriangleBank::apply(std::span<const float> power, std::span<float> bands) const {
  for (Index band = 0; band < size(); ++band) {
    bands[band] = dot(triangles_[band].weights, &power[triangles_[band].firstBin]);
  }
}

MelFraming::MelFraming(int sampleRate)
    : size(4 * std::lrint(0.046 * sampleRate / 4)),
      hop(size / 4),
      bank(TriangleBank::mel(20, std::min(16000.0, sampleRate / 2.0), size, sampleRate)) {}

std::vector<float> MelPowers::totals() const {
  std::vector<float> sums(frames());
  for (Index i = 0; i < frames(); ++i) {
    sums[i] = std::reduce(frame(i).begin(), frame(i).end());
  }
  return sums;
}

MelPowers melPowers(const Signal& signal) {
  const MelFraming framing(signal.sampleRate);
  const std::vector<float> window = hannWindow(framing.size);
  RealFft fft(framing.size);
  std::vector<float> power(fft.bins().size());
  MelPowers result{std::vector<float>((signal.frames() / framing.hop + 1) * kMelBands)};
  for (Index frame = 0; frame < result.frames(); ++frame) {
    copyPadded(signal.samples, frame * framing.hop - framing.size / 2, fft.samples());
    std::ranges::transform(fft.samples(), window, fft.samples().begin(), std::multiplies());
    fft.forward();
    std::ranges::transform(fft.bins(), power.begin(), [](Complex bin) { return powerOf(bin); });
    framing.bank.apply(power, std::span(result.values).subspan(frame * kMelBands, kMelBands));
  }
  return result;
}

}  // namespace wavematch
