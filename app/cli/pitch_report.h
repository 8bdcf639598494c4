#pragma once

#include "app/cli/console.h"
#include "core/workflow/opening.h"

namespace wavematch::cli {

/// What the user should know of how a recording's pitch was found. Each names the file.
std::vector<std::string> pitchWarningsOn(const Path& file, const Recording& recording);

}  // namespace wavematch::cli
