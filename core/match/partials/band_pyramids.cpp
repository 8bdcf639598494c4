#include "core/match/partials/band_pyramids.h"

#include <mutex>

#include "core/dsp/parallel.h"

namespace wavematch {
namespace {

constexpr double kDetailsPerPoint = 6;         // Pieces of detail that are kept for each point of the budget.
constexpr Index kMostKeptSamples = 3'000'000;  // At some 60 bytes each.

void releaseSamples(Candidate& candidate) {
  candidate.pyramid = {};
  candidate.band.times = std::vector<Seconds>();
}

/// Leaves the first of the two, with the course that they have in common.
void applyTie(std::vector<Candidate>& pair, ChannelTie tie) {
  Candidate& left = pair.front();
  std::vector<Complex> common(left.band.times.size());
  std::ranges::transform(left.pyramid.values(), pair.back().pyramid.values(), common.begin(),
                         [&](Complex a, Complex b) { return tie.commonOf(a, b); });
  left.pyramid =
      DetailPyramid(std::move(common), {left.pyramid.weights().begin(), left.pyramid.weights().end()});
  // Each channel brings its own hiss into the common course.
  left.leastDetail = static_cast<float>(std::norm(tie.left) * left.leastDetail +
                                        std::norm(tie.right) * pair.back().leastDetail);
  left.tie = tie;
  pair.pop_back();
}

}  // namespace

BandPyramids::BandPyramids(CutBands cuts, Index channels, Weigh weigh)
    : cuts_(std::move(cuts)),
      channels_(channels),
      weigh_(std::move(weigh)),
      keeps_(channels * cuts_.samples() <= kMostKeptSamples),
      bands_(cuts_.size()) {}

void BandPyramids::build(Index index) {
  std::vector<Candidate>& candidates = bands_[index];
  candidates.resize(channels_);
  for (Index channel = 0; channel < channels_; ++channel) {
    Candidate& candidate = candidates[channel];
    candidate.band = cuts_.bandOf(index, channel);
    candidate.side = static_cast<Side>(channel);
    std::vector<float> weights = weigh_(candidate);
    candidate.pyramid = DetailPyramid(std::move(candidate.band.values), std::move(weights));
  }
  if (const std::optional<ChannelTie> tie = candidates.front().tie) {
    applyTie(candidates, *tie);
  }
}

void BandPyramids::forEachBand(const std::function<void(std::vector<Candidate>&)>& visit) {
  forEachInParallel(std::ssize(bands_), [&](Index i) {
    if (bands_[i].empty() || !keeps_) {
      build(i);
    }
    visit(bands_[i]);
    if (!keeps_) {
      std::ranges::for_each(bands_[i], releaseSamples);
    }
  });
}

void BandPyramids::tieIfAlike(std::vector<Candidate>& pair, float threshold) {
  if (const auto tie = worthwhileTie(pair.front().pyramid, pair.back().pyramid, threshold)) {
    applyTie(pair, *tie);
  }
}

float BandPyramids::detailThreshold(Index points,
                                    const std::function<void(std::vector<Candidate>&)>& prepare) {
  const Index kept = nearestWhole(kDetailsPerPoint * points);
  std::mutex mutex;
  std::vector<float> largest;
  float threshold = kLeastDetailShare;
  // Whatever the order of the bands, the threshold only rises to where it ends.
  const auto keepLargest = [&](Index most) {
    if (std::ssize(largest) > most) {
      std::ranges::nth_element(largest, largest.begin() + kept, std::greater());
      threshold = largest[kept];
      largest.resize(kept + 1);
    }
  };
  forEachBand([&](std::vector<Candidate>& candidates) {
    prepare(candidates);
    std::unique_lock lock(mutex);
    const float least = threshold;
    lock.unlock();
    std::vector<float> energies;
    for (const Candidate& candidate : candidates) {
      candidate.pyramid.listEnergies(std::max(least, candidate.leastDetail), energies);
    }
    lock.lock();
    largest.insert(largest.end(), energies.begin(), energies.end());
    keepLargest(2 * kept);
  });
  keepLargest(kept);
  return threshold;
}

std::vector<Candidate> BandPyramids::takeCandidates() {
  std::vector<Candidate> all;
  for (std::vector<Candidate>& candidates : bands_) {
    std::ranges::for_each(candidates, releaseSamples);
    std::ranges::move(candidates, std::back_inserter(all));
  }
  bands_.clear();
  return all;
}

}  // namespace wavematch
