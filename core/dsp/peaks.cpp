#include "core/dsp/peaks.h"

#include <Eigen/Core>

namespace wavematch {
namespace {

constexpr Frames kBlock = 256;

}  // namespace

Extent extentOf(std::span<const float> samples) {
  if (samples.empty()) {
    return {};
  }
  const Eigen::Map<const Eigen::ArrayXf> values(samples.data(), std::ssize(samples));
  return {values.minCoeff(), values.maxCoeff()};
}

PeakedSamples::PeakedSamples(std::vector<float> samples)
    : samples_(std::move(samples)), blocks_(samples_.size() / kBlock) {
  renew(0, std::ssize(samples_));
}

Extent PeakedSamples::extent(Frames begin, Frames end) const {
  begin = std::clamp<Frames>(begin, 0, std::ssize(samples_));
  end = std::clamp<Frames>(end, begin, std::ssize(samples_));
  const Index firstBlock = (begin + kBlock - 1) / kBlock;
  const Index endBlock = end / kBlock;
  if (firstBlock >= endBlock) {
    return extentOf(samples().subspan(begin, end - begin));
  }
  Extent result = extentOf(samples().subspan(begin, firstBlock * kBlock - begin));
  result.include(extentOf(samples().subspan(endBlock * kBlock, end - endBlock * kBlock)));
  for (Index block = firstBlock; block < endBlock; ++block) {
    result.include(blocks_[block]);
  }
  return result;
}

void PeakedSamples::renew(Frames begin, Frames end) {
  for (Index block = begin / kBlock; block < std::ssize(blocks_) && block * kBlock < end; ++block) {
    blocks_[block] = extentOf(samples().subspan(block * kBlock, kBlock));
  }
}

}  // namespace wavematch
