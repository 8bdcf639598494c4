#include "core/io/file_set.h"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <tuple>
#include <utility>

#include "core/system/disk.h"
#include "core/system/disk_changes.h"

namespace wavematch {
namespace {

void requireWritten(const Path& path, std::error_code error) {
  if (error) {
    throw FileError(path, "cannot write: " + error.message());
  }
}

Path hiddenNameBeside(const Path& target, std::string_view extension) {
  static std::atomic<unsigned> serial = 0;
  return target.parent_path() / fmt::format(".wavematch-{}-{}.{}", ::getpid(), serial++, extension);
}

/// Gives a file a second name, which stays empty if there is no such file.
std::error_code backUp(const Path& target, Path& backup) {
  const Path name = hiddenNameBeside(target, "old");
  const std::error_code error = setAside(target, name);
  backup = error ? Path() : name;
  return error == std::errc::no_such_file_or_directory ? std::error_code() : error;
}

}  // namespace

FileSet::~FileSet() {
  for (const Draft& draft : drafts_) {
    std::ignore = removeFile(draft.path);
  }
  for (; !newFolders_.empty(); newFolders_.pop_back()) {
    std::ignore = removeEmptyFolder(newFolders_.back());
  }
}

void FileSet::makeFolder(const Path& folder) {
  const std::scoped_lock lock(mutex_);
  Path above;
  for (const Path& part : partsOf(folder)) {
    above = joined(above, part);
    if (!isPresent(above)) {
      newFolders_.push_back(above);
    }
  }
  wavematch::makeFolder(folder);
}

void FileSet::stage(const Path& path, std::string_view bytes) {
  const FileKind kind = statusOf(path).kind;
  if (kind == FileKind::Folder) {
    requireWritten(path, std::make_error_code(std::errc::is_a_directory));
  }
  if (kind == FileKind::Device) {
    requireWritten(path, writeToDevice(path, bytes));
    return;
  }
  requireWritten(path, kind == FileKind::File ? obstacleToWriting(path) : obstacleToName(path));
  const Path target = kind == FileKind::File ? realPath(path) : path;
  const Path draft = hiddenNameBeside(target, "part");
  {
    const std::scoped_lock lock(mutex_);
    drafts_.push_back({path, target, draft});
  }
  requireWritten(path, writeNewFile(draft, bytes, target));
}

void FileSet::commit() {
  for (std::size_t i = 0; i < drafts_.size(); ++i) {
    Draft& draft = drafts_[i];
    const bool last = i + 1 == drafts_.size();
    std::error_code error = last ? std::error_code() : backUp(draft.target, draft.backup);
    error = error ? error : renameFile(draft.path, draft.target);
    if (error) {
      rollBack(draft.backup.empty() ? i : i + 1);
      requireWritten(draft.named, error);
    }
  }
  newFolders_.clear();
  const std::vector<Draft> done = std::exchange(drafts_, {});
  for (const Draft& draft : done) {
    if (!draft.backup.empty()) {
      std::ignore = removeFile(draft.backup);
    }
  }
  std::set<Path> synced;
  for (const Draft& draft : done) {
    if (synced.insert(draft.target.parent_path()).second) {
      requireWritten(draft.named, syncFolder(draft.target.parent_path()));
    }
  }
}

void FileSet::rollBack(std::size_t count) {
  while (count-- > 0) {
    const Draft& draft = drafts_[count];
    if (draft.backup.empty()) {
      std::ignore = removeFile(draft.target);
    } else if (!renameFile(draft.backup, draft.target)) {
      std::ignore = removeFile(draft.backup);  // Renaming one hard link onto another leaves both.
    }
  }
}

void requireWritable(const Path& path, bool mayBeFolder) {
  const FileKind kind = statusOf(path).kind;
  if (kind == FileKind::Folder && !mayBeFolder) {
    requireWritten(path, std::make_error_code(std::errc::is_a_directory));
  }
  requireWritten(path, kind == FileKind::Missing ? obstacleToName(path) : obstacleToWriting(path));
  if (kind == FileKind::Folder || kind == FileKind::Device) {
    return;
  }
  Path folder = folderOf(path);
  while (mayBeFolder && folder.has_relative_path() && !isPresent(folder)) {
    folder = folder.parent_path();
  }
  if (isOrdinaryFile(folder)) {
    requireWritten(path, std::make_error_code(std::errc::not_a_directory));
  }
  // At the top of a drive, Windows lets a user make folders but no files.
  if (!mayBeFolder || kind != FileKind::Missing || obstacleToFolderIn(folder)) {
    requireWritten(path, obstacleToWriting(folder));
  }
}

}  // namespace wavematch
