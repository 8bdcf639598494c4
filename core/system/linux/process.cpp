#include "core/system/process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>

namespace wavematch {

Child startChild(std::vector<std::string> words) {
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) {
    return {};
  }
  Child child{.output = ends[0], .errors = ::memfd_create("errors", MFD_CLOEXEC)};
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  ::posix_spawn_file_actions_adddup2(&actions, child.errors, STDERR_FILENO);
  if (::posix_spawnp(&child.process, words.at(0).c_str(), &actions, nullptr, arguments.data(), environ) !=
      0) {
    child.process = 0;
  }
  ::posix_spawn_file_actions_destroy(&actions);
  ::close(ends[1]);
  return child;
}

bool hasFailed(const Child& child) {
  // While it holds the pipe open it may be waiting for us, so we must not wait for it.
  pollfd pipe{child.output, POLLIN, 0};
  if (child.process == 0 || ::poll(&pipe, 1, 0) != 1 || (pipe.revents & POLLHUP) == 0) {
    return false;
  }
  siginfo_t end{};
  while (::waitid(P_PID, child.process, &end, WEXITED | WNOWAIT) != 0) {
    if (errno != EINTR) {
      return false;
    }
  }
  return end.si_code != CLD_EXITED || end.si_status != 0;
}

void endChild(const Child& child) {
  ::close(child.errors);
  ::close(child.output);
  if (child.process != 0) {
    ::kill(child.process, SIGKILL);
    ::waitpid(child.process, nullptr, 0);
  }
}

std::string adviceToInstall(std::string_view program) {
  return std::string("sudo apt install ").append(program);
}

}  // namespace wavematch
