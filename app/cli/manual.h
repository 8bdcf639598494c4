#pragma once

#include "app/cli/command.h"

namespace wavematch::cli {

/// The manual page, in roff.
std::string manualOf(const std::vector<Command>& commands);

}  // namespace wavematch::cli
