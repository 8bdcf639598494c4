#include "core/analysis/envelopes/methods.h"

namespace wavematch {
namespace {

std::vector<float> lineOver(std::span<const float> samples, Frames reach) {
  const Frames peak = std::ranges::max_element(samples) - samples.begin();
  const std::vector<float> backward(std::make_reverse_iterator(samples.begin() + peak + 1), samples.rend());
  std::vector<Frames> vertices = lineVertices(backward, 0, reach);
  std::ranges::reverse(vertices);
  std::ranges::transform(vertices, vertices.begin(), [peak](Frames back) { return peak - back; });
  const std::vector<Frames> forward = lineVertices(samples, peak, reach);
  vertices.insert(vertices.end(), forward.begin() + 1, forward.end());
  // Within a reach of each end the walk has nothing left to rest on, and slides down the last period.
  std::erase_if(vertices, [&](Frames vertex) {
    const bool nearEnd = vertex < reach || vertex + reach >= std::ssize(samples);
    const bool crest = vertex > 0 && vertex + 1 < std::ssize(samples) &&
                       samples[vertex] >= std::max(samples[vertex - 1], samples[vertex + 1]);
    return nearEnd && !crest && vertex != peak && samples[vertex] != 0;
  });
  return withoutNegatives(joined(samples, vertices));
}

}  // namespace

std::vector<Frames> lineVertices(std::span<const float> samples, Frames start, Frames reach) {
  // The sample of greatest slope is the next corner of the upper hull of what is within reach, and the
  // hull beyond that corner stays valid. So each sample enters and leaves the hull once.
  const auto liesUnder = [&](Frames from, Frames middle, Frames to) {
    const double base = samples[from];
    return (samples[middle] - base) * (to - from) < (samples[to] - base) * (middle - from);
  };
  std::vector<Frames> hull{start};
  Frames next = start + 1;
  for (Index settled = 1; settled <= std::ssize(hull); ++settled) {
    for (const Frames end = std::min(hull[settled - 1] + reach + 1, std::ssize(samples)); next < end;
         ++next) {
      while (std::ssize(hull) > settled && liesUnder(hull[hull.size() - 2], hull.back(), next)) {
        hull.pop_back();
      }
      hull.push_back(next);
    }
  }
  return hull;
}

Envelope lineEnvelope(const Signal& signal, Seconds reach) {
  const Frames frames = std::max<Frames>(1, nearestWhole(reach * signal.sampleRate));
  return onBothSides(signal.samples,
                     [frames](std::span<const float> samples) { return lineOver(samples, frames); });
}

}  // namespace wavematch
