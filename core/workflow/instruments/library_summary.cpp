#include "core/workflow/instruments/library_summary.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "core/dsp/text.h"

namespace wavematch {
namespace {

constexpr Index kMostProgramsNamed = 2;

std::string inQuotes(const std::string& name) {
  return '"' + name + '"';
}

/// Such as "4", or "3 to 4".
std::string spanOfCounts(const std::set<Index>& counts, std::string_view noun) {
  return (counts.size() > 1 ? fmt::format("{} to ", *counts.begin()) : "") + counted(*counts.rbegin(), noun);
}

std::string mapSummaryOf(std::span<const NoteSource> sources) {
  std::map<int, std::map<std::optional<int>, Index>> keys;
  Index told = 0;
  for (const NoteSource& source : sources) {
    if (source.key) {
      ++keys[*source.key][source.dynamic];
      ++told;
    }
  }
  if (2 * told <= std::ssize(sources)) {
    return fmt::format("{}, to be placed by ear.", counted(std::ssize(sources), "recording"));
  }
  std::set<Index> dynamics;
  std::set<Index> takes;
  bool byEar = false;
  for (const auto& [key, layers] : keys) {
    dynamics.insert(std::ssize(layers));
    for (const auto& [dynamic, count] : layers) {
      takes.insert(count);
      byEar = byEar || (!dynamic && count > 1);
    }
  }
  const std::string all =
      fmt::format("{} on {}", counted(std::ssize(sources), "note"), counted(std::ssize(keys), "key"));
  return byEar ? all + ". Dynamics and takes will be told apart by ear."
               : fmt::format("{}, each key with {} and {}.", all, spanOfCounts(dynamics, "dynamic"),
                             spanOfCounts(takes, "take"));
}

}  // namespace

std::vector<Path> filesOf(const NoteSource& source) {
  std::vector<Path> files(std::max<std::size_t>(1, source.mix.size()), source.path);
  std::ranges::transform(source.mix, files.begin(), &SampleVoice::path);
  return files;
}

std::vector<SourceRow> rowsOf(const NoteSources& sources) {
  std::map<std::optional<int>, std::map<std::optional<int>, std::vector<const NoteSource*>>> keys;
  for (const NoteSource& source : sources.sources) {
    keys[source.key][source.dynamic].push_back(&source);
  }
  std::vector<SourceRow> rows;
  rows.reserve(sources.sources.size());
  for (const auto& [key, layers] : keys) {
    Index rank = 0;
    for (const auto& [dynamic, takes] : layers) {
      ++rank;
      const bool told = key && (dynamic || (takes.size() == 1 && layers.size() == 1));
      for (Index take = 0; take < std::ssize(takes); ++take) {
        const NoteSource& source = *takes[take];
        SourceRow& row = rows.emplace_back(SourceRow{.key = source.namesNote ? key : std::nullopt});
        if (told) {
          row.dynamic = rank;
          row.take = take + 1;
        }
        row.files = filesOf(source);
      }
    }
  }
  return rows;
}

std::vector<std::string> summaryOf(const NoteSources& sources) {
  std::vector<std::string> lines{mapSummaryOf(sources.sources)};
  if (!sources.articulationsLeftOut.empty()) {
    std::vector<std::string> others(sources.articulationsLeftOut.size());
    std::ranges::transform(sources.articulationsLeftOut, others.begin(), inQuotes);
    const std::string& held = sources.chosen.articulation;
    lines.push_back(fmt::format("It holds {}, and leaves out {}.",
                                held == kAllOfLibrary ? "several articulations" : inQuotes(held),
                                listed(others)));
  }
  const auto mixes =
      std::ranges::count_if(sources.sources, [](const NoteSource& source) { return !source.mix.empty(); });
  if (sources.chosen.microphone == kAllOfLibrary && mixes > 0) {
    lines.push_back(fmt::format("It mixes the microphones {}.", listed(sources.microphones)));
  } else if (!sources.microphones.empty() && sources.chosen.microphone != kAllOfLibrary) {
    lines.push_back(fmt::format("Of the microphones {}, it takes {}.", listed(sources.microphones),
                                sources.chosen.microphone));
  } else if (mixes > 0) {
    lines.push_back(fmt::format("In {}, it mixes files that sound together.", counted(mixes, "note")));
  }
  if (!sources.releaseSamples.empty()) {
    lines.push_back(fmt::format("It has {}.", counted(std::ssize(sources.releaseSamples), "release sample")));
  }
  if (!sources.releasesLeftOut.empty()) {
    lines.push_back(fmt::format("It leaves out {} of other notes.",
                                counted(std::ssize(sources.releasesLeftOut), "release sample")));
  }
  if (!sources.missing.empty()) {
    lines.push_back(fmt::format("It lacks {}, such as {}.", counted(std::ssize(sources.missing), "sample"),
                                sources.missing.front().filename().string()));
  }
  if (!sources.programs.empty()) {
    lines.push_back(fmt::format("An SFZ file tells more than names do. This folder has {}.",
                                listed(sources.programs, kMostProgramsNamed)));
  }
  return lines;
}

}  // namespace wavematch
