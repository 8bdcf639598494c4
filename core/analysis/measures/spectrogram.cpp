#include "core/analysis/measures/spectrogram.h"

#include "core/dsp/fft.h"

namespace wavematch {

std::vector<float> spectrogram(const Signal& signal, const SpectrogramGrid& grid) {
  const std::vector<float> window =
      hannWindow(std::max<Index>(8, nearestWhole(grid.window * signal.sampleRate)));
  RealFft fft(powerOfTwoAtLeast(2.0 * window.size()));
  std::vector<float> power(fft.bins().size());
  std::vector<Index> edges;
  for (Index row = 0; row <= grid.rows; ++row) {
    const Hertz frequency = grid.low * std::pow(grid.high / grid.low, static_cast<double>(row) / grid.rows);
    edges.push_back(
        std::min<Index>(nearestWhole(frequency * fft.size() / signal.sampleRate), fft.size() / 2));
  }
  std::vector<float> levels;
  for (Index column = 0; column < grid.columns; ++column) {
    const Seconds time = std::lerp(grid.times.start, grid.times.end, (column + 0.5) / grid.columns);
    const std::span<float> frame = fft.samples().first(window.size());
    copyPadded(signal.samples, nearestWhole(time * signal.sampleRate) - std::ssize(window) / 2, frame);
    multiply(frame, window.data());
    fft.forward();
    fft.powers(power);
    for (Index row = 0; row < grid.rows; ++row) {
      const float strongest =
          peakOf(std::span(power).subspan(edges[row], std::max<Index>(1, edges[row + 1] - edges[row])));
      levels.push_back(4 * std::sqrt(strongest) / static_cast<float>(window.size()));
    }
  }
  return levels;
}

}  // namespace wavematch
