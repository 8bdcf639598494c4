#include "core/instrument/levelling.h"

#include <map>

#include "core/dsp/statistics.h"

namespace wavematch {
namespace {

using NotesByKey = std::map<int, std::vector<UnplacedNote*>>;
/// How far each layer typically lies under the loudest, by its highest velocity.
using LayerDepths = std::map<int, Decibels>;

Decibels givenLevelOf(const UnplacedNote& note) {
  return note.traits.level + note.placed.gain;
}

int topVelocityOf(const UnplacedNote& note) {
  return note.placed.placement.velocities.high;
}

/// The level that the loudest layer has or would have, on each key that has a layer of known depth.
std::map<int, Decibels> levelsOfKeys(const NotesByKey& keys, const LayerDepths& depths) {
  std::map<int, Decibels> typical;
  for (const auto& [key, notes] : keys) {
    std::vector<Decibels> levels;
    for (const UnplacedNote* note : notes) {
      if (const auto depth = depths.find(topVelocityOf(*note)); depth != depths.end()) {
        levels.push_back(givenLevelOf(*note) + depth->second);
      }
    }
    if (!levels.empty()) {
      typical[key] = median(std::move(levels));
    }
  }
  return typical;
}

/// The surest first.
enum class LevelFrom : std::uint8_t { SameKey, BothSides, OneSide };

std::pair<LevelFrom, Decibels> levelOnKey(const std::map<int, Decibels>& levels, int key) {
  const auto above = levels.lower_bound(key);
  if (above == levels.end()) {
    return {LevelFrom::OneSide, levels.rbegin()->second};
  }
  if (above->first == key || above == levels.begin()) {
    return {above->first == key ? LevelFrom::SameKey : LevelFrom::OneSide, above->second};
  }
  const auto& [keyBelow, levelBelow] = *std::prev(above);
  const double share = static_cast<double>(key - keyBelow) / (above->first - keyBelow);
  return {LevelFrom::BothSides, std::lerp(levelBelow, above->second, share)};
}

/// Each layer is measured against the louder ones. Where it shares no key with them, the keys around stand
/// in.
LayerDepths depthsOfLayers(std::span<const UnplacedNote> notes, const NotesByKey& keys) {
  std::map<int, std::vector<const UnplacedNote*>, std::greater<>> layers;
  for (const UnplacedNote& note : notes) {
    layers[topVelocityOf(note)].push_back(&note);
  }
  LayerDepths depths;
  for (const auto& [velocity, layer] : layers) {
    if (depths.empty()) {
      depths[velocity] = 0;
      continue;
    }
    const std::map<int, Decibels> levels = levelsOfKeys(keys, depths);
    std::map<LevelFrom, std::vector<Decibels>> gaps;
    for (const UnplacedNote* note : layer) {
      const auto [from, level] = levelOnKey(levels, note->placed.placement.key);
      gaps[from].push_back(level - givenLevelOf(*note));
    }
    depths[velocity] = median(std::move(gaps.begin()->second));
  }
  return depths;
}

}  // namespace

void levelLayers(std::span<UnplacedNote> placed) {
  NotesByKey keys;
  for (UnplacedNote& note : placed) {
    keys[note.placed.placement.key].push_back(&note);
  }
  const LayerDepths depths = depthsOfLayers(placed, keys);
  const std::map<int, Decibels> levels = levelsOfKeys(keys, depths);
  for (UnplacedNote& note : placed) {
    const Decibels gain = note.keepsVelocitiesAndGain()
                              ? note.placed.gain
                              : levels.at(note.placed.placement.key) - note.traits.level;
    note.placed.gain = std::clamp(gain, -kLargestNoteGain, kLargestNoteGain);
  }
}

}  // namespace wavematch
