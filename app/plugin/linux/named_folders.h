#pragma once

#include "core/system/paths.h"

namespace wavematch::plugin {

/// The folder that a variable of the environment names, unless it is not set or is relative.
Path folderNamedBy(const char* variable, const Path& otherwise);

}  // namespace wavematch::plugin
