#include "core/system/disk_changes.h"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <tuple>

#include "core/system/disk.h"
#include "core/system/windows/win32.h"

namespace wavematch {
namespace {

// A virus scanner or the search index holds a fresh file open for a moment.
constexpr int kTriesOfRename = 20;
constexpr DWORD kMillisecondsBetweenTries = 50;
constexpr std::size_t kLargestWrite = 16U << 20U;  // Network drives refuse much more at once.
constexpr std::size_t kLongestName = 255;

bool writeWhole(const Handle& file, std::string_view bytes) {
  for (DWORD written = 0; file.isOpen() && !bytes.empty(); bytes.remove_prefix(written)) {
    const auto size = static_cast<DWORD>(std::min(bytes.size(), kLargestWrite));
    if (::WriteFile(file.get(), bytes.data(), size, &written, nullptr) == 0) {
      return false;
    }
  }
  return file.isOpen();
}

/// Some file systems have no permissions.
void copyPermissions(const Path& from, const Path& to) {
  DWORD size = 0;
  ::GetFileSecurityW(openablePath(from).c_str(), DACL_SECURITY_INFORMATION, nullptr, 0, &size);
  std::vector<std::byte> descriptor(size);
  if (size > 0 && ::GetFileSecurityW(openablePath(from).c_str(), DACL_SECURITY_INFORMATION, descriptor.data(),
                                     size, &size) != 0) {
    ::SetFileSecurityW(openablePath(to).c_str(), DACL_SECURITY_INFORMATION, descriptor.data());
  }
}

bool moveFile(const Path& from, const Path& to) {
  return ::MoveFileExW(openablePath(from).c_str(), openablePath(to).c_str(),
                       MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) != 0;
}

bool isHeldByAnother(std::error_code error) {
  return error == errorOfWindows(ERROR_SHARING_VIOLATION);
}

template <typename Step>
std::error_code patiently(const Step& step) {
  std::error_code error = step();
  for (int tries = 1; tries < kTriesOfRename && isHeldByAnother(error); ++tries) {
    ::Sleep(kMillisecondsBetweenTries);
    error = step();
  }
  return error;
}

/// On NTFS this replaces, in one step, even a file that is open in a program that allows it.
bool replaceAsOnLinux(const Path& from, const Path& to) {
  constexpr auto kRenameWithFlags = static_cast<FILE_INFO_BY_HANDLE_CLASS>(22);  // FileRenameInfoEx.
  constexpr BOOLEAN kReplaceWithPosixSemantics = 3;
  const std::wstring name = openablePath(to).native();
  std::vector<std::byte> request(sizeof(FILE_RENAME_INFO) + name.size() * sizeof(wchar_t));
  auto* const renaming = reinterpret_cast<FILE_RENAME_INFO*>(request.data());
  renaming->ReplaceIfExists = kReplaceWithPosixSemantics;  // The flags begin in its place.
  renaming->FileNameLength = name.size() * sizeof(wchar_t);
  std::memcpy(&request[offsetof(FILE_RENAME_INFO, FileName)], name.data(), renaming->FileNameLength);
  const Handle file = openExisting(from, DELETE, FILE_FLAG_WRITE_THROUGH);
  return file.isOpen() &&
         ::SetFileInformationByHandle(file.get(), kRenameWithFlags, renaming, request.size()) != 0;
}

/// Elsewhere, such a file can only be renamed and then deleted, as Windows' own ReplaceFile does.
std::error_code replaceInTwoSteps(const Path& from, const Path& to) {
  const Path aside = Path(from) += ".old";
  if (!moveFile(to, aside)) {
    return errorUnless(false);
  }
  const std::error_code error = errorUnless(moveFile(from, to));
  if (error) {
    std::ignore = patiently([&] { return errorUnless(moveFile(aside, to)); });
  } else {
    std::ignore = removeFile(aside);
  }
  return error;
}

std::error_code renameOnce(const Path& from, const Path& to) {
  const std::error_code error = errorUnless(moveFile(from, to));
  if (error != std::errc::permission_denied || !isOrdinaryFile(to)) {
    return error;
  }
  return replaceAsOnLinux(from, to) ? std::error_code() : replaceInTwoSteps(from, to);
}

}  // namespace

std::error_code obstacleToWriting(const Path& path) {
  const FileStatus status = statusOf(path);
  if (status.kind == FileKind::Folder) {
    return errorUnless(openExisting(path, FILE_ADD_FILE).isOpen());
  }
  if (status.kind != FileKind::File) {
    return status.error;
  }
  if ((::GetFileAttributesW(openablePath(path).c_str()) & FILE_ATTRIBUTE_READONLY) != 0 ||
      errorUnless(openExisting(path, FILE_WRITE_DATA).isOpen()) == std::errc::permission_denied) {
    return errorOfWindows(ERROR_ACCESS_DENIED);
  }
  return patiently([&] { return errorUnless(openExisting(path, DELETE).isOpen()); });
}

std::error_code obstacleToFolderIn(const Path& folder) {
  return errorUnless(openExisting(folder, FILE_ADD_SUBDIRECTORY).isOpen());
}

std::error_code obstacleToName(const Path& path) {
  if (absolutePath(path).native().starts_with(LR"(\\.\)")) {
    return errorOfWindows(ERROR_BAD_DEVICE);
  }
  // After a colon, the rest would name a hidden stream of another file.
  const std::vector<Path> parts = partsOf(absolutePath(path));
  const bool allowed = parts.empty() || std::all_of(parts.begin() + 1, parts.end(), [](const Path& part) {
                         return part.native().find_first_of(LR"(<>:"|?*)") == std::wstring::npos &&
                                part.native().size() <= kLongestName;
                       });
  return allowed ? std::error_code() : errorOfWindows(ERROR_INVALID_NAME);
}

std::error_code writeNewFile(const Path& path, std::string_view bytes, const Path& model) {
  const Handle file(::CreateFileW(openablePath(path).c_str(), GENERIC_WRITE, FILE_SHARE_READ, nullptr,
                                  CREATE_ALWAYS, FILE_FLAG_OPEN_REPARSE_POINT, nullptr));
  if (!file.isOpen()) {
    return errorUnless(false);
  }
  copyPermissions(model, path);
  // It is no failure that a file system cannot sync at all.
  return errorUnless(writeWhole(file, bytes) &&
                     (::FlushFileBuffers(file.get()) != 0 || ::GetLastError() == ERROR_INVALID_FUNCTION ||
                      ::GetLastError() == ERROR_NOT_SUPPORTED));
}

std::error_code writeToDevice(const Path& path, std::string_view bytes) {
  const Handle device = openExisting(path, GENERIC_WRITE, 0);
  return errorUnless(writeWhole(device, bytes));
}

std::error_code renameFile(const Path& from, const Path& to) {
  return patiently([&] { return renameOnce(from, to); });
}

std::error_code setAside(const Path& path, const Path& second) {
  return renameFile(path, second);  // A hard link to an open file could not be deleted again.
}

std::error_code syncFolder(const Path& /*folder*/) {
  return {};  // Each rename is written through.
}

std::error_code makeFolders(const Path& folder) {
  if (const std::error_code error = obstacleToName(folder)) {
    return error;
  }
  Path above;
  for (const Path& part : partsOf(absolutePath(folder))) {
    above = joined(above, part);
    if (isOrdinaryFile(above)) {
      return errorOfWindows(ERROR_DIRECTORY);
    }
    if (above != rootOf(above) && !isNameTaken(above) &&
        ::CreateDirectoryW(openablePath(above).c_str(), nullptr) == 0 &&
        ::GetLastError() != ERROR_ALREADY_EXISTS) {
      return errorUnless(false);
    }
  }
  return statusOf(folder).error;
}

std::error_code removeFile(const Path& path) {
  return errorUnless(::DeleteFileW(openablePath(path).c_str()) != 0);
}

std::error_code removeEmptyFolder(const Path& folder) {
  return errorUnless(::RemoveDirectoryW(openablePath(folder).c_str()) != 0);
}

}  // namespace wavematch
