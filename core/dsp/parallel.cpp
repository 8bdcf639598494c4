#include "core/dsp/parallel.h"

#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "core/dsp/cancellation.h"
#include "core/system/threads.h"

namespace wavematch {
namespace {

/// One call of `forEachInParallel`. What changes in it is guarded by its team's mutex.
struct Loop {
  Index count = 0;
  const std::function<void(Index)>* work = nullptr;
  const Progress* watched = nullptr;
  const Loop* outer = nullptr;  ///< The loop whose turn called it.
  Index next = 0;
  Index running = 0;
  std::exception_ptr failure{};

  bool hasWork() const { return next < count && !failure; }
  bool liesWithin(const Loop& other) const {
    const Loop* around = outer;
    while (around != nullptr && around != &other) {
      around = around->outer;
    }
    return around != nullptr;
  }
  bool isDone() const { return !hasWork() && running == 0; }
};

/// The threads of an outermost loop, which those within it share. One is started only when a loop has a turn
/// for it.
class Team {
 public:
  Team(Loop& outermost, Index mostThreads) : outermost_(&outermost), mostHelpers_(mostThreads - 1) {}

  /// The calling thread's, if it is at work in one.
  static Team* present() { return seat.team; }
  static const Loop* presentLoop() { return seat.loop; }

  /// Runs the outermost loop. The caller takes its first turn.
  void lead() {
    std::unique_lock lock(mutex_);
    hire(outermost_->count - 1);
    workUntilDone(*outermost_, lock);
  }

  /// Runs a loop within another.
  void share(Loop& loop) {
    std::unique_lock lock(mutex_);
    loops_.push_back(&loop);
    hire(loop.count - 1);
    changed_.notify_all();
    workUntilDone(loop, lock);
    std::erase(loops_, &loop);
  }

 private:
  struct Seat {
    Team* team;
    const Loop* loop;
  };
  static inline thread_local Seat seat{nullptr, nullptr};

  void hire(Index wanted) {
    for (; wanted > 0 && std::ssize(helpers_) < mostHelpers_; --wanted) {
      placeHelper(helpers_.emplace_back([this] {
        std::unique_lock lock(mutex_);
        workUntilDone(*outermost_, lock);
      }));
    }
  }

  /// Takes turns at `loop`, and at the loops within it.
  void workUntilDone(Loop& loop, std::unique_lock<std::mutex>& lock) {
    while (!loop.isDone()) {
      if (Loop* const chosen = loop.hasWork() ? &loop : openWithin(loop)) {
        takeTurn(*chosen, lock);
      } else {
        changed_.wait(lock);
      }
    }
  }

  /// Any other loop's turn might outlast the wait, or need a lock that this thread holds.
  Loop* openWithin(const Loop& own) const {
    const auto found = std::ranges::find_if(
        loops_, [&](const Loop* loop) { return loop->liesWithin(own) && loop->hasWork(); });
    return found == loops_.end() ? nullptr : *found;
  }

  void takeTurn(Loop& loop, std::unique_lock<std::mutex>& lock) {
    const Index index = loop.next++;
    ++loop.running;
    lock.unlock();
    const Seat before = std::exchange(seat, {this, &loop});
    std::exception_ptr failure;
    try {
      const CancellationScope scope(loop.watched);
      throwIfCancelled();
      (*loop.work)(index);
    } catch (...) {
      failure = std::current_exception();
    }
    seat = before;
    lock.lock();
    loop.failure = loop.failure ? loop.failure : failure;
    --loop.running;
    if (loop.isDone()) {
      changed_.notify_all();
    }
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Loop*> loops_;
  Loop* outermost_;
  Index mostHelpers_;
  std::vector<std::jthread> helpers_;  // Last, so that they end before the rest is destroyed.
};

}  // namespace

void forEachInParallel(Index count, const std::function<void(Index)>& work, int threads) {
  static const auto cores = static_cast<Index>(std::thread::hardware_concurrency());
  const Index mostThreads = threads > 0 ? threads : cores;
  if (std::min(count, mostThreads) < 2) {
    for (Index index = 0; index < count; ++index) {
      throwIfCancelled();
      work(index);
    }
    return;
  }
  Loop loop{count, &work, CancellationScope::watched(), Team::presentLoop()};
  if (Team* const outer = Team::present()) {
    outer->share(loop);
  } else {
    Team(loop, mostThreads).lead();
  }
  if (loop.failure) {
    std::rethrow_exception(loop.failure);
  }
}

void bothInParallel(const std::function<void()>& first, const std::function<void()>& second) {
  forEachInParallel(2, [&](Index index) { (index == 0 ? first : second)(); });
}

}  // namespace wavematch
