#include "ui/document/disposal.h"

#include <QCoreApplication>
#include <QThreadPool>
#include <QTimer>
#include <mutex>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace wavematch::ui {
namespace {

QThreadPool& disposalPool() {
  static QThreadPool pool;
  return pool;
}

}  // namespace

void returnFreedMemorySoon() {
#ifdef __GLIBC__
  constexpr int kDelayMs = 1000;
  QTimer::singleShot(kDelayMs, QCoreApplication::instance(), [] {
    disposalPool().start([] {
      // Where malloc is replaced, the first trim sets up glibc's heap, and a second beside it would crash.
      static std::mutex mutex;
      const std::scoped_lock lock(mutex);
      malloc_trim(0);
    });
  });
#endif
}

void disposeOf(std::shared_ptr<const void> large) {
  // Behind a second pointer, since the pool may copy the task and drop its copies on either thread.
  disposalPool().start(
      [box = std::make_shared<std::shared_ptr<const void>>(std::move(large))] { box->reset(); });
}

}  // namespace wavematch::ui
