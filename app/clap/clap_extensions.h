#pragma once

#include <string_view>

namespace wavematch::plugin::clap {

/// The table of calls for one of CLAP's extensions, or null if we do not have it.
const void* extensionNamed(std::string_view name);

}  // namespace wavematch::plugin::clap
