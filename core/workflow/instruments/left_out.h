#pragma once

#include "core/workflow/opening.h"

namespace wavematch {

/// The sounds of a take that are not among its notes. Each line names the file.
std::vector<std::string> leftOutWarningsOn(const Path& file, const Take& take);

}  // namespace wavematch
