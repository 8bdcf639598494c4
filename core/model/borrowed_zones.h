#pragma once

#include <algorithm>
#include <tuple>

#include "core/model/zones.h"

namespace wavematch {

/// What brings a borrowed zone's notes to the level of the key that borrows them. `levelOf(index)` is a
/// note's.
template <typename LevelOf>
Decibels riseOfBorrowedZone(const Zone& zone, std::span<const Zone> zones, LevelOf levelOf) {
  const auto distanceTo = [&zone](const Zone& other) {
    return std::tuple(other.key != zone.key, other.borrowed, std::abs(other.velocity - zone.velocity));
  };
  return levelOf(std::ranges::min_element(zones, {}, distanceTo)->takes.front()) -
         levelOf(zone.takes.front());
}

}  // namespace wavematch
