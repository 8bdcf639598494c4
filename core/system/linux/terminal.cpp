#include "core/system/terminal.h"

#include <unistd.h>

#include <algorithm>
#include <csignal>

namespace wavematch {

std::vector<std::string> beginCommand(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A quota then fails the write, which cleans up after itself.
  return {argv + std::min(argc, 1), argv + argc};
}

bool errorsGoToTerminal() {
  return ::isatty(STDERR_FILENO) != 0;
}

}  // namespace wavematch
