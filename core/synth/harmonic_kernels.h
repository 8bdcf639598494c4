#pragma once

#include "core/synth/kernels.h"

/// The inner loops for harmonics whose levels and phases move. The rules of kernels.h hold here too.
namespace wavematch::kernels {

inline constexpr Index kHarmonicsAtOnce = 64;

/// Of the pitch: the stretch under half the sample rate over which a harmonic of the cycle fades out. It is
/// narrow, so that most of the time one wavetable sounds and not two.
inline constexpr double kFadeWidth = 0.005;

/// Neighbouring harmonics at one time.
struct Phasors {
  alignas(64) std::array<float, kHarmonicsAtOnce> real;
  alignas(64) std::array<float, kHarmonicsAtOnce> imaginary;
};

/// Turns `phasors` from levels in nepers and phases in turns, from −½ to ½, into its two parts. Each is
/// multiplied by its `gains`. Returns the sum of the squared levels without those.
float toRectangular(Phasors& phasors, const float* gains);

/// A run of samples over which neighbouring harmonics move in a straight line from one phasor to another.
struct HarmonicRun {
  const Phasors* from;
  const Phasors* to;
  Index lowest;  ///< The number of the first harmonic, from 1.
  Index harmonics;
  const float* shares;  ///< How far along the line each sample is.
  const Cycles* cycles;
  const Hertz* pitches;
  Hertz highestPitch;  ///< No lower than any of them.
  Hertz nyquist;
  Index count;
};

/// At most a block. It sums by Horner's rule, so a harmonic costs no cosine of its own.
void addHarmonicRun(const HarmonicRun& run, float* sum);

}  // namespace wavematch::kernels
