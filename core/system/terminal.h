#pragma once

#include <string>
#include <vector>

namespace wavematch {

/// Readies a command's process and standard streams. Returns its arguments in UTF-8, without its own name. On
/// Windows, whose shells do not, it also expands `*` and `?`.
std::vector<std::string> beginCommand(int argc, char** argv);

/// Whether standard error is a terminal on which a line can be redrawn.
bool errorsGoToTerminal();

}  // namespace wavematch
