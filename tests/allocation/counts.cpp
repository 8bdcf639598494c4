#include "tests/allocation/counts.h"

#include <dlfcn.h>
#include <malloc.h>
#include <pthread.h>

#include <cerrno>
#include <cstdlib>

namespace {

void countHeapCall() {
  ++wavematch::test::heapCalls;
  ++wavematch::test::callsOfThread;
}

template <auto& Replacement, typename Lock>
int countedLock(const char* name, Lock* lock) {
  using Function = int (*)(Lock*);
  static std::atomic<Function> real = nullptr;
  if (real == nullptr) {
    real = reinterpret_cast<Function>(::dlsym(RTLD_NEXT, name));
  }
  ++wavematch::test::lockCalls;
  ++wavematch::test::callsOfThread;
  return real.load()(lock);
}

}  // namespace

// The names are the system's.
// NOLINTBEGIN(readability-identifier-naming,readability-inconsistent-declaration-parameter-name,bugprone-reserved-identifier)
extern "C" {

void* __libc_malloc(std::size_t size);
void* __libc_calloc(std::size_t count, std::size_t size);
void* __libc_realloc(void* memory, std::size_t size);
void* __libc_memalign(std::size_t alignment, std::size_t size);
void __libc_free(void* memory);

void* malloc(std::size_t size) noexcept {
  countHeapCall();
  return __libc_malloc(size);
}

void* calloc(std::size_t count, std::size_t size) noexcept {
  countHeapCall();
  return __libc_calloc(count, size);
}

void* realloc(void* memory, std::size_t size) noexcept {
  countHeapCall();
  return __libc_realloc(memory, size);
}

void* memalign(std::size_t alignment, std::size_t size) noexcept {
  countHeapCall();
  return __libc_memalign(alignment, size);
}

void free(void* memory) noexcept {
  countHeapCall();
  __libc_free(memory);
}

void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
  return memalign(alignment, size);
}

int posix_memalign(void** memory, std::size_t alignment, std::size_t size) noexcept {
  *memory = memalign(alignment, size);
  return *memory == nullptr ? ENOMEM : 0;
}

int pthread_mutex_lock(pthread_mutex_t* lock) noexcept {
  return countedLock<pthread_mutex_lock>("pthread_mutex_lock", lock);
}

int pthread_mutex_trylock(pthread_mutex_t* lock) noexcept {
  return countedLock<pthread_mutex_trylock>("pthread_mutex_trylock", lock);
}

int pthread_rwlock_rdlock(pthread_rwlock_t* lock) noexcept {
  return countedLock<pthread_rwlock_rdlock>("pthread_rwlock_rdlock", lock);
}

int pthread_rwlock_wrlock(pthread_rwlock_t* lock) noexcept {
  return countedLock<pthread_rwlock_wrlock>("pthread_rwlock_wrlock", lock);
}
}
// NOLINTEND(readability-identifier-naming,readability-inconsistent-declaration-parameter-name,bugprone-reserved-identifier)
