#pragma once

#include <sndfile.h>

#include "core/system/paths.h"

namespace wavematch {

/// `sf_open`, for any name. Even "-" is a file.
SNDFILE* openWithSndfile(const Path& path, int mode, SF_INFO& info);

}  // namespace wavematch
