#include "core/system/disk.h"

#include <sys/stat.h>
#include <unistd.h>

#include <chrono>

#include "core/system/linux/last_error.h"
#include "core/system/sndfile_opening.h"

namespace wavematch {

FileStatus statusOf(const Path& path) {
  struct stat status{};
  if (::stat(path.c_str(), &status) != 0) {
    return {.error = errorUnless(false)};
  }
  const FileKind notFile = S_ISDIR(status.st_mode) ? FileKind::Folder : FileKind::Device;
  const std::chrono::sys_time<std::chrono::nanoseconds> modified(
      std::chrono::seconds(status.st_mtim.tv_sec) + std::chrono::nanoseconds(status.st_mtim.tv_nsec));
  return {S_ISREG(status.st_mode) ? FileKind::File : notFile,
          static_cast<std::uintmax_t>(status.st_size),
          FileTime::clock::from_sys(modified),
          {status.st_dev, status.st_ino}};
}

bool isNameTaken(const Path& path) {
  struct stat status{};
  return ::lstat(path.c_str(), &status) == 0;
}

Path withTrueName(const Path& path) {
  return path;
}

std::error_code obstacleToReading(const Path& path) {
  return errorUnless(::access(path.c_str(), R_OK) == 0);
}

Path openablePath(const Path& path) {
  return path;
}

SNDFILE* openWithSndfile(const Path& path, int mode, SF_INFO& info) {
  return sf_open(absolutePath(path).c_str(), mode, &info);
}

}  // namespace wavematch
