#pragma once

#include "core/instrument/placing.h"
#include "core/workflow/instruments/instrument_building.h"

namespace wavematch {

/// What came of one source.
struct Harvest {
  std::vector<UnplacedNote> notes{};
  std::vector<std::string> leftOut{};
  std::vector<std::string> warnings{};
  std::vector<Hertz> otherPitches{};  ///< Of its only note, if that is in doubt.
};

UnplacedNote unplacedNoteOf(Note note, std::optional<RecordingLink> link, const Path& file);
/// Throws FileError.
UnplacedNote noteOfProject(const Path& path, Layers layers);

/// Matches each source. A pitch that its root, its name or its neighbours speak against is heard again. Each
/// note has the evidence that came of that. Throws Cancelled.
std::vector<Harvest> harvestAll(std::span<const NoteSource> sources, const BuildOptions& options,
                                Progress& progress);

}  // namespace wavematch
