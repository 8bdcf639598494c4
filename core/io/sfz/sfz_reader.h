#pragma once

#include "core/io/files.h"
#include "core/model/note.h"
#include "core/model/zones.h"

namespace wavematch {

/// A region of an SFZ file, with all that it inherits.
struct SfzRegion {
  Path sample;
  Placement placement{};  ///< Its key is that at which the sample plays nearest to its own speed.
  Decibels volume = 0;
  int turn = 0;  ///< Among its takes.
  Frames offset = 0;
  std::optional<Frames> end{};  ///< The frame after the last.
  std::optional<bool> loops{};  ///< Unless it is left to the sample.
  Frames loopStart = 0;
  Frames loopEnd = 0;  ///< The frame after the loop; 0 if it is left to the sample.

  bool operator==(const SfzRegion&) const = default;
};

struct SfzMapping {
  /// Those that a key plays when it is pressed, with no switch or pedal set.
  std::vector<SfzRegion> regions{};
  Index othersLeftOut = 0;
  std::optional<Seconds> release{};
  std::vector<Path>
      otherFiles{};  ///< Those that it includes, and the samples of the regions that are left out.
};

/// The text of a file that `#include` names. It throws if it cannot give it.
using SfzInclude = std::function<std::string(const Path&)>;

/// The samples' paths are as the text has them. Throws std::invalid_argument, which names the line.
SfzMapping parseSfz(std::string_view text, const SfzInclude& include);

/// The samples' paths are usable as they stand, also where the file has them in another case. Throws
/// FileError.
SfzMapping loadSfz(const Path& path);

}  // namespace wavematch
