#include <gtest/gtest.h>

#include <QCheckBox>

#include "core/io/project/project.h"
#include "tests/driver/editor.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

class PitchInTheEditor : public testing::Test, public Editor {
 protected:
  void openVibrato() {
    open(mixed(harmonicTone(4, vibratoCycles(440, 30), sawLevels(5)), whiteNoise(4, 0.02)));
  }
  void clickAndSettle(const QString& name) {
    click(widget(name));
    settle();
  }
  double pitchError() { return QLocale().toDouble(textOf("Pitch error").remove(" ¢")); }
};

TEST_F(PitchInTheEditor, ADoubtOffersEachPitchWithOneClick) {
  open(steadyTone(1, 220, {0.011, 0.4, 0.011, 0.2, 0.011, 0.1}));
  EXPECT_TRUE(textOf("Notice").startsWith("The pitch is in doubt"));
  clickAndSettle("A3 (220 Hz)");
  EXPECT_NEAR(note().cycle.frequency, 220, 0.5);
  EXPECT_NEAR(document().recording()->pitch, 220, 0.5);
  clickAndSettle("A4 (440 Hz)");
  EXPECT_TRUE(textOf("Pitch").startsWith("A4"));
}

TEST_F(PitchInTheEditor, AProjectRemembersThatItsNoteHadNoPitch) {
  open(whiteNoise(0.5, 0.1));
  saveProject(folder() / "noise.wavematch", document().project());
  open(folder() / "noise.wavematch");
  EXPECT_EQ(textOf("Pitch"), "No pitch found");
  EXPECT_FALSE(session().measures().pitchGap());
  typeInto(widget("Cycle pitch"), "300");
  settle();
  EXPECT_TRUE(textOf("Pitch").startsWith("D4"));
  pressKey("Ctrl+Z");
  EXPECT_EQ(textOf("Pitch"), "No pitch found");
}

TEST_F(PitchInTheEditor, AutoMatchKeepsTheVibratoAndALowLimitIsPointedOut) {
  openVibrato();
  settle();
  EXPECT_NEAR(session().measures().pitchGap().value_or(PitchGap()).mean, 18.5, 1);
  clickAndSettle("Auto-match");
  EXPECT_LT(pitchError(), 1.5);
  const Index needed = note().frequency.size();
  EXPECT_GT(needed, 32);

  auto& asNeeded = dynamic_cast<QCheckBox&>(widget("As many points as it needs"));
  click(asNeeded, QPointF(8, asNeeded.height() / 2.0));
  ASSERT_TRUE(eventually([&] { return !session().matching().sliding(); }));
  EXPECT_LE(note().frequency.size(), 32);
  EXPECT_TRUE(textOf("Notice").contains("too few to follow this note's pitch"));
  click(widget("Use as Many as It Needs"));
  ASSERT_TRUE(eventually([&] { return !session().matching().sliding(); }));
  EXPECT_TRUE(asNeeded.isChecked());
  EXPECT_GT(note().frequency.size(), 32);
  EXPECT_THROW(widget("Notice"), std::exception);
}

TEST_F(PitchInTheEditor, OvertonesThatHideTheVibratoOfferToMatchThePoints) {
  openVibrato();
  document().edit("By hand", withPointAt(note(), CurveId::Frequency, 1).note);
  session().layers().fit(Part::Overtones);
  settle();
  EXPECT_EQ(note().frequency.size(), 1);
  clickAndSettle("Match the Points Too");
  EXPECT_GT(note().frequency.size(), 32);
  EXPECT_FALSE(note().overtones.empty());
  EXPECT_THROW(widget("Match the Points Too"), std::exception);
}

}  // namespace
}  // namespace wavematch::test
