#include "core/dsp/infrasound.h"

#include "core/dsp/fft.h"
#include "core/dsp/spline.h"

namespace wavematch {
namespace {

// The few low bins are found on a coarse periodic B-spline grid. At this rate its images lie 120 dB down.
constexpr Hertz kGridRate = 32 * kLowestAudible;

/// Calls `visit(cell, samples, firstFraction, step)` for the samples that lie in each cell of the grid.
template <typename Visit>
void forEachCell(std::span<float> samples, Index cells, Visit visit) {
  const Index count = std::ssize(samples);
  const double step = static_cast<double>(cells) / count;
  for (Index cell = 0; cell < cells; ++cell) {
    const Index begin = (cell * count + cells - 1) / cells;
    const Index end = ((cell + 1) * count + cells - 1) / cells;
    visit(cell, samples.subspan(begin, end - begin), static_cast<float>(begin * step - cell),
          static_cast<float>(step));
  }
}

}  // namespace

Signal withoutInfrasound(Signal signal) {
  if (signal.samples.empty()) {
    return signal;
  }
  RealFft fft(powerOfTwoAtLeast(std::max(64.0, kGridRate * signal.duration())));
  const std::span<float> grid = fft.samples();
  const Index mask = fft.size() - 1;

  forEachCell(signal.samples, fft.size(), [&](Index cell, std::span<float> part, float first, float step) {
    float m0 = 0;
    float m1 = 0;
    float m2 = 0;
    float m3 = 0;
    const int count = static_cast<int>(part.size());
#pragma omp simd reduction(+ : m0, m1, m2, m3)
    for (int i = 0; i < count; ++i) {
      const float u = first + step * static_cast<float>(i);
      m0 += part[i];
      m1 += part[i] * u;
      m2 += part[i] * u * u;
      m3 += part[i] * u * u * u;
    }
    grid[(cell - 1) & mask] += (m0 - 3 * m1 + 3 * m2 - m3) / 6;
    grid[cell] += (4 * m0 - 6 * m2 + 3 * m3) / 6;
    grid[(cell + 1) & mask] += (m0 + 3 * m1 + 3 * m2 - 3 * m3) / 6;
    grid[(cell + 2) & mask] += m3 / 6;
  });

  fft.forward();
  for (Index bin = 0; bin < std::ssize(fft.bins()); ++bin) {
    const bool low = static_cast<double>(bin) * signal.sampleRate < kLowestAudible * signal.frames();
    const double scale =
        low ? 1 / (square(bSplineResponse(static_cast<double>(bin) / fft.size())) * signal.frames()) : 0;
    fft.bins()[bin] *= static_cast<float>(scale);
  }
  fft.inverse();

  forEachCell(signal.samples, fft.size(), [&](Index cell, std::span<float> part, float first, float step) {
    const auto c =
        bSplinePowers(grid[(cell - 1) & mask], grid[cell], grid[(cell + 1) & mask], grid[(cell + 2) & mask]);
    const int count = static_cast<int>(part.size());
    for (int i = 0; i < count; ++i) {
      const float u = first + step * static_cast<float>(i);
      part[i] -= c[0] + u * (c[1] + u * (c[2] + u * c[3]));
    }
  });
  return signal;
}

}  // namespace wavematch
