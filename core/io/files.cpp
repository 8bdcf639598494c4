#include "core/io/files.h"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "core/dsp/progress.h"
#include "core/dsp/text.h"
#include "core/io/file_set.h"

namespace wavematch {
namespace {

namespace fs = std::filesystem;

std::string causeOfLastFailure() {
  return std::generic_category().message(errno);
}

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
    throw FileError(path, causeOfLastFailure());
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
    throw FileError(path, "cannot read: " + causeOfLastFailure());
  }
  return bytes;
}

void writeFileAtomically(const Path& path, std::string_view bytes) {
  FileSet file;
  file.stage(path, bytes);
  file.commit();
}

bool hasExtension(const Path& path, std::string_view extension) {
  return lowerCaseOf(path.extension().string()) == extension;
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
  FileSet set;
  for (const OutputFile& file : files) {
    if (file.inOwnFolder) {
      set.makeFolder(file.path.parent_path());
    }
    set.stage(file.path, file.bytes);
  }
  set.commit();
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
