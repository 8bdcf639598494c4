#include "core/instrument/levelling.h"

#include <map>

#include "core/dsp/statistics.h"

namespace wavematch {
namespace {

using NotesByKey = std::map<int, std::vector<UnplacedNote*>>;

Decibels givenLevelOf(const UnplacedNote& note) {
  return note.traits.level + note.placed.gain;
}

/// How far each layer typically lies under the loudest of its key, by its highest velocity.
std::map<int, Decibels> depthsOfLayers(const NotesByKey& keys) {
  std::map<int, std::vector<Decibels>> depths;
  for (const auto& [key, notes] : keys) {
    for (const UnplacedNote* top : notes) {
      for (const UnplacedNote* note : notes) {
        if (top->placed.placement.velocities.high == kHighestVelocity) {
          depths[note->placed.placement.velocities.high].push_back(givenLevelOf(*top) - givenLevelOf(*note));
        }
      }
    }
  }
  std::map<int, Decibels> typical;
  for (auto& [velocity, all] : depths) {
    typical[velocity] = median(std::move(all));
  }
  return typical;
}

}  // namespace

void levelLayers(std::span<UnplacedNote> placed) {
  NotesByKey keys;
  for (UnplacedNote& note : placed) {
    keys[note.placed.placement.key].push_back(&note);
  }
  std::map<int, Decibels> depths = depthsOfLayers(keys);
  for (const auto& [key, notes] : keys) {
    std::vector<Decibels> levels;
    for (const UnplacedNote* note : notes) {
      levels.push_back(givenLevelOf(*note) + depths[note->placed.placement.velocities.high]);
    }
    const Decibels level = median(std::move(levels));
    for (UnplacedNote* note : notes) {
      note->placed.gain = std::clamp(level - note->traits.level, -kLargestNoteGain, kLargestNoteGain);
    }
  }
}

}  // namespace wavematch
