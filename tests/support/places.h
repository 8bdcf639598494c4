#pragma once

#include <vector>

#include "core/dsp/units.h"
#include "core/io/files.h"

namespace wavematch::test {

Path sourceFolder();

/// Reference recordings beside the checkout. They may be absent; tests then skip.
Path sharedFolder();
inline constexpr const char* kNoShared = "the reference material in ../shared is absent";

/// Under a sanitizer all is many times slower, so the longest tests do less.
bool isSanitized();

/// A note from Debian's lmms-common, such as "trumpet01".
Path lmmsNote(const std::string& name);
inline constexpr const char* kNoLmms = "Debian's lmms-common is not installed";

struct LabelledNote {
  Path path;
  std::string instrument;
  Hertz pitch = 0;  ///< 0 if it has no key.
};

/// The notes of "notes", "hard" or "sets" in the shared folder; none if it is absent.
std::vector<LabelledNote> labelledNotes(const std::string& collection);

/// A symbolic link where a user may make one, and else a hard link.
void linkTo(const Path& target, const Path& link);

/// A new folder that is removed with all that it holds.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const Path& path() const { return path_; }
  Path operator/(const Path& name) const { return path_ / name; }

 private:
  Path path_;
};

}  // namespace wavematch::test
