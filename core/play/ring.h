#pragma once

#include <atomic>
#include <vector>

namespace wavematch {

/// A queue from one thread to another that never allocates, locks or waits.
template <typename Item>
class Ring {
 public:
  explicit Ring(std::size_t capacity) : items_(capacity) {}

  /// For the writer. False if it is full.
  bool push(const Item& item) {
    const std::size_t written = written_.load(std::memory_order_relaxed);
    if (written - read_.load(std::memory_order_acquire) == items_.size()) {
      return false;
    }
    items_[written % items_.size()] = item;
    written_.store(written + 1, std::memory_order_release);
    return true;
  }

  /// For the reader: calls `take` with each waiting item.
  template <typename Take>
  void drain(Take take) {
    const std::size_t written = written_.load(std::memory_order_acquire);
    for (std::size_t i = read_.load(std::memory_order_relaxed); i < written; ++i) {
      take(items_[i % items_.size()]);
    }
    read_.store(written, std::memory_order_release);
  }

 private:
  std::vector<Item> items_;
  std::atomic<std::size_t> written_ = 0;
  std::atomic<std::size_t> read_ = 0;
};

}  // namespace wavematch
