#pragma once

#include <atomic>
#include <thread>

namespace wavematch {

/// Lets a stream's owner wait until its callback has left, where nothing joins the audio thread: when JACK
/// dies, say. The gate itself must outlive every call of the callback.
class CallbackGate {
 public:
  /// For the audio thread: calls `work` unless the gate is closed, and returns whether it did. It never
  /// waits.
  template <typename Work>
  bool pass(Work work) {
    ++inside_;
    const bool open = !closed_.load();
    if (open) {
      work();
    }
    --inside_;
    return open;
  }

  /// Afterwards no work is running, and none will begin.
  void close() {
    closed_.store(true);
    while (inside_.load() > 0) {
      std::this_thread::yield();
    }
  }

 private:
  std::atomic<int> inside_ = 0;
  std::atomic<bool> closed_ = false;
};

}  // namespace wavematch
