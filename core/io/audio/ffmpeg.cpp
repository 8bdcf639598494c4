#include "core/io/audio/ffmpeg.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>

namespace wavematch {
namespace {

constexpr const char* kContainers =
    "aac,ac3,aiff,amr,ape,asf,avi,caf,dsf,eac3,flac,matroska,mov,mp3,mpc,mpc8,ogg,tta,w64,wav,wv";

}  // namespace

Ffmpeg::Ffmpeg(const Path& path, Seconds start) {
  std::vector<std::string> words{"ffmpeg", "-nostdin",          "-v",       "error", "-protocol_whitelist",
                                 "file",   "-format_whitelist", kContainers};
  if (start > 0) {
    words.insert(words.end(), {"-ss", fmt::format("{}", start)});
  }
  words.insert(words.end(), {"-i", "file:" + std::filesystem::absolute(path).string(), "-map", "0:a:0",
                             "-map_metadata", "-1", "-c:a", "pcm_f32be", "-f", "au", "pipe:1"});
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });

  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw FileError(path, "cannot start ffmpeg: too many files are open");
  }
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  errors_ = ::memfd_create("ffmpeg", MFD_CLOEXEC);  // A pipe would fill, and stop it.
  ::posix_spawn_file_actions_adddup2(&actions, errors_, STDERR_FILENO);
  if (::posix_spawnp(&process_, "ffmpeg", &actions, nullptr, arguments.data(), environ) != 0) {
    process_ = 0;
  }
  ::posix_spawn_file_actions_destroy(&actions);
  ::close(ends[1]);
  output_ = ends[0];
}

bool Ffmpeg::complained() const {
  return ::lseek(errors_, 0, SEEK_END) > 0;
}

bool Ffmpeg::failed() const {
  // While it holds the pipe open it may be waiting for us, so we must not wait for it.
  pollfd pipe{output_, POLLIN, 0};
  if (!installed() || ::poll(&pipe, 1, 0) != 1 || (pipe.revents & POLLHUP) == 0) {
    return false;
  }
  siginfo_t end{};
  while (::waitid(P_PID, process_, &end, WEXITED | WNOWAIT) != 0) {
    if (errno != EINTR) {
      return false;
    }
  }
  return end.si_code != CLD_EXITED || end.si_status != 0;
}

Ffmpeg::~Ffmpeg() {
  ::close(errors_);
  ::close(output_);
  if (installed()) {
    ::kill(process_, SIGKILL);
    ::waitpid(process_, nullptr, 0);
  }
}

}  // namespace wavematch
