#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

/// Use these in place of the standard library's. Under MinGW, that takes `\\server\share` for a folder on the
/// present drive. A path's `string()` is UTF-8 there.
namespace wavematch {

using Path = std::filesystem::path;

/// Text from a file, fit to become a path or to be printed. Linux takes any bytes as they are. Windows reads
/// what is not UTF-8 in the user's older code page.
std::string nativeText(std::string_view bytes);

/// Alike for names that differ only in case, in any script.
std::string foldedCaseOf(std::string_view name);

/// Alike for two names if the system takes them for one.
std::string nameAsSystemSeesIt(const Path& path);

/// "/", "C:\" or "\\server\share\"; empty unless the path is absolute.
Path rootOf(const Path& path);
bool isAbsolute(const Path& path);

/// The root, if it has one, and then each name.
std::vector<Path> partsOf(const Path& path);

/// `name` within `folder`, or by itself if it is absolute.
Path joined(const Path& folder, const Path& name);

Path absolutePath(const Path& path);

/// Without "." and "..". It does not look at the disk.
Path normalPath(const Path& path);

/// Absolute and past any links, as far as it exists.
Path realPath(const Path& path);

/// Whether writing one would write the other. Neither need exist.
bool namesOneFile(const Path& one, const Path& other);

/// The way from one folder to another, past any links. It is empty if they are on different drives.
Path wayBetween(const Path& from, const Path& to);

/// With the slashes that every system takes.
std::string portableTextOf(const Path& path);

}  // namespace wavematch
