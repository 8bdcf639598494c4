#include <gtest/gtest.h>

#include <QCoreApplication>

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  qputenv("QT_NO_GLIB", "1");  // The thread sanitizer cannot see GLib's locks.
  const QCoreApplication application(argc, argv);
  return RUN_ALL_TESTS();
}
