#include "core/model/zones.h"

#include <map>
#include <optional>

namespace wavematch {
namespace {

constexpr int kFarthestLender = 7;  // Semitones.

/// The zones of one key, by their velocity.
using ZonesOfKey = std::map<int, Zone>;
using KeyLayers = std::map<int, ZonesOfKey>;

bool shareADynamic(const ZonesOfKey& some, const ZonesOfKey& others) {
  return std::ranges::any_of(others, [&some](const auto& other) {
    return some.lower_bound(other.second.velocities.low) != some.upper_bound(other.second.velocities.high);
  });
}

/// The next layer beyond `outermost`, if a key nearby has one. `way` is 1 for a louder one, or -1.
std::optional<Zone> borrowedBeyond(const Zone& outermost, int way, const KeyLayers& keys) {
  const auto distanceTo = [&](const Zone& zone) {
    return std::pair(std::abs(zone.key - outermost.key), way * zone.velocity);
  };
  const VelocityRange open = way > 0 ? VelocityRange{outermost.velocities.high + 1, kHighestVelocity}
                                     : VelocityRange{1, outermost.velocities.low - 1};
  std::optional<Zone> nearest;
  for (auto lender = keys.lower_bound(outermost.key - kFarthestLender);
       lender != keys.upper_bound(outermost.key + kFarthestLender); ++lender) {
    // A key that merely lacks a note is better served by its own next dynamic than by another key.
    if (shareADynamic(keys.at(outermost.key), lender->second)) {
      continue;
    }
    for (const auto& [centre, zone] : lender->second) {
      const auto [low, high] = zone.velocities;
      // One that reaches over the middle of the outermost is the same dynamic, with other edges.
      const bool beyond = way > 0 ? low > outermost.velocity : high < outermost.velocity;
      const VelocityRange lent{std::max(low, open.low), std::min(high, open.high)};
      if (beyond && lent.low <= lent.high && (!nearest || distanceTo(zone) < distanceTo(*nearest))) {
        nearest = zone;
        nearest->velocities = lent;
      }
    }
  }
  if (nearest) {
    nearest->key = outermost.key;
    nearest->velocity = nearest->velocities.centre();
    nearest->borrowed = true;
  }
  return nearest;
}

std::vector<Zone> layersOfKey(int key, const KeyLayers& keys) {
  std::vector<Zone> layers;
  VelocityRange covered{kHighestVelocity, 1};
  for (const auto& [centre, zone] : keys.at(key)) {
    layers.push_back(zone);
    covered = {std::min(covered.low, zone.velocities.low), std::max(covered.high, zone.velocities.high)};
  }
  while (const std::optional<Zone> softer =
             covered.low > 1 ? borrowedBeyond(layers.front(), -1, keys) : std::nullopt) {
    layers.insert(layers.begin(), *softer);
  }
  while (const std::optional<Zone> louder =
             covered.high < kHighestVelocity ? borrowedBeyond(layers.back(), 1, keys) : std::nullopt) {
    layers.push_back(*louder);
  }
  return layers;
}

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
  KeyLayers keys;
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
    std::vector<Zone> layers = layersOfKey(entry->first, keys);
    shareVelocities(layers);
    for (Zone& zone : layers) {
      zone.lowKey = lowKey;
      zone.highKey = highKey;
      zones.push_back(std::move(zone));
    }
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
