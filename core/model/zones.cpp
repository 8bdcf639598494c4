#include "core/model/zones.h"

#include <map>

namespace wavematch {
namespace {

void shareVelocities(std::span<Zone> layers) {
  for (std::size_t i = 1; i < layers.size(); ++i) {
    Zone& softer = layers[i - 1];
    Zone& louder = layers[i];
    // Each layer keeps at least one velocity.
    const int latest = kHighestVelocity - static_cast<int>(layers.size() - i);
    const int lowest = i == 1 ? 1 : softer.velocities.low;
    softer.velocities.high =
        std::min(latest, std::max(lowest, (softer.velocities.high + louder.velocities.low) / 2));
    louder.velocities.low = softer.velocities.high + 1;
  }
  layers.front().velocities.low = 1;
  layers.back().velocities.high = kHighestVelocity;
}

}  // namespace

VelocityRange evenLayer(Index layer, Index count) {
  const auto topOf = [count](Index layers) {
    return static_cast<int>(std::lround(static_cast<double>(kHighestVelocity * layers) / count));
  };
  const int low = std::min(topOf(layer) + 1, kHighestVelocity);
  return {low, std::max(low, topOf(layer + 1))};
}

std::vector<Zone> zonesOf(std::span<const Placement> placements) {
  std::map<int, std::map<int, Zone>> keys;
  for (Index i = 0; i < std::ssize(placements); ++i) {
    const auto& [key, velocities] = placements[i];
    const Zone first{.key = key, .velocity = velocities.centre(), .velocities = velocities};
    keys[key].try_emplace(static_cast<int>(first.velocity), first).first->second.takes.push_back(i);
  }
  std::vector<Zone> zones;
  int lowKey = 0;
  for (auto entry = keys.begin(); entry != keys.end(); ++entry) {
    const int highKey =
        std::next(entry) == keys.end() ? kHighestKey : (entry->first + std::next(entry)->first) / 2;
    for (auto& [centre, zone] : entry->second) {
      zone.lowKey = lowKey;
      zone.highKey = highKey;
      zones.push_back(std::move(zone));
    }
    shareVelocities(std::span(zones).last(entry->second.size()));
    lowKey = highKey + 1;
  }
  return zones;
}

int layerOf(VelocityRange velocities, std::span<const Placement> placements) {
  int layer = 1;
  for (int ceiling = velocities.low;; ++layer) {
    int next = 0;
    for (const Placement& other : placements) {
      next = std::max(next, other.velocities.high < ceiling ? other.velocities.low : 0);
    }
    if (next == 0) {
      return layer;
    }
    ceiling = next;
  }
}

}  // namespace wavematch
