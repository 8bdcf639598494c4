#include "core/workflow/instruments/instrument_sources.h"

#include <fmt/format.h>

#include <set>

#include "core/instrument/name_clues.h"
#include "core/io/project/instrument_file.h"
#include "core/io/project/project.h"

namespace wavematch {
namespace {

constexpr int kDeepestSampleFolder = 3;

bool isRecordingName(const Path& path) {
  return std::ranges::any_of(audioExtensions(), [&](std::string_view extension) {
    return hasExtension(path, std::string(".").append(extension));
  });
}

// NOLINTNEXTLINE(misc-no-recursion): `kDeepestSampleFolder` ends it.
void addSourcesIn(const Path& folder, int depth, std::vector<NoteSource>& sources) {
  std::vector<Path> entries;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    if (!entry->path().filename().string().starts_with('.')) {
      entries.push_back(entry->path());
    }
  }
  if (error) {
    throw FileError(folder, error.message());
  }
  std::ranges::sort(entries);
  std::ranges::stable_sort(entries, comesBefore, [](const Path& path) { return path.stem().string(); });
  const std::size_t before = sources.size();
  for (const Path& path : entries) {
    const bool matched = std::filesystem::exists(Path(path).replace_extension(kProjectExtension), error);
    if (!std::filesystem::is_directory(path, error) &&
        (matched ? hasExtension(path, kProjectExtension) : isRecordingName(path))) {
      sources.push_back({path});
    }
  }
  if (sources.size() == before && depth < kDeepestSampleFolder) {
    for (const Path& path : entries) {
      if (std::filesystem::is_directory(path, error)) {
        addSourcesIn(path, depth + 1, sources);
      }
    }
  }
}

/// A release often has the pitch of its note. The word tells nothing where every file has it.
void addSourcesOfFolder(const Path& folder, NoteSources& all) {
  std::vector<NoteSource> found;
  addSourcesIn(folder, 0, found);
  const auto releaseWordsOf = [](const NoteSource& source) {
    return static_cast<int>(cluesInName(source.path.stem().string()).release) +
           static_cast<int>(cluesInName(source.path.parent_path().filename().string()).release);
  };
  const int usual = found.empty() ? 0 : releaseWordsOf(std::ranges::min(found, {}, releaseWordsOf));
  for (const NoteSource& source : found) {
    if (releaseWordsOf(source) > usual) {
      all.releaseSamples.push_back(source.path);
    } else {
      all.sources.push_back(source);
    }
  }
}

void addSourcesOfSfz(const Path& path, NoteSources& all) {
  SfzMapping mapping = loadSfz(path);
  std::ranges::stable_sort(mapping.regions, {}, &SfzRegion::turn);
  for (const SfzRegion& region : mapping.regions) {
    all.sources.push_back({region.sample, region});
  }
  if (mapping.othersLeftOut > 0) {
    all.warnings.push_back(fmt::format(
        "{}: left out {} of its regions, which wait for a release, a switch or a pedal, or have no sample",
        path.string(), mapping.othersLeftOut));
  }
  std::ranges::copy(mapping.otherFiles, std::back_inserter(all.included));
  all.release = mapping.release;
}

}  // namespace

NoteSources noteSourcesOf(const std::vector<Path>& inputs) {
  NoteSources all;
  for (const Path& input : inputs) {
    const std::size_t before = all.sources.size();
    if (std::error_code missing; std::filesystem::is_directory(input, missing)) {
      addSourcesOfFolder(input, all);
    } else if (hasExtension(input, ".sfz")) {
      addSourcesOfSfz(input, all);
    } else {
      requireReadable(input);
      all.sources.push_back({input});
    }
    if (all.sources.size() == before) {
      throw FileError(input, "the folder holds no recordings and no projects");
    }
  }
  return all;
}

bool isSetOfNotes(const Path& path) {
  std::error_code missing;
  return std::filesystem::is_directory(path, missing) || hasExtension(path, ".sfz") || isInstrumentFile(path);
}

}  // namespace wavematch
