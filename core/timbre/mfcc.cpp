#include "core/timbre/mfcc.h"

#include "core/dsp/resample.h"
#include "core/dsp/stft.h"

namespace wavematch {
namespace {

constexpr float kLogFloor = 1e-12F;

const std::array<Cepstrum, kMelBands>& cosineRows() {
  static const auto rows = [] {
    std::array<Cepstrum, kMelBands> table{};
    for (Index q = 0; q < kMelBands; ++q) {
      for (Index m = 0; m < kMelBands; ++m) {
        table[q][m] = static_cast<float>(std::sqrt((q == 0 ? 1.0 : 2.0) / kMelBands) *
                                         std::cos(kPi * q * (m + 0.5) / kMelBands));
      }
    }
    return table;
  }();
  return rows;
}

}  // namespace

Cepstrum cosineTransform(const Cepstrum& logBands) {
  Cepstrum cepstrum{};
  std::ranges::transform(cosineRows(), cepstrum.begin(),
                         [&](const Cepstrum& row) { return dot(row, logBands.data()); });
  return cepstrum;
}

Cepstrum inverseCosineTransform(const Cepstrum& cepstrum) {
  Cepstrum logBands{};
  for (Index q = 0; q < kMelBands; ++q) {
    std::ranges::transform(cosineRows()[q], logBands, logBands.begin(),
                           [&](float cosine, float sum) { return sum + cepstrum[q] * cosine; });
  }
  return logBands;
}

Cepstrum cepstrumOf(std::span<const float> power, const TriangleBank& bank) {
  Cepstrum bands{};
  bank.apply(power, bands);
  for (Index m = 0; m < kMelBands; ++m) {
    bands[m] = std::log(
        std::max(kLogFloor, bands[m] * static_cast<float>(2 / (bank.edges()[m + 2] - bank.edges()[m]))));
  }
  return cosineTransform(bands);
}

const TriangleBank& mfccBank() {
  static const TriangleBank bank = TriangleBank::mel(10, 16000, kMfccFrame, kMfccRate);
  return bank;
}

Mfcc mfccOf(const Signal& signal, Index hop) {
  const Signal sound = resampled(signal, kMfccRate);
  Mfcc mfcc{std::vector<Cepstrum>(std::max<Frames>(0, sound.frames() - kMfccFrame) / hop + 1),
            sound.frames()};
  PowerAnalyser analyser(kMfccFrame);
  for (Index t = 0; t < mfcc.size(); ++t) {
    mfcc.frames[t] = cepstrumOf(analyser.at(sound.samples, t * hop), mfccBank());
  }
  return mfcc;
}

Mfcc mfccOfNote(const Signal& signal) {
  return mfccOf(fromOnset(signal));
}

}  // namespace wavematch
