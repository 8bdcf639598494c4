#include "core/dsp/cancellation.h"

#include <utility>

namespace wavematch {
namespace {

thread_local const Progress* watchedProgress = nullptr;

}  // namespace

CancellationScope::CancellationScope(const Progress* progress)
    : outer_(std::exchange(watchedProgress, progress)) {}

CancellationScope::~CancellationScope() {
  watchedProgress = outer_;
}

const Progress* CancellationScope::watched() {
  return watchedProgress;
}

void throwIfCancelled() {
  if (watchedProgress != nullptr) {
    watchedProgress->check();
  }
}

}  // namespace wavematch
