#include "core/io/files.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/dsp/progress.h"
#include "core/dsp/text.h"
#include "core/io/file_set.h"
#include "core/system/disk.h"
#include "core/system/disk_changes.h"

namespace wavematch {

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
  const FileStatus status = statusOf(path);
  if (const std::error_code error = status.error ? status.error : obstacleToReading(path)) {
    throw FileError(path, error.message());
  }
  if (status.kind == FileKind::Folder) {
    throw FileError(path, "it is a folder, not a file");
  }
  if (status.kind == FileKind::File && status.size == 0) {
    throw FileError(path, "the file is empty");
  }
}

std::string readFile(const Path& path, std::uintmax_t mostBytes) {
  requireReadable(path);
  const FileStatus status = statusOf(path);
  if (status.kind != FileKind::File) {
    throw FileError(path, "it is not an ordinary file");
  }
  if (status.size > mostBytes) {
    throw FileError(path, fmt::format("the file is larger than the limit of {} MB", mostBytes / 1000000));
  }
  std::string bytes(status.size, '\0');
  if (!openToRead(path).read(bytes.data(), std::ssize(bytes))) {
    throw FileError(path, "cannot read: " + std::generic_category().message(errno));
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
  for (const Path& entry : entriesOf(folder, error)) {
    const auto fits = [&](std::string_view extension) {
      return hasExtension(entry, fmt::format(".{}", extension));
    };
    // Hidden files are a Mac's "._" companions more often than not.
    if (std::ranges::any_of(extensions, fits) && !entry.filename().string().starts_with('.') &&
        !isFolder(entry)) {
      files.push_back(entry);
    }
  }
  if (files.empty()) {
    throw FileError(folder, error ? error.message() : fmt::format("the folder holds no {}", kind));
  }
  std::ranges::sort(files);
  return files;
}

void makeFolder(const Path& folder) {
  if (const std::error_code error = makeFolders(folder)) {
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
    if (const FileStatus status = statusOf(path); !status.error) {
      identities_.insert(status.identity);
    }
  }
}

void InputFiles::refuseToOverwrite(const Path& output) const {
  if (const FileStatus status = statusOf(output); !status.error && identities_.contains(status.identity)) {
    throw FileError(output, "this file is an input and is never overwritten; choose another name");
  }
}

void refuseToOverwrite(const Path& input, const Path& output) {
  InputFiles({input}).refuseToOverwrite(output);
}

std::string startOfFile(const Path& path) {
  if (!isOrdinaryFile(path)) {
    return {};
  }
  std::string start(kBytesThatTellFormat, '\0');
  start.resize(openToRead(path).read(start.data(), kBytesThatTellFormat).gcount());
  return start;
}

Path folderOf(const Path& path) {
  return realPath(path).parent_path();
}

}  // namespace wavematch
