#pragma once

#include "core/io/sfz/sfz_reader.h"

namespace wavematch {

/// As a choice: every articulation in one instrument, or the mix of all microphones.
inline constexpr std::string_view kAllOfLibrary = "all";

/// A recording or a project that an instrument is made from.
struct NoteSource {
  Path path;
  std::vector<SampleVoice> mix{};  ///< If it is several recordings that sound together, `path` among them.
  std::optional<SfzNote> mapped{};
  std::optional<int> key{};  ///< As `NameClues` has it, like the next.
  bool namesNote = false;
  std::optional<int> dynamic{};  ///< The louder, the higher.
  bool isRelease = false;
};

/// What is understood of a library before any of it is heard.
struct NoteSources {
  std::vector<Path> inputs{};
  std::vector<NoteSource> sources{};
  std::vector<NoteSource> releaseSamples{};
  std::vector<std::string> articulations{};         ///< That can be chosen. Empty if there is only one.
  std::vector<std::string> articulationsLeftOut{};  ///< Among those.
  std::vector<std::string> microphones{};           ///< That can be chosen.
  LibraryChoice chosen{};
  std::vector<Path> missing{};          ///< Samples that an SFZ file names.
  std::vector<Path> releasesLeftOut{};  ///< Their names tell of other notes than the chosen ones.
  std::vector<std::string> warnings{};  ///< Each names its file.
  std::optional<Seconds> release{};     ///< An SFZ file's, like the next.
  std::optional<double> bendRange{};
  std::vector<std::string> programs{};  ///< The SFZ files that lie in a folder.
  std::vector<Path> files{};            ///< All that belong to the library, also those that are left out.
};

/// Whether it stands for many notes: a folder, an SFZ file or an instrument.
bool isSetOfNotes(const Path& path);

/// The notes of SFZ files, and of recordings and projects, which may lie in folders. Each input gives one
/// articulation, unless another is chosen. Throws FileError, also for a choice that is not there.
NoteSources noteSourcesOf(const std::vector<Path>& inputs, const LibraryChoice& choice = {});

}  // namespace wavematch
