#pragma once

#include "core/dsp/progress.h"
#include "core/instrument/traits.h"
#include "core/model/instrument.h"
#include "core/workflow/instruments/instrument_sources.h"

namespace wavematch {

struct BuildOptions {
  Layers layers = Layers::Full;
  Channel channel = kBothChannels;
  std::optional<Hertz> tuning{};  ///< Of the recordings. By default it is found.
  int jobs = 0;                   ///< Notes at once; 0 is one a core.
  Index cyclePoints = 1;          ///< As in `MatchRequest`.
  bool needsPitch = true;         ///< Otherwise all notes are taken if none has a pitch.
  Seconds shortestScale = 0;      ///< A shorter recording is one sound, however many notes are heard in it.
};

struct BuiltInstrument {
  Instrument instrument{};
  std::vector<Path> files{};            ///< That of each note.
  std::vector<NoteTraits> traits{};     ///< Likewise.
  std::vector<Path> inputs{};           ///< All that was read, also what was left out.
  std::vector<std::string> leftOut{};   ///< Each names a file, and says why.
  std::vector<std::string> warnings{};  ///< Each names its file.
  std::vector<Path> releaseFiles{};     ///< That of each release sample that was added.
};

/// Matches the notes of recordings, folders and SFZ files, takes those of projects as they are, and places
/// them all. A file of many notes gives each of them. Throws FileError if no note comes of it, or Cancelled.
///
/// The notes of `earlier` come first. They and its playing style stay as they are, but make room for a new
/// dynamic. A new instrument ends as it was recorded, unless it is an SFZ file without release samples.
BuiltInstrument buildInstrument(const std::vector<Path>& inputs, const BuildOptions& options,
                                Progress& progress, const Instrument& earlier = {});
/// The same for a library that has been read. What its summary and its warnings say is not said again.
BuiltInstrument instrumentOfSources(const NoteSources& sources, const BuildOptions& options,
                                    Progress& progress, const Instrument& earlier = {});

/// For an export, which was asked for these very projects, and for the `open` note before them. So one that
/// cannot be read throws FileError, and if none has a pitch, all are taken.
BuiltInstrument instrumentOfProjects(const std::vector<Path>& projects,
                                     const std::optional<PlacedNote>& open = std::nullopt);

}  // namespace wavematch
