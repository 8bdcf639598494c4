#pragma once

#include "core/dsp/progress.h"
#include "core/io/files.h"

namespace wavematch {

/// What `parsePlayable` reads, with the folder of the file that it came from.
struct PlayableText {
  std::string text;
  std::vector<std::string> remarks{};  ///< What a match left out or warned of. Each names its file.
};

/// Whether it is a folder, or a plain file that is neither a project nor an instrument.
bool needsMatching(const Path& path);

/// The bytes of a project or an instrument. A recording, an SFZ file or a folder is first made into an
/// instrument, even if it has no pitch. Throws FileError or Cancelled.
PlayableText playableTextOf(const Path& path, Progress& progress);

/// Saves that text, whose links start from `folder`, as a new file in `into`. It gets `name`, a number if
/// that is taken, and the right extension. Throws FileError, or std::invalid_argument if the text cannot be
/// read.
Path savePlayableCopy(std::string_view text, const Path& folder, const Path& into, const std::string& name);

}  // namespace wavematch
