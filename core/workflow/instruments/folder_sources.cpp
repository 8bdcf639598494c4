#include "core/workflow/instruments/folder_sources.h"

#include <fmt/format.h>

#include <map>
#include <numbers>
#include <set>

#include "core/dsp/cancellation.h"
#include "core/dsp/text.h"
#include "core/instrument/articulations.h"
#include "core/instrument/name_words.h"
#include "core/io/project/project.h"
#include "core/system/disk.h"

namespace wavematch {
namespace {

constexpr int kDeepestSampleFolder = 4;
constexpr std::size_t kMostLibraryFiles = 100'000;
constexpr std::array<std::string_view, 2> kNamesOfMix{"mix", "sum"};

bool isRecordingName(const Path& path) {
  return std::ranges::any_of(audioExtensions(), [&](std::string_view extension) {
    return hasExtension(path, std::string(".").append(extension));
  });
}

/// The recordings and projects of all inputs.
struct Listing {
  std::vector<Path> paths{};
  std::vector<Index> inputs{};  ///< The one that each came from.
  std::vector<std::string> programs{};
  std::vector<std::string> warnings{};
};

// NOLINTNEXTLINE(misc-no-recursion): `kDeepestSampleFolder` ends it.
void listFolder(const Path& folder, int depth, Listing& listing) {
  std::error_code error;
  std::vector<Path> entries = entriesOf(folder, error);
  std::erase_if(entries, [](const Path& entry) {
    const std::string name = entry.filename().string();
    return name.starts_with('.') || name == "__MACOSX";
  });
  if (error && depth == 0) {
    throw FileError(folder, error.message());
  }
  if (error) {
    listing.warnings.push_back(fmt::format("{}: it is left out. {}", folder.string(), error.message()));
  }
  std::ranges::sort(entries);
  std::ranges::stable_sort(entries, comesBefore, [](const Path& path) { return path.stem().string(); });
  for (const Path& path : entries) {
    throwIfCancelled();
    const bool matched = isPresent(Path(path).replace_extension(kProjectExtension));
    if (isFolder(path)) {
      if (depth < kDeepestSampleFolder) {
        listFolder(path, depth + 1, listing);
      }
    } else if (hasExtension(path, ".sfz")) {
      listing.programs.push_back(path.filename().string());
    } else if (matched ? hasExtension(path, kProjectExtension) : isRecordingName(path)) {
      listing.paths.push_back(path);
    }
  }
  if (listing.paths.size() > kMostLibraryFiles) {
    throw FileError(folder, fmt::format("it holds more than the limit of {} recordings", kMostLibraryFiles));
  }
}

Listing listingOf(const std::vector<Path>& inputs) {
  Listing listing;
  for (Index i = 0; i < std::ssize(inputs); ++i) {
    if (isFolder(inputs[i])) {
      listFolder(inputs[i], 0, listing);
    } else {
      requireReadable(inputs[i]);
      listing.paths.push_back(inputs[i]);
    }
    if (listing.paths.size() == listing.inputs.size()) {
      throw FileError(inputs[i], "the folder holds no recordings and no projects");
    }
    listing.inputs.resize(listing.paths.size(), i);
  }
  return listing;
}

/// An input that has nothing but releases was asked for as it is.
void sortOutReleases(const Listing& listing, std::span<NameClues> clues) {
  std::set<Index> withNotes;
  for (std::size_t i = 0; i < clues.size(); ++i) {
    if (!clues[i].release) {
      withNotes.insert(listing.inputs[i]);
    }
  }
  for (std::size_t i = 0; i < clues.size(); ++i) {
    clues[i].release = clues[i].release && withNotes.contains(listing.inputs[i]);
  }
}

std::set<Index> chooseSamples(const Listing& listing, std::span<const NameClues> clues,
                              std::string_view wanted, NoteSources& all) {
  const std::vector<Articulation> found = articulationsOf(clues, listing.paths);
  std::vector<std::string> names(found.size());
  std::ranges::transform(found, names.begin(), &Articulation::name);
  const std::optional<Index> named = wanted == kAllOfLibrary ? std::nullopt : choiceAmong(names, wanted);
  std::set<Index> samples;
  std::set<Index> served;
  std::vector<std::string> used;
  for (Index i = 0; i < std::ssize(found); ++i) {
    const std::size_t before = served.size();
    for (const Index sample : found[i].samples) {
      served.insert(listing.inputs[sample]);
    }
    const bool chosen = named ? i == *named : wanted == kAllOfLibrary || served.size() > before;
    (chosen ? used : all.articulationsLeftOut).push_back(names[i]);
    if (chosen) {
      samples.insert(found[i].samples.begin(), found[i].samples.end());
    }
  }
  if (found.size() > 1) {
    std::ranges::copy(names, std::back_inserter(all.articulations));
    all.chosen.articulation = used.size() == 1 ? used.front() : kAllOfLibrary;
  }
  if (used.size() > 1) {
    all.warnings.push_back(fmt::format("{}: {} are mixed in one instrument, as takes or dynamics",
                                       listing.paths[*samples.begin()].parent_path().string(), listed(used)));
  }
  return samples;
}

/// Empty for all. A maker's own mix goes before ours.
std::string chooseMicrophone(std::span<const NameClues> clues, const std::set<Index>& samples,
                             std::string_view wanted, NoteSources& all) {
  std::vector<NameClues> own(samples.size());
  std::ranges::transform(samples, own.begin(), [&](Index i) { return clues[i]; });
  const std::vector<std::string> names = microphonesOf(own);
  if (names.size() < 2) {
    return "";
  }
  std::ranges::copy(names, std::back_inserter(all.microphones));
  auto chosen = std::ranges::find_first_of(names, kNamesOfMix);
  if (const std::optional<Index> named = choiceAmong(names, wanted); named || wanted == kAllOfLibrary) {
    chosen = named && wanted != kAllOfLibrary ? names.begin() + *named : names.end();
  }
  all.chosen.microphone = chosen == names.end() ? kAllOfLibrary : *chosen;
  return chosen == names.end() ? "" : *chosen;
}

NoteSource sourceOfPerformance(std::span<const Index> samples, const Listing& listing,
                               std::span<const NameClues> clues) {
  const NameClues& first = clues[samples.front()];
  // Takes that are named so, with no word of dynamics, are all of one.
  const std::optional<int> unnamed = first.take ? std::optional(0) : std::nullopt;
  const std::optional<int> numbered = first.layer ? first.layer : unnamed;
  const std::optional<int> dynamic = first.mark ? first.mark : numbered;
  NoteSource source{.path = listing.paths[samples.front()],
                    .key = first.key,
                    .namesNote = first.namesNote,
                    .dynamic = dynamic,
                    .isRelease = first.release};
  // Projects cannot be added up, so one of them stands for all.
  if (samples.size() == 1 || hasExtension(source.path, kProjectExtension)) {
    return source;
  }
  for (const Index i : samples) {
    const std::optional<Side> side = clues[i].side;
    const double pan = side == Side::Left ? -1 : 1;
    source.mix.push_back({listing.paths[i], side ? 1 / std::numbers::sqrt2 : 1, side ? pan : 0});
  }
  return source;
}

/// One for each performance. An empty `microphone` stands for all.
std::vector<NoteSource> sourcesOfSamples(const std::set<Index>& samples, const std::string& microphone,
                                         const Listing& listing, std::span<const NameClues> clues) {
  std::vector<std::vector<Index>> performances;
  std::map<std::string, std::size_t> latest;
  for (const Index i : samples) {
    const NameClues& own = clues[i];
    if (!microphone.empty() && !own.microphone.empty() && own.microphone != microphone) {
      continue;
    }
    const auto isTwin = [&](Index other) {
      return clues[other].microphone == own.microphone && clues[other].side == own.side;
    };
    const auto known = latest.find(own.performance);
    if (known == latest.end() || std::ranges::any_of(performances[known->second], isTwin)) {
      latest[own.performance] = performances.size();
      performances.emplace_back();
    }
    performances[latest[own.performance]].push_back(i);
  }
  std::vector<NoteSource> sources(performances.size());
  std::ranges::transform(performances, sources.begin(), [&](const std::vector<Index>& performance) {
    return sourceOfPerformance(performance, listing, clues);
  });
  return sources;
}

}  // namespace

void addSourcesByName(const std::vector<Path>& inputs, const LibraryChoice& choice, NoteSources& all) {
  const Listing listing = listingOf(inputs);
  std::ranges::copy(listing.paths, std::back_inserter(all.files));
  std::vector<NameClues> clues = cluesInNames(listing.paths);
  sortOutReleases(listing, clues);
  const std::set<Index> samples = chooseSamples(listing, clues, choice.articulation, all);
  const std::string microphone = chooseMicrophone(clues, samples, choice.microphone, all);
  const std::set<Index> releases = releasesOfSamples(clues, samples);
  for (Index i = 0; i < std::ssize(clues); ++i) {
    if (clues[i].release && !releases.contains(i)) {
      all.releasesLeftOut.push_back(listing.paths[i]);
    }
  }
  std::ranges::move(sourcesOfSamples(samples, microphone, listing, clues), std::back_inserter(all.sources));
  std::ranges::move(sourcesOfSamples(releases, microphone, listing, clues),
                    std::back_inserter(all.releaseSamples));
  all.programs = listing.programs;
  std::ranges::copy(listing.warnings, std::back_inserter(all.warnings));
}

}  // namespace wavematch
