#pragma once

#include <atomic>
#include <exception>

namespace wavematch {

/// Thrown out of work whose `Progress` was cancelled.
class Cancelled : public std::exception {
 public:
  const char* what() const noexcept override { return "cancelled"; }
};

/// Shared by a long piece of work and whoever waits for it, on any threads.
class Progress {
 public:
  Progress() = default;
  /// For one part of some work: it has its own share, and is cancelled with the `whole`.
  explicit Progress(const Progress* whole) : whole_(whole) {}

  /// For the worker: `share` runs from 0 to 1. Throws Cancelled if it should stop.
  void report(double share) {
    share_.store(share);
    check();
  }
  void check() const {
    if (cancelled()) {
      throw Cancelled();
    }
  }

  double share() const { return share_.load(); }
  void cancel() { cancelled_.store(true); }
  bool cancelled() const { return cancelled_.load() || (whole_ != nullptr && whole_->cancelled_.load()); }

 private:
  const Progress* whole_ = nullptr;
  std::atomic<double> share_ = 0;
  std::atomic<bool> cancelled_ = false;
};

}  // namespace wavematch
