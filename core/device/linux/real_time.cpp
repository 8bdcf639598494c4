#include "core/device/linux/real_time.h"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>

namespace wavematch {
namespace {

constexpr rlim_t kMicrosecondsToKill = 200'000;  // The most that RealtimeKit takes.

/// The latest ones. Some have ended.
std::array<std::atomic<pid_t>, 64> audioThreads;
std::atomic<std::size_t> audioThreadCount;
std::atomic<pid_t> refusedThread;

void giveUpRealTime(int /*signal*/) {
  const int interruptedError = errno;
  const sched_param ordinary{0};
  for (const pid_t thread : audioThreads) {
    if (thread != 0 && ::tgkill(::getpid(), thread, 0) == 0) {
      ::sched_setscheduler(thread, SCHED_OTHER | SCHED_RESET_ON_FORK, &ordinary);
    }
  }
  errno = interruptedError;
}

}  // namespace

void enlistAudioThread() {
  audioThreads[audioThreadCount++ % audioThreads.size()] = ::gettid();
}

void askForRealTime() {
  enlistAudioThread();
  rlimit allowed{};
  ::getrlimit(RLIMIT_RTPRIO, &allowed);
  // With no allowance, a privileged process may still have it.
  const sched_param wanted{allowed.rlim_cur > 0
                               ? static_cast<int>(std::min<rlim_t>(kRealTimePriority, allowed.rlim_cur))
                               : kRealTimePriority};
  if (::sched_setscheduler(0, SCHED_RR | SCHED_RESET_ON_FORK, &wanted) != 0) {
    refusedThread = ::gettid();
  }
}

std::optional<pid_t> takeRefusedThread() {
  const pid_t thread = refusedThread.exchange(0);
  return thread != 0 ? std::optional(thread) : std::nullopt;
}

bool limitRealTime() {
  struct sigaction warning{};
  warning.sa_handler = giveUpRealTime;
  warning.sa_flags = SA_RESTART;
  rlimit limit{};
  ::getrlimit(RLIMIT_RTTIME, &limit);
  limit.rlim_max = std::min(limit.rlim_max, kMicrosecondsToKill);
  limit.rlim_cur = limit.rlim_max / 4;
  return limit.rlim_cur > 0 && ::sigaction(SIGXCPU, &warning, nullptr) == 0 &&
         ::setrlimit(RLIMIT_RTTIME, &limit) == 0;
}

}  // namespace wavematch
