#include "core/instrument/articulations.h"

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

namespace wavematch {
namespace {

constexpr std::size_t kFewestKeysOfSet = 3;
constexpr double kLeastShareOfUsual = 0.2;  // Of the largest set's samples, to be preferred to it.

struct SampleSet {
  const NameClues* first = nullptr;
  std::vector<Index> samples{};
  std::set<int> keys{};
  std::set<std::filesystem::path> folders{};

  void add(const SampleSet& other) {
    samples.insert(samples.end(), other.samples.begin(), other.samples.end());
    keys.insert(other.keys.begin(), other.keys.end());
    folders.insert(other.folders.begin(), other.folders.end());
  }
};

/// `set` is the smaller.
bool standsApart(const SampleSet& set, const SampleSet& from) {
  if (set.first->articulation != from.first->articulation) {
    return true;
  }
  const bool ownFolder = set.first->folderWords != from.first->folderWords;
  if (set.keys.empty() || from.keys.empty()) {
    // Noises and songs have no key, where the notes do.
    const bool elsewhere = !std::ranges::includes(from.folders, set.folders);
    return ownFolder || (from.first->namesNote && (elsewhere || set.samples.size() > 1));
  }
  // Folders and whole sets may be registers, which do not reach into each other.
  const auto meets = [&](int key) {
    return ownFolder || set.keys.size() >= kFewestKeysOfSet
               ? key >= *from.keys.begin() && key <= *from.keys.rbegin()
               : from.keys.contains(key);
  };
  return 2 * std::ranges::count_if(set.keys, meets) >= std::ssize(set.keys);
}

/// How well the name of a release fits that of a note. Less than 0 if it names another articulation.
std::pair<int, bool> likenessOf(const NameClues& release, const NameClues& note) {
  if (!release.articulation.empty() && release.articulation != note.articulation) {
    return {-1, false};
  }
  int shared = 0;
  std::istringstream words(release.words);
  for (std::string word; words >> word;) {
    shared += (" " + note.words + " ").find(" " + word + " ") != std::string::npos ? 1 : 0;
  }
  return {shared, release.articulation == note.articulation};
}

}  // namespace

std::vector<Articulation> articulationsOf(std::span<const NameClues> clues,
                                          std::span<const std::filesystem::path> paths) {
  std::map<std::pair<std::string, bool>, SampleSet> byWords;
  for (Index i = 0; i < std::ssize(clues); ++i) {
    if (const NameClues& own = clues[i]; !own.release) {
      byWords.try_emplace({own.words, own.namesNote}, SampleSet{&own})
          .first->second.add(
              {&own, {i}, own.key ? std::set{*own.key} : std::set<int>(), {paths[i].parent_path()}});
    }
  }
  std::vector<SampleSet> found(byWords.size());
  std::ranges::transform(byWords, found.begin(), [](const auto& entry) { return entry.second; });
  const auto sizeOf = [](const SampleSet& set) {
    return std::pair(set.first->namesNote, set.samples.size());
  };
  std::ranges::stable_sort(found, std::greater(), sizeOf);
  std::vector<SampleSet> sets;
  std::size_t largest = 0;
  for (const SampleSet& set : found) {
    auto home = std::ranges::find_if(sets, [&](const SampleSet& other) { return !standsApart(set, other); });
    home = home == sets.end() ? sets.insert(home, {set.first}) : home;
    home->add(set);
    largest = std::max(largest, home->samples.size());
  }
  std::ranges::stable_sort(sets, std::greater(), [&](const SampleSet& set) {
    const bool notable = set.samples.size() >= kLeastShareOfUsual * largest;
    return std::tuple(notable, set.first->articulation.empty(), sizeOf(set));
  });
  std::vector<Articulation> all;
  all.reserve(sets.size());
  for (SampleSet& set : sets) {
    std::ranges::sort(set.samples);
    const auto namesakes =
        std::ranges::count_if(set.samples, [&](Index i) { return clues[i].words == set.first->words; });
    const bool motley = all.empty() && 2 * namesakes < std::ssize(set.samples);
    std::string name = set.first->words.empty() || motley ? "main" : set.first->words;
    name +=
        std::ranges::count(all, name, &Articulation::name) > 0 ? " " + std::to_string(all.size() + 1) : "";
    all.push_back({name, std::move(set.samples)});
  }
  return all;
}

std::set<Index> releasesOfSamples(std::span<const NameClues> clues, const std::set<Index>& chosen) {
  std::map<std::pair<std::string, bool>, const NameClues*> kinds;
  for (Index i = 0; i < std::ssize(clues); ++i) {
    if (!clues[i].release) {
      kinds.try_emplace({clues[i].words, chosen.contains(i)}, &clues[i]);
    }
  }
  std::set<Index> releases;
  for (Index i = 0; i < std::ssize(clues); ++i) {
    if (!clues[i].release || kinds.empty()) {
      continue;
    }
    const auto fitOf = [&](const auto& kind) {
      return std::pair(likenessOf(clues[i], *kind.second), kind.first.second);
    };
    if (const auto [likeness, isChosen] = fitOf(*std::ranges::max_element(kinds, {}, fitOf));
        isChosen && likeness.first >= 0) {
      releases.insert(i);
    }
  }
  return releases;
}

}  // namespace wavematch
