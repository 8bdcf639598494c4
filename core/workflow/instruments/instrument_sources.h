#pragma once

#include "core/io/sfz/sfz_reader.h"

namespace wavematch {

/// A recording or a project that an instrument is made from.
struct NoteSource {
  Path path;
  std::optional<SfzRegion> region{};
};

struct NoteSources {
  std::vector<NoteSource> sources{};
  std::vector<Path> releaseSamples{};   ///< Left out of a folder because of their names.
  std::vector<std::string> warnings{};  ///< Each names its file.
  std::optional<Seconds> release{};     ///< An SFZ file's.
  std::vector<Path> included{};         ///< By SFZ files, with the samples of the regions that are left out.
};

/// Whether it stands for many notes: a folder, an SFZ file or an instrument.
bool isSetOfNotes(const Path& path);

/// The files as given, with each SFZ file replaced by its regions, and each folder by its recordings and
/// projects. A project stands for the recording of its name beside it. A folder that has neither is searched
/// further down. Throws FileError.
NoteSources noteSourcesOf(const std::vector<Path>& inputs);

}  // namespace wavematch
