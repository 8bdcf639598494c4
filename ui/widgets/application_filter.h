#pragma once

#include <QCoreApplication>
#include <QPointer>

namespace wavematch::ui {

/// Lets one `Filter` see all of the application's events, however often it is called.
template <typename Filter>
void installOnce() {
  static QPointer<QObject> installed;
  if (installed.isNull()) {
    installed = new Filter(QCoreApplication::instance());
    QCoreApplication::instance()->installEventFilter(installed);
  }
}

}  // namespace wavematch::ui
