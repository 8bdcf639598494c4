#include "core/workflow/timbre/searching.h"

#include <map>

#include "core/system/disk.h"

namespace wavematch {
namespace {

constexpr double kMostOfASound = 0.5;

enum class Kinship : std::uint8_t { Other, Inside, Same };

Kinship kinshipOf(TimeRange sound, TimeRange target) {
  const Seconds shared = std::min(sound.end, target.end) - std::max(sound.start, target.start);
  if (sound.empty() || shared > kMostOfASound * target.length()) {
    return Kinship::Same;
  }
  return shared > kMostOfASound * sound.length() ? Kinship::Inside : Kinship::Other;
}

}  // namespace

std::vector<Neighbour> soundsLike(const SearchTarget& target, const Corpus& corpus,
                                  const SearchOptions& options) {
  std::map<Path, bool> isTargetsFile;
  std::vector<Kinship> kinships;
  for (const SoundPlace& place : corpus.items) {
    const auto [file, unseen] = isTargetsFile.try_emplace(place.path);
    if (unseen) {
      file->second = isSameFile(place.path, target.place.path);
    }
    kinships.push_back(file->second ? kinshipOf(place.times, target.place.times) : Kinship::Other);
  }
  const Kinship leftOutFrom =
      std::ranges::count(kinships, Kinship::Other) > 0 ? Kinship::Inside : Kinship::Same;
  std::vector<Neighbour> neighbours = ranked(target.mfcc, corpus.mfccs, options);
  std::erase_if(neighbours,
                [&](const Neighbour& neighbour) { return kinships[neighbour.index] >= leftOutFrom; });
  return neighbours;
}

}  // namespace wavematch
