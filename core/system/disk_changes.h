#pragma once

#include <system_error>

#include "core/system/paths.h"

/// The steps of which a safe save is made. Each returns why it failed, or nothing.
namespace wavematch {

/// Why an existing file may not be changed, or no file be made in a folder.
std::error_code obstacleToWriting(const Path& path);

/// Why no folder may be made in this one.
std::error_code obstacleToFolderIn(const Path& folder);

/// Why the system would not give a new file this name.
std::error_code obstacleToName(const Path& path);

/// Returns when the file is on the disk. It gets the permissions of `model`, if that exists.
std::error_code writeNewFile(const Path& path, std::string_view bytes, const Path& model);

std::error_code writeToDevice(const Path& path, std::string_view bytes);

/// Takes the place of any file at `to`.
std::error_code renameFile(const Path& from, const Path& to);

/// Gives a file a second name. Where there are no hard links, it loses its first.
std::error_code setAside(const Path& path, const Path& second);

/// A new name outlasts a power cut only once its folder is on the disk too.
std::error_code syncFolder(const Path& folder);

/// With any folders above it.
std::error_code makeFolders(const Path& folder);

std::error_code removeFile(const Path& path);
std::error_code removeEmptyFolder(const Path& folder);

}  // namespace wavematch
