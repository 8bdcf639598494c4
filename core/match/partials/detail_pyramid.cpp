#include "core/match/partials/detail_pyramid.h"

namespace wavematch {
namespace {

constexpr std::array<float, 5> kBinomial{0.125F, 0.5F, 0.75F, 0.5F, 0.125F};

/// Twice as many samples, by a cubic through four.
std::vector<Complex> doubled(const std::vector<Complex>& coarse, Index count) {
  const auto at = [&](Index i) { return coarse[std::clamp<Index>(i, 0, std::ssize(coarse) - 1)]; };
  std::vector<Complex> fine(count);
  for (Index i = 0; i < count; ++i) {
    const Index half = i / 2;
    fine[i] = i % 2 == 0 ? coarse[half]
                         : 0.5625F * (at(half) + at(half + 1)) - 0.0625F * (at(half - 1) + at(half + 2));
  }
  return fine;
}

}  // namespace

DetailPyramid::DetailPyramid(std::vector<Complex> values, std::vector<float> weights) {
  levels_.push_back({std::move(values), std::move(weights)});
  while (levels_.back().values.size() > 3) {
    Level& fine = levels_.back();
    const Index count = std::ssize(fine.values);
    Level coarse{std::vector<Complex>((count + 1) / 2), std::vector<float>((count + 1) / 2)};
    for (Index i = 0; i < std::ssize(coarse.values); ++i) {
      Complex sum;
      float weight = 1e-30F;
      for (Index at = std::max<Index>(0, 2 * i - 2); at < std::min(count, 2 * i + 3); ++at) {
        const float share = kBinomial[at - 2 * i + 2] * fine.weights[at];
        sum += share * fine.values[at];
        weight += share;
      }
      coarse.values[i] = sum / weight;
      coarse.weights[i] = weight;
    }
    fine.details = doubled(coarse.values, count);
    std::vector<float> sharp(count);
    for (Index i = 0; i < count; ++i) {
      fine.details[i] = fine.values[i] - fine.details[i];
      sharp[i] = fine.weights[i] * powerOf(fine.details[i]);
    }
    fine.energies = sharp;
    for (Index i = 1; i + 1 < count; ++i) {
      fine.energies[i] = (sharp[i - 1] + sharp[i] + sharp[i + 1]) / 3;
    }
    levels_.push_back(std::move(coarse));
  }
}

void DetailPyramid::listEnergies(float least, std::vector<float>& energies) const {
  for (const Level& level : levels_) {
    std::ranges::copy_if(level.energies, std::back_inserter(energies),
                         [least](float energy) { return energy > least; });
  }
}

PartialTrack DetailPyramid::track(std::span<const Seconds> times, float threshold) const {
  return track(times, threshold, {});
}

PartialTrack DetailPyramid::track(std::span<const Seconds> times, float threshold,
                                  std::span<const float> boosts) const {
  const auto boostAt = [boosts](std::size_t sample) { return boosts.empty() ? 1 : boosts[sample]; };
  std::vector<Complex> clean = levels_.back().values;
  // For each sample, the finest level that has detail there.
  std::vector<int> finest(clean.size(), static_cast<int>(levels_.size()) - 1);
  for (int depth = static_cast<int>(levels_.size()) - 2; depth >= 0; --depth) {
    const Level& level = levels_[depth];
    clean = doubled(clean, std::ssize(level.values));
    std::vector<int> finer(clean.size());
    for (std::size_t i = 0; i < clean.size(); ++i) {
      const float energy = boostAt(i << depth) * level.energies[i] / threshold;
      clean[i] += level.details[i] * (1 - 1 / (1 + energy * energy));
      finer[i] = energy > 1 ? depth : finest[i / 2];
    }
    finest = std::move(finer);
  }

  const Level& base = levels_.front();
  PartialTrack track;
  track.closest = (times.back() - times.front()) / (std::ssize(times) - 1);
  for (Index begin = 0, end = 0; begin < std::ssize(times); begin = end) {
    Complex cleanSum;
    Complex rawSum;
    float weight = 0;
    double time = 0;
    // A few targets for each piece of the finest detail that was kept.
    for (int depth = finest[begin];
         end < std::ssize(times) && (end == begin || 2 * (end - begin + 1) <= (Index{1} << depth)); ++end) {
      const float share = boostAt(end) * base.weights[end] + 1e-30F;
      cleanSum += share * clean[end];
      rawSum += share * base.values[end];
      weight += share;
      time += share * (times[end] - times[begin]);
      depth = std::min(depth, finest[std::min(end + 1, std::ssize(times) - 1)]);
    }
    track.times.push_back(times[begin] + time / weight);
    track.weights.push_back(weight);
    track.clean.push_back(cleanSum / weight);
    track.raw.push_back(rawSum / weight);
  }
  return track;
}

}  // namespace wavematch
