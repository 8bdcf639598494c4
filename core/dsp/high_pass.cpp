#include "core/dsp/high_pass.h"

#include "core/dsp/fft.h"
#include "core/dsp/spline.h"
#include "core/dsp/wide.h"

// What is to go is found on a coarse B-spline grid, and subtracted.
namespace wavematch {
namespace {

constexpr double kKnotsPerPeriod = 32;  // At the top of the band. The grid's images then lie 120 dB down.
constexpr double kPaddingWidths = 20;   // The filter has rung out after so many times 1 / the band's width.

/// Spreads each cell of `cellFrames` samples over the knots `cell` to `cell` + 3.
WAVEMATCH_WIDE void addToKnots(std::span<const float> samples, int cellFrames, std::span<float> knots) {
  const float step = 1 / static_cast<float>(cellFrames);
  for (Index cell = 0; cell * cellFrames < std::ssize(samples); ++cell) {
    const float* const part = &samples[cell * cellFrames];
    const auto count = static_cast<int>(std::min<Index>(cellFrames, std::ssize(samples) - cell * cellFrames));
    float m0 = 0;
    float m1 = 0;
    float m2 = 0;
    float m3 = 0;
#pragma omp simd reduction(+ : m0, m1, m2, m3)
    for (int i = 0; i < count; ++i) {
      const float u = step * static_cast<float>(i);
      m0 += part[i];
      m1 += part[i] * u;
      m2 += part[i] * u * u;
      m3 += part[i] * u * u * u;
    }
    knots[cell] += (m0 - 3 * m1 + 3 * m2 - m3) / 6;
    knots[cell + 1] += (4 * m0 - 6 * m2 + 3 * m3) / 6;
    knots[cell + 2] += (m0 + 3 * m1 + 3 * m2 - 3 * m3) / 6;
    knots[cell + 3] += m3 / 6;
  }
}

WAVEMATCH_WIDE void subtractSpline(std::span<const float> knots, int cellFrames, std::span<float> samples) {
  const float step = 1 / static_cast<float>(cellFrames);
  for (Index cell = 0; cell * cellFrames < std::ssize(samples); ++cell) {
    float* const part = &samples[cell * cellFrames];
    const auto count = static_cast<int>(std::min<Index>(cellFrames, std::ssize(samples) - cell * cellFrames));
    const auto c = bSplinePowers(knots[cell], knots[cell + 1], knots[cell + 2], knots[cell + 3]);
    for (int i = 0; i < count; ++i) {
      const float u = step * static_cast<float>(i);
      part[i] -= c[0] + u * (c[1] + u * (c[2] + u * c[3]));
    }
  }
}

}  // namespace

Signal highPassed(Signal signal, TransitionBand band) {
  const int cellFrames = std::max(1, static_cast<int>(signal.sampleRate / (kKnotsPerPeriod * band.pass)));
  const Hertz knotRate = static_cast<double>(signal.sampleRate) / cellFrames;
  RealFft fft(
      powerOfTwoAtLeast(4 + knotRate * (signal.duration() + kPaddingWidths / (band.pass - band.stop))));
  vectorised<addToKnots>(signal.samples, cellFrames, fft.samples());
  fft.forward();
  for (Index bin = 0; bin < std::ssize(fft.bins()); ++bin) {
    const double cyclesPerKnot = static_cast<double>(bin) / fft.size();
    const Hertz frequency = cyclesPerKnot * knotRate;
    fft.bins()[bin] *=
        frequency < band.pass
            ? static_cast<float>((1 - band.gainAt(frequency)) /
                                 (square(bSplineResponse(cyclesPerKnot)) * cellFrames * fft.size()))
            : 0;
  }
  fft.inverse();
  vectorised<subtractSpline>(fft.samples(), cellFrames, signal.samples);
  return signal;
}

}  // namespace wavematch
