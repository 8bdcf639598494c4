#pragma once

#include <random>
#include <vector>

namespace wavematch {

/// The same order on every machine, which std::shuffle does not promise.
template <typename Item>
void shuffle(std::vector<Item>& items, std::mt19937& random) {
  for (std::size_t left = items.size(); left > 1; --left) {
    std::swap(items[left - 1], items[random() % left]);
  }
}

}  // namespace wavematch
