#include "core/system/disk_changes.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

#include "core/system/disk.h"
#include "core/system/linux/last_error.h"

namespace wavematch {
namespace {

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

}  // namespace

std::error_code obstacleToWriting(const Path& path) {
  return errorUnless(::access(path.c_str(), isFolder(path) ? W_OK | X_OK : W_OK) == 0);
}

std::error_code obstacleToFolderIn(const Path& folder) {
  return obstacleToWriting(folder);
}

std::error_code obstacleToName(const Path& /*path*/) {
  return {};
}

std::error_code writeNewFile(const Path& path, std::string_view bytes, const Path& model) {
  Descriptor file(path, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW);
  if (struct stat existing{}; file.isOpen() && ::stat(model.c_str(), &existing) == 0) {
    ::fchmod(file.number(), existing.st_mode & 0777U);  // Some file systems have no permissions.
  }
  return errorUnless(file.write(bytes) && file.sync() && file.close());
}

std::error_code writeToDevice(const Path& path, std::string_view bytes) {
  const Descriptor device(path, O_WRONLY);
  return errorUnless(device.write(bytes));
}

std::error_code renameFile(const Path& from, const Path& to) {
  return errorUnless(::rename(from.c_str(), to.c_str()) == 0);
}

std::error_code setAside(const Path& path, const Path& second) {
  return ::link(path.c_str(), second.c_str()) == 0 ? std::error_code() : renameFile(path, second);
}

std::error_code syncFolder(const Path& folder) {
  const Descriptor open(folder / ".", O_RDONLY | O_DIRECTORY);
  // Not every one can be synced.
  return errorUnless(!open.isOpen() || open.sync() || (errno != EIO && errno != ENOSPC && errno != EDQUOT));
}

std::error_code makeFolders(const Path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  return error;
}

std::error_code removeFile(const Path& path) {
  return errorUnless(::unlink(path.c_str()) == 0);
}

std::error_code removeEmptyFolder(const Path& folder) {
  return errorUnless(::rmdir(folder.c_str()) == 0);
}

}  // namespace wavematch
