#include "core/io/files.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <fstream>

#include "core/dsp/progress.h"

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

std::string failureOf(const Path& file, const std::function<void()>& work) {
  try {
    work();
    return {};
  } catch (const Cancelled&) {
    throw;
  } catch (const FileError& error) {
    return error.what();
  } catch (const std::bad_alloc&) {
    return file.string() + ": out of memory";
  } catch (const std::exception& error) {
    return file.string() + ": " + error.what();
  }
}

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
  Descriptor file(draft, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW);
  if (exists && file.isOpen()) {
    ::fchmod(file.number(), existing.st_mode & 0777U);  // Some file systems have no permissions.
  }
  if (!file.write(bytes) || !file.sync() || !file.close() || ::rename(draft.c_str(), target.c_str()) != 0) {
    const int cause = errno;
    ::unlink(draft.c_str());
    errno = cause;
    throw failure();
  }
  // The new name outlasts a power cut only once its folder is on the disk too. Not every one can be synced.
  if (const Descriptor folder(target.parent_path() / ".", O_RDONLY | O_DIRECTORY);
      folder.isOpen() && !folder.sync() && (errno == EIO || errno == ENOSPC || errno == EDQUOT)) {
    throw failure();
  }
}

bool hasExtension(const Path& path, std::string_view extension) {
  return std::ranges::equal(path.extension().string(), extension,
                            [](unsigned char own, char wanted) { return std::tolower(own) == wanted; });
}

std::vector<Path> filesIn(const Path& folder, std::span<const std::string_view> extensions,
                          std::string_view kind) {
  std::vector<Path> files;
  std::error_code error;
  for (const auto& entry : fs::directory_iterator(folder, error)) {
    const auto fits = [&](std::string_view extension) {
      return hasExtension(entry.path(), fmt::format(".{}", extension));
    };
    // Hidden files are a Mac's "._" companions more often than not.
    if (std::ranges::any_of(extensions, fits) && !entry.path().filename().string().starts_with('.') &&
        !entry.is_directory(error)) {
      files.push_back(entry.path());
    }
  }
  if (files.empty()) {
    throw FileError(folder, error ? error.message() : fmt::format("the folder holds no {}", kind));
  }
  std::ranges::sort(files);
  return files;
}

void makeFolder(const Path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) {
    throw FileError(folder, "cannot make the folder: " + error.message());
  }
}

void writeFiles(const std::vector<OutputFile>& files, const InputFiles& inputs) {
  for (const OutputFile& file : files) {
    inputs.refuseToOverwrite(file.path);
  }
  for (const OutputFile& file : files) {
    if (file.inOwnFolder) {
      makeFolder(file.path.parent_path());
    }
    writeFileAtomically(file.path, file.bytes);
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

std::string startOfFile(const Path& path) {
  std::error_code missing;
  if (!std::filesystem::is_regular_file(path, missing)) {
    return {};
  }
  std::string start(kBytesThatTellFormat, '\0');
  start.resize(std::ifstream(path, std::ios::binary).read(start.data(), kBytesThatTellFormat).gcount());
  return start;
}

Path folderOf(const Path& path) {
  std::error_code error;
  const Path real = std::filesystem::weakly_canonical(std::filesystem::absolute(path), error);
  return (error ? std::filesystem::absolute(path) : real).parent_path();
}

}  // namespace wavematch
