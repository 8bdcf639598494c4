#include "core/model/edits/partial_keys.h"

#include <algorithm>
#include <iterator>
#include <map>

#include "core/model/cycle_course.h"
#include "core/model/part_layout.h"
#include "core/model/stereo.h"

namespace wavematch {

std::vector<PartialKey> partialKeysOf(const Note& note) {
  std::vector<PartialKey> keys;
  keys.reserve(PartLayout(note).partials());
  std::map<int, Index> counts;
  for (const Overtone& overtone : note.overtones) {
    keys.push_back({overtone.harmonic, counts[overtone.harmonic]++});
  }
  for (Index i = 0; i < std::ssize(note.resonances); ++i) {
    keys.push_back({0, i});
  }
  return keys;
}

std::optional<PartialId> partialWithKey(const Note& note, PartialKey key) {
  if (key.harmonic == 0) {
    return key.index < std::ssize(note.resonances) ? std::optional(PartialId{true, key.index}) : std::nullopt;
  }
  for (Index i = 0, seen = 0; i < std::ssize(note.overtones); ++i) {
    if (note.overtones[i].harmonic == key.harmonic && seen++ == key.index) {
      return PartialId{false, i};
    }
  }
  return std::nullopt;
}

Note withPartialsListed(Note note, const PartialKeys& keys) {
  std::vector<int> numbers;
  for (const PartialKey key : keys) {
    if (key.harmonic > 0 && key.index == 0 && !partialWithKey(note, key)) {
      numbers.push_back(key.harmonic);
    }
  }
  if (numbers.empty()) {
    return note;
  }
  return withEachSide(std::move(note), [&](Note channel, Side) {
    std::ranges::move(harmonicsAsOvertones(channel, numbers), std::back_inserter(channel.overtones));
    std::ranges::stable_sort(channel.overtones, {}, &Overtone::harmonic);
    return channel;
  });
}

}  // namespace wavematch
