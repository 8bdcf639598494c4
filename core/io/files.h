#pragma once

#include <filesystem>
#include <functional>
#include <set>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace wavematch {

using Path = std::filesystem::path;

/// Its message is one line: the file, then the cause.
class FileError : public std::runtime_error {
 public:
  FileError(const Path& path, const std::string& cause) : std::runtime_error(path.string() + ": " + cause) {}
};

/// Runs `work`. Returns why it failed, in a line that names a file; or nothing.
std::string failureOf(const Path& file, const std::function<void()>& work);

/// Throws FileError unless `path` is a file with something in it that may be read.
void requireReadable(const Path& path);

/// Throws FileError if the file cannot be read or is larger than `mostBytes`.
std::string readFile(const Path& path, std::uintmax_t mostBytes);

inline constexpr std::size_t kBytesThatTellFormat = 128;
/// Its first few bytes; none unless it is a plain file that can be read.
std::string startOfFile(const Path& path);

/// The folder that really holds a file, past any links.
Path folderOf(const Path& path);

/// Afterwards the file holds either all of `bytes` or, on FileError or a crash, all that it held.
/// It returns when the file is on the disk. A link is followed, and an existing file keeps its permissions.
void writeFileAtomically(const Path& path, std::string_view bytes);

/// In any case. `extension` is in lower case, with its dot.
bool hasExtension(const Path& path, std::string_view extension);
/// The files directly in a folder that have one of the extensions, given with no dot, by name. Throws
/// FileError, which calls them `kind`, if there are none.
std::vector<Path> filesIn(const Path& folder, std::span<const std::string_view> extensions,
                          std::string_view kind);
/// With any folders above it. Throws FileError.
void makeFolder(const Path& folder);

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

struct OutputFile {
  Path path;
  std::string bytes;
  bool inOwnFolder = false;  ///< Its folder is made if need be.
};

/// Writes all of them or, if one fails or would replace an input, none. Throws FileError.
void writeFiles(const std::vector<OutputFile>& files, const InputFiles& inputs);

}  // namespace wavematch
