#pragma once

#include "core/dsp/signal.h"

namespace wavematch {

/// The same sound at another rate, with no delay.
Signal resampled(const Signal& signal, int sampleRate);

/// Every `factor`-th sample after a short zero-phase low-pass: quick, for analysis only.
std::vector<float> decimated(std::span<const float> samples, Index factor);

/// The band-limited wave at fractional positions, by a 16-tap windowed sinc. The error is under
/// −60 dB up to 0.35 of the sample rate. Outside the samples lies silence.
void interpolate(std::span<const float> samples, std::span<const double> positions, std::span<float> out);

float interpolate(std::span<const float> samples, double position);

}  // namespace wavematch
