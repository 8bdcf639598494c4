#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/dsp/units.h"

namespace wavematch {

/// Only the letters of ASCII change.
std::string lowerCaseOf(std::string_view text);

/// "1 key", "3 keys".
std::string counted(Index count, std::string_view noun);

/// "a, b and c", or beyond `most` of them "a, b and 7 more".
std::string listed(std::span<const std::string> items, Index most = 8);

}  // namespace wavematch
