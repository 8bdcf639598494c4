#pragma once

#include <cstdint>
#include <fstream>
#include <system_error>
#include <utility>

#include "core/system/paths.h"

/// What is on the disk. Under MinGW, the standard library fails on paths of over 260 letters, and these do
/// not. Links are followed, and nothing throws.
namespace wavematch {

enum class FileKind : std::uint8_t { Missing, File, Folder, Device };

/// The same under every name and link of a file.
using FileIdentity = std::pair<std::uintmax_t, std::uintmax_t>;
using FileTime = std::filesystem::file_time_type;

struct FileStatus {
  FileKind kind = FileKind::Missing;  ///< A pipe counts as a device.
  std::uintmax_t size = 0;
  FileTime modified = FileTime::min();
  FileIdentity identity{};
  std::error_code error{};  ///< Why it is missing.
};

FileStatus statusOf(const Path& path);

bool isPresent(const Path& path);
bool isFolder(const Path& path);
bool isOrdinaryFile(const Path& path);
bool isSameFile(const Path& one, const Path& other);
/// Even by a link that leads nowhere.
bool isNameTaken(const Path& path);

/// With its last name in the case that it has on the disk, where the system takes any.
Path withTrueName(const Path& path);

/// In no order. After an error, those that were found before it.
std::vector<Path> entriesOf(const Path& folder, std::error_code& error);

/// Why a file may not be read, or nothing.
std::error_code obstacleToReading(const Path& path);

/// In binary.
std::ifstream openToRead(const Path& path);

/// The path as other libraries must be given it, to open it whatever its length.
Path openablePath(const Path& path);

}  // namespace wavematch
