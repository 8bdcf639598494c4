#pragma once

#include "core/io/files.h"

/// Finds the files that are named in a file from another system.
namespace wavematch {

/// A file written on Windows may spell its folders and files in any case, and in Latin-1.
Path foundInAnyCase(const Path& folder, const Path& name);

/// The file that `name` stands for in a project in `folder`, if it was written with backslashes, in another
/// case, or from a root that this system lacks. The ends of such a name are tried within the folder. Empty if
/// there is no such file.
Path fileOfForeignName(const Path& folder, std::string name);

}  // namespace wavematch
