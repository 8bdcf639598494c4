#pragma once

#include <array>

#include "core/analysis/measures/mel_bands.h"

/// Mel-frequency cepstral coefficients over time, as Ciglar (2009) takes them.
namespace wavematch {

inline constexpr int kMfccRate = 44100;
inline constexpr Index kMfccFrame = 2048;
inline constexpr Index kMfccHop = 512;

/// 40 coefficients, of which the first is the level; or the logarithms of 40 bands.
using Cepstrum = std::array<float, kMelBands>;

/// The orthonormal DCT-II, and its inverse.
Cepstrum cosineTransform(const Cepstrum& logBands);
Cepstrum inverseCosineTransform(const Cepstrum& cepstrum);

/// The cepstrum of a power spectrum under 40 triangles, each scaled to an area of one hertz.
Cepstrum cepstrumOf(std::span<const float> power, const TriangleBank& bank);

struct Mfcc {
  std::vector<Cepstrum> frames;
  Frames length = 0;  ///< Of the sound, at `kMfccRate`.

  Index size() const { return std::ssize(frames); }
  static Seconds timeOf(Index frame) { return (frame * kMfccHop + kMfccFrame / 2.0) / kMfccRate; }
};

/// From 10 Hz to 16 kHz.
const TriangleBank& mfccBank();
/// Any rate is converted first. There is always a frame.
Mfcc mfccOf(const Signal& signal, Index hop = kMfccHop);
/// From its onset on.
Mfcc mfccOfNote(const Signal& signal);

}  // namespace wavematch
