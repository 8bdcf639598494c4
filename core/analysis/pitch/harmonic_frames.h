#pragma once

#include "core/analysis/pitch/pitch_course.h"
#include "core/dsp/fft.h"
#include "core/model/cycle.h"

namespace wavematch {

/// A recording as one set of complex harmonics for every few cycles. Around frame i it is close to
/// Re Σ values(i)[k − 1] · exp(2πi·k·θ(t)), where θ is `clock`. The frames' Hann windows sum to one.
struct HarmonicFrames {
  Curve clock;           ///< θ: cycles elapsed.
  Hertz outerPitch = 0;  ///< The clock's slope beyond its points.
  Index harmonics = 0;
  Index cyclesPerFrame = 1;
  std::vector<Seconds> times;  ///< Where θ is a multiple of `cyclesPerFrame`.
  std::vector<float> powers;   ///< The mean square in each window, harmonic or not.
  std::vector<Complex> matrix;

  Index size() const { return std::ssize(times); }
  Cycles cyclesAt(Index frame) const { return static_cast<double>(frame * cyclesPerFrame); }
  std::span<const Complex> values(Index frame) const {
    return std::span(matrix).subspan(frame * harmonics, harmonics);
  }
};

/// Resamples the signal to a whole number of samples a cycle along `course`, and transforms it.
HarmonicFrames harmonicFrames(const Signal& signal, const PitchCourse& course, Hertz typicalPitch);

/// The cycle around `time`, at its true, fractional length; its phase counts from `time`. Two periods
/// are cross-faded into one, so it closes without a step.
Harmonics cycleAround(const Signal& signal, Seconds time, Hertz pitch);

/// How many harmonics lie under half the sample rate; at least one.
Index harmonicCount(Hertz pitch, int sampleRate);

}  // namespace wavematch
