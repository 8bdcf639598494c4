#include "ui/document/disposal.h"

#include <QCoreApplication>
#include <QThreadPool>
#include <QTimer>

#include "core/system/heap.h"

namespace wavematch::ui {
namespace {

QThreadPool& disposalPool() {
  static QThreadPool pool;
  return pool;
}

}  // namespace

void returnFreedMemorySoon() {
  constexpr int kDelayMs = 1000;
  QTimer::singleShot(kDelayMs, QCoreApplication::instance(), [] { disposalPool().start(returnFreedMemory); });
}

void disposeOf(std::shared_ptr<const void> large) {
  // Behind a second pointer, since the pool may copy the task and drop its copies on either thread.
  disposalPool().start(
      [box = std::make_shared<std::shared_ptr<const void>>(std::move(large))] { box->reset(); });
}

}  // namespace wavematch::ui
