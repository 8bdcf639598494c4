#pragma once

#include <string_view>

#include "core/analysis/recording.h"
#include "core/timbre/mfcc.h"

/// The classic descriptors of timbre, as Ciglar (2009) surveys them after Jensen (1999).
namespace wavematch {

struct HarmonicDescriptors {
  double brightness = 0;                ///< The mean harmonic number.
  std::array<double, 3> tristimulus{};  ///< The shares of harmonic 1, of 2 to 4, and of the rest.
  double odd = 0;                       ///< Without the fundamental.
  double even = 0;
  double irregularity = 0;
  double smoothness = 0;
};
/// Of levels from the fundamental up. Silence gives zeros.
HarmonicDescriptors harmonicDescriptors(std::span<const double> levels);

struct SpectralDescriptors {
  Hertz centroid = 0;
  Hertz spread = 0;
  double flatness = 0;
  Hertz rolloff = 0;
};
/// Of a power spectrum from 0 to half the sample rate.
SpectralDescriptors spectralDescriptors(std::span<const float> power, Hertz binWidth);
/// The lowest frequency that encloses `share` of the power.
Hertz rolloffOf(std::span<const float> power, Hertz binWidth, double share);

struct TimbreFrame {
  Seconds time = 0;
  double level = 0;  ///< RMS.
  Hertz pitch = 0;
  HarmonicDescriptors harmonic{};
  SpectralDescriptors spectral{};
  double harmonicRatio = 0;  ///< The share of the energy that repeats with the period.
  double flux = 0;  ///< The distance from the last frame's magnitudes, on which a sinusoid is its level.
};

struct Description {
  bool pitched = false;  ///< If not, what rests on harmonics means nothing.
  /// The harmonic descriptors are of each harmonic's highest level; the rest are means, weighted by energy.
  TimbreFrame summary;
  double inharmonicity = 0;  ///< β, where partial k lies at k·f₀·√(1 + β·k²).
  double shimmer = 0;
  double jitter = 0;
  std::vector<TimbreFrame> frames{};  ///< One for each of `mfcc`.
  Mfcc mfcc{};

  /// Above a tenth of the peak level, where descriptors are worth showing.
  std::vector<bool> loudFrames() const;
};
Description describeTimbre(const Recording& recording);

/// One value of a frame, under its name in tables and files.
struct DescriptorField {
  std::string_view name;
  std::string_view title;
  bool needsPitch;
  double (*of)(const TimbreFrame&);
};
std::span<const DescriptorField> descriptorFields();

}  // namespace wavematch
