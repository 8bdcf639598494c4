#include "core/system/threads.h"

#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>

namespace wavematch {

void placeHelper(std::jthread& thread) {
  // Linux may queue a new thread behind its maker for some milliseconds, which is as long as most of our work
  // lasts. Afterwards it is again free to run anywhere.
  cpu_set_t allowed;
  const int here = sched_getcpu();
  if (here < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0 || CPU_COUNT(&allowed) < 2) {
    return;
  }
  cpu_set_t others = allowed;
  CPU_CLR(here, &others);
  pthread_setaffinity_np(thread.native_handle(), sizeof others, &others);
  pthread_setaffinity_np(thread.native_handle(), sizeof allowed, &allowed);
}

void lowerThreadPriority(int niceness) {
  // Each thread has a niceness of its own, which those that it starts inherit.
  ::setpriority(PRIO_PROCESS, 0, niceness);
}

}  // namespace wavematch
