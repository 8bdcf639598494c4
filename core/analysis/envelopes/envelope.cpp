#include "core/analysis/envelopes/envelope.h"

namespace wavematch {

std::vector<float> rectified(std::span<const float> samples) {
  std::vector<float> magnitudes(samples.size());
  std::ranges::transform(samples, magnitudes.begin(), [](float sample) { return std::abs(sample); });
  return magnitudes;
}

std::vector<float> withoutNegatives(std::vector<float> values) {
  std::ranges::transform(values, values.begin(), [](float value) { return value > 0 ? value : 0; });
  return values;
}

std::vector<float> joined(std::span<const float> samples, std::span<const Frames> vertices) {
  std::vector<float> line(samples.size());
  if (vertices.empty()) {
    return line;
  }
  std::fill_n(line.begin(), vertices.front(), samples[vertices.front()]);
  for (std::size_t i = 0; i + 1 < vertices.size(); ++i) {
    const Frames from = vertices[i];
    const float slope =
        (samples[vertices[i + 1]] - samples[from]) / static_cast<float>(vertices[i + 1] - from);
    for (Frames frame = from; frame < vertices[i + 1]; ++frame) {
      line[frame] = samples[from] + slope * static_cast<float>(frame - from);
    }
  }
  std::fill(line.begin() + vertices.back(), line.end(), samples[vertices.back()]);
  return line;
}

std::vector<Frames> localMaxima(std::span<const float> samples) {
  std::vector<Frames> maxima;
  for (Frames i = 1; i + 1 < std::ssize(samples); ++i) {
    if (samples[i] > 0 && samples[i] > samples[i - 1] && samples[i] >= samples[i + 1]) {
      maxima.push_back(i);
    }
  }
  return maxima;
}

}  // namespace wavematch
