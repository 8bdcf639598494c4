#include "ui/document/disposal.h"

#include <QThreadPool>

namespace wavematch::ui {

void disposeOf(std::shared_ptr<const void> large) {
  static QThreadPool pool;
  // Behind a second pointer, since the pool may copy the task and drop its copies on either thread.
  pool.start([box = std::make_shared<std::shared_ptr<const void>>(std::move(large))] { box->reset(); });
}

}  // namespace wavematch::ui
