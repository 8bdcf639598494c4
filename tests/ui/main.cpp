#include <gtest/gtest.h>

#include <QSettings>

#include "tests/driver/editor.h"

namespace {

/// No test sees what another has made the editor remember.
class SettingsCleaner : public testing::EmptyTestEventListener {
 public:
  void OnTestStart(const testing::TestInfo& /*test*/) override { QSettings().clear(); }
};

}  // namespace

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const wavematch::test::Desktop desktop;
  testing::UnitTest::GetInstance()->listeners().Append(new SettingsCleaner);
  return RUN_ALL_TESTS();
}
