#pragma once

#include "core/io/project/project.h"

namespace wavematch {

/// What `saveProject` would write, for a project that is written together with other files. Throws FileError.
OutputFile outputOfProject(const Path& path, const Project& project);

}  // namespace wavematch
