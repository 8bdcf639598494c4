#include "core/system/disk.h"

#include "core/system/folder_reader.h"

namespace wavematch {

bool isPresent(const Path& path) {
  return statusOf(path).kind != FileKind::Missing;
}

bool isFolder(const Path& path) {
  return statusOf(path).kind == FileKind::Folder;
}

bool isOrdinaryFile(const Path& path) {
  return statusOf(path).kind == FileKind::File;
}

bool isSameFile(const Path& one, const Path& other) {
  const FileStatus first = statusOf(one);
  const FileStatus second = statusOf(other);
  return !first.error && !second.error && first.identity == second.identity;
}

std::vector<Path> entriesOf(const Path& folder, std::error_code& error) {
  FolderReader reader(folder);
  std::vector<Path> entries;
  while (std::optional<FolderReader::Entry> entry = reader.next()) {
    entries.push_back(std::move(entry->path));
  }
  error = reader.error();
  return entries;
}

std::ifstream openToRead(const Path& path) {
  return {openablePath(path), std::ios::binary};
}

}  // namespace wavematch
