#pragma once

#include <mutex>

#include "core/io/files.h"

namespace wavematch {

/// Files that replace their old versions together or not at all. Each is first written to a draft beside its
/// place. A set that is destroyed without `commit` leaves nothing behind. Each function throws FileError.
class FileSet {
 public:
  FileSet() = default;
  FileSet(const FileSet&) = delete;
  FileSet& operator=(const FileSet&) = delete;
  ~FileSet();

  /// With any folders above it.
  void makeFolder(const Path& folder);
  /// A link is followed, and an existing file keeps its permissions. A device or a pipe is written at once.
  /// Several threads may stage files at the same time.
  void stage(const Path& path, std::string_view bytes);
  /// Renames the drafts, and returns when they are on the disk. If one rename fails, the others are undone.
  void commit();

 private:
  struct Draft {
    Path named;   ///< As the user knows it.
    Path target;  ///< Past any link.
    Path path;
    Path backup{};  ///< Of the old version, during a commit.
  };

  void rollBack(std::size_t count);

  std::mutex mutex_;
  std::vector<Draft> drafts_;
  std::vector<Path> newFolders_;  ///< The outermost first.
};

/// Throws the FileError that writing `path` would, as far as that can be told before the work begins. With
/// `mayBeFolder`, it may also be a folder, which need not exist yet.
void requireWritable(const Path& path, bool mayBeFolder = false);

}  // namespace wavematch
