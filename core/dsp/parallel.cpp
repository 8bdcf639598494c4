#include "core/dsp/parallel.h"

#include <atomic>
#include <thread>
#include <utility>
#include <vector>

#include "core/dsp/cancellation.h"

namespace wavematch {
namespace {

// Work that is already spread over the cores does not spread further.
thread_local bool sharingWork = false;

}  // namespace

void forEachInParallel(Index count, const std::function<void(Index)>& work, int threads) {
  const Index wanted = threads > 0 ? threads : static_cast<Index>(std::thread::hardware_concurrency());
  const Index helperCount = sharingWork ? 0 : std::min(count, wanted) - 1;
  std::atomic<Index> next = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto takeTurns = [&, watched = CancellationScope::watched()] {
    const CancellationScope scope(watched);
    const bool before = std::exchange(sharingWork, sharingWork || helperCount > 0);
    for (Index index = next++; index < count && !failed; index = next++) {
      try {
        throwIfCancelled();
        work(index);
      } catch (...) {
        if (!failed.exchange(true)) {
          failure = std::current_exception();
        }
      }
    }
    sharingWork = before;
  };
  {
    std::vector<std::jthread> helpers(std::max<Index>(helperCount, 0));
    for (std::jthread& helper : helpers) {
      helper = std::jthread(takeTurns);
    }
    takeTurns();
  }
  if (failure) {
    std::rethrow_exception(failure);
  }
}

void bothInParallel(const std::function<void()>& first, const std::function<void()>& second) {
  forEachInParallel(2, [&](Index index) { (index == 0 ? first : second)(); });
}

}  // namespace wavematch
