#pragma once

#include <span>
#include <vector>

#include "core/dsp/units.h"

namespace wavematch {

/// Mono audio. Full scale is ±1.
struct Signal {
  std::vector<float> samples;
  int sampleRate = 44100;

  Frames frames() const { return std::ssize(samples); }
  Seconds duration() const { return static_cast<double>(frames()) / sampleRate; }
};

float peakOf(std::span<const float> samples);

/// Σ a·b over the length of `a`, accumulated in single precision: for short stretches.
float dot(std::span<const float> a, const float* b);

/// Each sample by its own factor.
void multiply(std::span<float> samples, const float* factors);

/// Σ x², accurate at any length.
double energyOf(std::span<const float> samples);

double rmsOf(std::span<const float> samples);

/// Fills `out` with the samples from `first` on, and with silence where there are none.
void copyPadded(std::span<const float> samples, Frames first, std::span<float> out);

/// `count` frames from `first` on, with silence where the signal has none.
Signal excerpt(const Signal& signal, Frames first, Frames count);
Signal excerpt(const Signal& signal, TimeRange times);

void amplify(std::span<float> samples, double gain);
/// Fades in and out along straight lines.
void fadeEnds(Signal& signal, Seconds in, Seconds out);
/// The first frame within 30 dB of the peak.
Frames onsetFrameOf(std::span<const float> samples);
/// The signal from that frame on.
Signal fromOnset(const Signal& signal);
/// The same onset, but at most `longestLeadIn` before the sound is within 20 dB of its peak: for lining up
/// attacks, whatever breath or noise comes before them.
Frames onsetFrameOf(const Signal& signal, Seconds longestLeadIn);

/// The periodic Hann window.
std::vector<float> hannWindow(Index size);

}  // namespace wavematch
