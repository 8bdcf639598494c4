#include "core/io/file_set.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <utility>

namespace wavematch {
namespace {

FileError writeError(const Path& path, int cause = errno) {
  return {path, "cannot write: " + std::generic_category().message(cause)};
}

/// An open file that is closed on every path.
class Descriptor {
 public:
  Descriptor(const Path& path, int flags) : number_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (isOpen()) {
      ::close(number_);
    }
  }

  bool isOpen() const { return number_ >= 0; }
  int number() const { return number_; }

  bool write(std::string_view bytes) const {
    while (isOpen() && !bytes.empty()) {
      const ssize_t written = ::write(number_, bytes.data(), bytes.size());
      if (written < 0 && errno != EINTR) {
        return false;
      }
      bytes.remove_prefix(std::max<ssize_t>(written, 0));
    }
    return isOpen();
  }

  /// It is no failure that a file system cannot sync at all.
  bool sync() const {
    return isOpen() && (::fsync(number_) == 0 || errno == EINVAL || errno == ENOTSUP || errno == ENOSYS);
  }
  /// A network file system may tell of a failed write only here.
  bool close() { return ::close(std::exchange(number_, -1)) == 0 || errno == EINTR; }

 private:
  int number_;
};

Path hiddenNameBeside(const Path& target, std::string_view extension) {
  static std::atomic<unsigned> serial = 0;
  return target.parent_path() / fmt::format(".wavematch-{}-{}.{}", ::getpid(), serial++, extension);
}

/// Gives a file a second name, which is empty if there is no such file. Returns false on failure.
bool backUp(const Path& target, Path& backup) {
  const Path name = hiddenNameBeside(target, "old");
  // FAT has no hard links. There the file is missing for a moment.
  if (::link(target.c_str(), name.c_str()) == 0 || ::rename(target.c_str(), name.c_str()) == 0) {
    backup = name;
    return true;
  }
  return errno == ENOENT;
}

/// A new name outlasts a power cut only once its folder is on the disk too. Not every one can be synced.
bool syncFolder(const Path& path) {
  const Descriptor folder(path / ".", O_RDONLY | O_DIRECTORY);
  return !folder.isOpen() || folder.sync() || (errno != EIO && errno != ENOSPC && errno != EDQUOT);
}

}  // namespace

FileSet::~FileSet() {
  for (const Draft& draft : drafts_) {
    ::unlink(draft.path.c_str());
  }
  for (; !newFolders_.empty(); newFolders_.pop_back()) {
    ::rmdir(newFolders_.back().c_str());
  }
}

void FileSet::makeFolder(const Path& folder) {
  const std::scoped_lock lock(mutex_);
  Path above;
  for (const Path& part : folder) {
    above /= part;
    if (std::error_code unknown; !std::filesystem::exists(above, unknown)) {
      newFolders_.push_back(above);
    }
  }
  wavematch::makeFolder(folder);
}

void FileSet::stage(const Path& path, std::string_view bytes) {
  struct stat existing{};
  const bool exists = ::stat(path.c_str(), &existing) == 0;
  if (exists && !S_ISREG(existing.st_mode)) {
    if (!Descriptor(path, O_WRONLY).write(bytes)) {
      throw writeError(path);
    }
    return;
  }
  if (exists && ::access(path.c_str(), W_OK) != 0) {
    throw writeError(path);
  }
  const Path target = exists ? std::filesystem::canonical(path) : path;
  const Path draft = hiddenNameBeside(target, "part");
  {
    const std::scoped_lock lock(mutex_);
    drafts_.push_back({path, target, draft});
  }
  Descriptor file(draft, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW);
  if (exists && file.isOpen()) {
    ::fchmod(file.number(), existing.st_mode & 0777U);  // Some file systems have no permissions.
  }
  if (!file.write(bytes) || !file.sync() || !file.close()) {
    throw writeError(path);
  }
}

void FileSet::commit() {
  for (std::size_t i = 0; i < drafts_.size(); ++i) {
    Draft& draft = drafts_[i];
    const bool last = i + 1 == drafts_.size();
    if (!(last || backUp(draft.target, draft.backup)) ||
        ::rename(draft.path.c_str(), draft.target.c_str()) != 0) {
      const int cause = errno;
      rollBack(draft.backup.empty() ? i : i + 1);
      throw writeError(draft.named, cause);
    }
  }
  newFolders_.clear();
  const std::vector<Draft> done = std::exchange(drafts_, {});
  for (const Draft& draft : done) {
    if (!draft.backup.empty()) {
      ::unlink(draft.backup.c_str());
    }
  }
  std::set<Path> synced;
  for (const Draft& draft : done) {
    if (synced.insert(draft.target.parent_path()).second && !syncFolder(draft.target.parent_path())) {
      throw writeError(draft.named);
    }
  }
}

void FileSet::rollBack(std::size_t count) {
  while (count-- > 0) {
    const Draft& draft = drafts_[count];
    if (draft.backup.empty()) {
      ::unlink(draft.target.c_str());
    } else if (::rename(draft.backup.c_str(), draft.target.c_str()) == 0) {
      ::unlink(draft.backup.c_str());  // Renaming one hard link onto another leaves both.
    }
  }
}

void requireWritable(const Path& path, bool mayBeFolder) {
  namespace fs = std::filesystem;
  const auto requireAccess = [&](const Path& place, int mode) {
    if (::access(place.c_str(), mode) != 0) {
      throw writeError(path);
    }
  };
  std::error_code unknown;
  if (fs::is_directory(path, unknown)) {
    mayBeFolder ? requireAccess(path, W_OK | X_OK) : throw writeError(path, EISDIR);
    return;
  }
  if (fs::exists(path, unknown)) {
    requireAccess(path, W_OK);
    if (!fs::is_regular_file(path, unknown)) {
      return;
    }
  }
  Path folder = folderOf(path);
  while (mayBeFolder && folder.has_relative_path() && !fs::exists(folder, unknown)) {
    folder = folder.parent_path();
  }
  requireAccess(folder / ".", W_OK | X_OK);
}

}  // namespace wavematch
