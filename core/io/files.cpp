#include "core/io/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <fstream>

namespace wavematch {
namespace {

namespace fs = std::filesystem;

std::string lastSystemError() {
  return std::generic_category().message(errno);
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

 private:
  int number_;
};

}  // namespace

void requireReadable(const Path& path) {
  struct stat status{};
  if (::stat(path.c_str(), &status) != 0 || ::access(path.c_str(), R_OK) != 0) {
    throw FileError(path, lastSystemError());
  }
  if (S_ISDIR(status.st_mode)) {
    throw FileError(path, "it is a folder, not a file");
  }
  if (S_ISREG(status.st_mode) && status.st_size == 0) {
    throw FileError(path, "the file is empty");
  }
}

std::string readFile(const Path& path, std::uintmax_t mostBytes) {
  requireReadable(path);
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  if (error) {
    throw FileError(path, "it is not an ordinary file");
  }
  if (size > mostBytes) {
    throw FileError(path, fmt::format("the file is larger than the limit of {} MB", mostBytes / 1000000));
  }
  std::string bytes(size, '\0');
  if (!std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes))) {
    throw FileError(path, "cannot read: " + lastSystemError());
  }
  return bytes;
}

void writeFileAtomically(const Path& path, std::string_view bytes) {
  const auto failure = [&] { return FileError(path, "cannot write: " + lastSystemError()); };
  struct stat existing{};
  const bool exists = ::stat(path.c_str(), &existing) == 0;
  if (exists && !S_ISREG(existing.st_mode)) {
    // A device or a pipe must not be replaced.
    if (!Descriptor(path, O_WRONLY).write(bytes)) {
      throw failure();
    }
    return;
  }
  if (exists && ::access(path.c_str(), W_OK) != 0) {
    throw failure();
  }

  static std::atomic<unsigned> serial = 0;
  const Path target = exists ? fs::canonical(path) : path;
  const Path draft = target.parent_path() / fmt::format(".wavematch-{}-{}.part", ::getpid(), serial++);
  const Descriptor file(draft, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW);
  if (exists && file.isOpen()) {
    ::fchmod(file.number(), existing.st_mode & 0777U);  // Some file systems have no permissions.
  }
  // Syncing guards the old contents against a power cut; a new file has none to lose.
  if (!file.isOpen() || !file.write(bytes) || (exists && ::fsync(file.number()) != 0) ||
      ::rename(draft.c_str(), target.c_str()) != 0) {
    const int cause = errno;
    ::unlink(draft.c_str());
    errno = cause;
    throw failure();
  }
}

InputFiles::InputFiles(const std::vector<Path>& paths) {
  for (const Path& path : paths) {
    if (struct stat status{}; ::stat(path.c_str(), &status) == 0) {
      identities_.emplace(status.st_dev, status.st_ino);
    }
  }
}

void InputFiles::refuseToOverwrite(const Path& output) const {
  if (struct stat status{};
      ::stat(output.c_str(), &status) == 0 && identities_.contains({status.st_dev, status.st_ino})) {
    throw FileError(output, "this file is an input and is never overwritten; choose another name");
  }
}

void refuseToOverwrite(const Path& input, const Path& output) {
  InputFiles({input}).refuseToOverwrite(output);
}

}  // namespace wavematch
