#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "core/dsp/stft.h"
#include "core/timbre/mfcc.h"
#include "core/timbre/principal_axes.h"

/// What is measured of each 20 ms grain (Bilous 2016).
namespace wavematch {

inline constexpr Seconds kGrainLength = 0.02;

enum class Feature : std::uint8_t {
  Mfcc,
  Binergies,
  LogBinergies,
  XBins,
  Crossings,
  Shape,
  Rolloff,
  HarmonicRatios,
  Rms
};
/// As typed in commands, in that order.
inline constexpr std::array<std::string_view, 9> kFeatureNames{
    "mfcc", "binergies", "log-binergies", "x-bins", "crossings", "shape", "rolloff", "ratios", "rms"};

Frames grainFramesAt(int sampleRate);

/// The fundamental by YIN (de Cheveigné and Kawahara 2002), if the samples hold two periods of one.
std::optional<Hertz> yinPitch(std::span<const float> samples, int sampleRate);

/// Measures grains of one rate. Each thread needs its own.
class GrainMeter {
 public:
  explicit GrainMeter(int sampleRate);

  void take(std::span<const float> grain, std::optional<Hertz> pitch);
  /// The harmonic ratios are empty if the grain has no pitch, or one too high for five harmonics.
  Row measure(Feature feature) const;

 private:
  Row bandsOf(const TriangleBank& bank) const;
  Row binergies() const;
  Row shape() const;
  Row harmonicRatios() const;

  Frames size_;
  Hertz binWidth_;
  PowerAnalyser analyser_;
  TriangleBank melBank_;
  TriangleBank logBank_;
  TriangleBank fineBank_;
  std::span<const float> grain_;
  std::span<const float> power_;
  std::optional<Hertz> pitch_;
};

}  // namespace wavematch
