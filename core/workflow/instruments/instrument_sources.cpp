#include "core/workflow/instruments/instrument_sources.h"

#include <fmt/format.h>

#include "core/dsp/text.h"
#include "core/instrument/name_clues.h"
#include "core/io/project/instrument_file.h"
#include "core/system/disk.h"
#include "core/workflow/instruments/folder_sources.h"

namespace wavematch {
namespace {

NoteSource sourceOfSfzNote(const SfzNote& note) {
  return {note.voices.front().path,
          note.voices.size() > 1 ? note.voices : std::vector<SampleVoice>(),
          note,
          note.placement.key,
          note.root.has_value(),
          note.placement.velocities.high};
}

void addSourcesOfSfz(const Path& path, const LibraryChoice& choice, NoteSources& all) {
  const bool mixes = choice.microphone == kAllOfLibrary;
  const SfzMapping mapping = loadSfz(path, {choice.articulation, mixes ? "" : choice.microphone});
  for (const SfzNote& note : mapping.notes) {
    all.sources.push_back(sourceOfSfzNote(note));
  }
  for (const SfzNote& note : mapping.releaseSamples) {
    all.releaseSamples.emplace_back(sourceOfSfzNote(note)).isRelease = true;
  }
  for (const std::string& remark : mapping.remarks) {
    all.warnings.push_back(fmt::format("{}: {}", path.string(), remark));
  }
  if (mapping.articulations.size() > 1) {
    if (choice.articulation == kAllOfLibrary) {
      throw FileError(path,
                      "its key switches cannot be mixed; choose one of " + listed(mapping.articulations));
    }
    std::ranges::copy(mapping.articulations, std::back_inserter(all.articulations));
    std::ranges::remove_copy(mapping.articulations, std::back_inserter(all.articulationsLeftOut),
                             mapping.articulation);
    all.chosen.articulation = mapping.articulation;
  }
  if (mapping.microphones.size() > 1) {
    std::ranges::copy(mapping.microphones, std::back_inserter(all.microphones));
    const std::optional<Index> chosen =
        mixes ? std::nullopt : choiceAmong(mapping.microphones, choice.microphone);
    all.chosen.microphone = chosen ? mapping.microphones[*chosen] : kAllOfLibrary;
  }
  std::ranges::copy(mapping.files, std::back_inserter(all.files));
  std::ranges::copy(mapping.missing, std::back_inserter(all.missing));
  all.release = mapping.release;
  all.bendRange = mapping.bendRange;
}

void requireChoice(const Path& input, std::string_view wanted, std::span<const std::string> names,
                   std::string_view kind) {
  if (!wanted.empty() && wanted != kAllOfLibrary && !choiceAmong(names, wanted)) {
    throw FileError(input, names.empty() ? fmt::format("its names tell of no {} to choose", kind)
                                         : fmt::format("it has no one {} called \"{}\", but {}", kind, wanted,
                                                       listed(names, std::ssize(names))));
  }
}

}  // namespace

NoteSources noteSourcesOf(const std::vector<Path>& inputs, const LibraryChoice& choice) {
  NoteSources all{inputs};
  std::vector<Path> named;
  for (const Path& input : inputs) {
    if (hasExtension(input, ".sfz") && !isFolder(input)) {
      addSourcesOfSfz(input, choice, all);
    } else {
      named.push_back(input);
    }
  }
  if (!named.empty()) {
    addSourcesByName(named, choice, all);
  }
  requireChoice(inputs.front(), choice.articulation, all.articulations, "articulation");
  requireChoice(inputs.front(), choice.microphone, all.microphones, "microphone");
  return all;
}

bool isSetOfNotes(const Path& path) {
  return isFolder(path) || hasExtension(path, ".sfz") || isInstrumentFile(path);
}

}  // namespace wavematch
