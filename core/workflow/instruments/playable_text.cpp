#include "core/workflow/instruments/playable_text.h"

#include <fmt/format.h>

#include "core/dsp/cancellation.h"

#include "core/io/project/instrument_file.h"
#include "core/io/project/instrument_packing.h"
#include "core/io/project/project.h"
#include "core/system/disk.h"
#include "core/system/disk_changes.h"
#include "core/workflow/instruments/instrument_building.h"
#include "core/workflow/instruments/playing.h"

namespace wavematch {
namespace {

constexpr Seconds kLongestOneShot = 2;  // A drum may seem to strike twice, and no scale is so short.

Path unusedPathIn(const Path& folder, const std::string& name, std::string_view extension) {
  Path path = folder / fmt::format("{}{}", name, extension);
  for (int number = 2; isNameTaken(path); ++number) {
    path = folder / fmt::format("{} {}{}", name, number, extension);
  }
  return path;
}

}  // namespace

bool needsMatching(const Path& path) {
  return isFolder(path) || (isOrdinaryFile(path) && !isProjectFile(path) && !isInstrumentFile(path));
}

PlayableText playableTextOf(const Path& path, Progress& progress) {
  if (!needsMatching(path)) {
    return {readPlayableText(path)};
  }
  const CancellationScope scope(&progress);
  BuiltInstrument built =
      buildInstrument({path}, {.needsPitch = false, .shortestScale = kLongestOneShot}, progress);
  if (const std::size_t count = built.instrument.notes.size(); count > 1 && !isSetOfNotes(path)) {
    built.leftOut.insert(
        built.leftOut.begin(),
        fmt::format("{}: it was cut into {} notes, each on the key of its pitch", path.string(), count));
  }
  std::ranges::move(built.warnings, std::back_inserter(built.leftOut));
  return {packInstrument(built.instrument, path.parent_path()), std::move(built.leftOut)};
}

Path savePlayableCopy(std::string_view text, const Path& folder, const Path& into, const std::string& name) {
  const Playable playable = parsePlayable(text, folder);
  makeFolder(into);
  Path path = unusedPathIn(into, obstacleToName(into / name) ? "Sound" : name,
                           playable.isProject ? kProjectExtension : kInstrumentExtension);
  const PlacedNote& first = playable.instrument.notes.front();
  playable.isProject ? saveProject(path, {*first.note, first.recording})
                     : saveInstrument(path, playable.instrument);
  return path;
}

}  // namespace wavematch
