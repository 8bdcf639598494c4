#pragma once

#include <filesystem>
#include <set>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace wavematch {

using Path = std::filesystem::path;

/// Its message is one line: the file, then the cause.
class FileError : public std::runtime_error {
 public:
  FileError(const Path& path, const std::string& cause) : std::runtime_error(path.string() + ": " + cause) {}
};

/// Throws FileError unless `path` is a file with something in it that may be read.
void requireReadable(const Path& path);

/// Throws FileError if the file cannot be read or is larger than `mostBytes`.
std::string readFile(const Path& path, std::uintmax_t mostBytes);

/// Afterwards the file holds either all of `bytes` or, on FileError or a crash, all that it held.
/// A link is followed, and an existing file keeps its permissions.
void writeFileAtomically(const Path& path, std::string_view bytes);

/// Files that must not be written over, under whatever name or link.
class InputFiles {
 public:
  explicit InputFiles(const std::vector<Path>& paths);

  /// Throws FileError if writing `output` would replace one of them.
  void refuseToOverwrite(const Path& output) const;

 private:
  std::set<std::pair<std::uintmax_t, std::uintmax_t>> identities_;
};

/// Throws FileError if writing `output` would replace `input`.
void refuseToOverwrite(const Path& input, const Path& output);

}  // namespace wavematch
