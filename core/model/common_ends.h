#pragma once

#include <algorithm>
#include <span>
#include <utility>

#include "core/dsp/units.h"

namespace wavematch {

/// How many points two lists share at their start, and how many of the rest at their end.
template <typename Item>
std::pair<Index, Index> commonEndsOf(std::span<const Item> one, std::span<const Item> other) {
  const Index leading = std::ranges::mismatch(one, other).in1 - one.begin();
  const auto last =
      std::ranges::mismatch(one.rbegin(), one.rend() - leading, other.rbegin(), other.rend() - leading);
  return {leading, last.in1 - one.rbegin()};
}

}  // namespace wavematch
