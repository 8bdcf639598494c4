#pragma once

#include "core/io/files.h"
#include "core/io/json_reader.h"

/// A file's name is any bytes, but JSON holds only Unicode. A name that is not UTF-8 is stored twice: under
/// its key with U+FFFD for the stray bytes, and exactly, in hexadecimal, under the key with "_bytes" added.
namespace wavematch {

/// The one or two members of a JSON object, without its braces.
std::string membersOfName(std::string_view key, const std::string& name);

/// The exact name counts only while the readable one has not been edited.
std::string nameIn(const Field& object, const std::string& key);

/// The file that a project in `folder` means, whichever system or version wrote it. It may be missing.
Path fileNamedIn(const Path& folder, const std::string& name);

}  // namespace wavematch
