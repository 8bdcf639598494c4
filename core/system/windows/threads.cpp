#include "core/system/threads.h"

#include <pthread.h>

#include "core/system/windows/win32.h"

namespace wavematch {

void placeHelper(std::jthread& thread) {
  // Windows gives it an idle core by itself, but not its maker's priority.
  if (const int own = ::GetThreadPriority(::GetCurrentThread()); own < THREAD_PRIORITY_NORMAL) {
    ::SetThreadPriority(::pthread_gethandle(thread.native_handle()), own);
  }
}

void lowerThreadPriority(int /*niceness*/) {
  ::SetThreadPriority(::GetCurrentThread(), THREAD_PRIORITY_BELOW_NORMAL);
}

}  // namespace wavematch
