#include "core/analysis/measures/mel_bands.h"

#include <Eigen/Core>
#include <numeric>

#include "core/dsp/batch_fft.h"
#include "core/dsp/cancellation.h"
#include "core/dsp/parallel.h"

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
    const Triangle& triangle = triangles_[band];
    const Index count = std::ssize(triangle.weights);
    bands[band] = Eigen::VectorXf::Map(triangle.weights.data(), count)
                      .dot(Eigen::VectorXf::Map(&power[triangle.firstBin], count));
  }
}

MelFraming::MelFraming(int sampleRate)
    : size(4 * nearestWhole(0.046 * sampleRate / 4)),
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
  std::vector<Index> frames(signal.frames() / framing.hop + 1);
  std::iota(frames.begin(), frames.end(), 0);
  return melPowersAt(frames, framing,
                     [&](Frames first, std::span<float> out) { copyPadded(signal.samples, first, out); });
}

void prepareMelPowers(int sampleRate) {
  const BatchFft planned(MelFraming(sampleRate).size);
}

MelPowers melPowersAt(std::span<const Index> frames, const MelFraming& framing,
                      const MelAnalyser::Read& read) {
  constexpr Index kMostParts = 8;
  const Index count = std::ssize(frames);
  const Index parts = std::clamp<Index>(count / (6 * BatchFft::kFrames), 1, kMostParts);
  const std::vector<float> window = hannWindow(framing.size);
  MelPowers result{std::vector<float>(count * kMelBands)};
  forEachInParallel(parts, [&](Index part) {
    BatchFft fft(framing.size);
    std::vector<float> samples(framing.size);
    std::vector<float> power(framing.size / 2 + 1);
    const Index end = count * (part + 1) / parts;
    for (Index first = count * part / parts; first < end; first += BatchFft::kFrames) {
      throwIfCancelled();
      const Index batch = std::min(BatchFft::kFrames, end - first);
      for (Index i = 0; i < batch; ++i) {
        read(frames[first + i] * framing.hop - framing.size / 2, samples);
        fft.load(i, samples, window);
      }
      fft.transform();
      for (Index i = 0; i < batch; ++i) {
        fft.powers(i, power);
        framing.bank.apply(power, std::span(result.values).subspan((first + i) * kMelBands, kMelBands));
      }
    }
  });
  return result;
}

}  // namespace wavematch
