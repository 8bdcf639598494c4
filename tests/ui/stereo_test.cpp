#include <gtest/gtest.h>

#include <QMenu>
#include <QTest>
#include <QToolButton>

#include "core/analysis/measures/measures.h"
#include "core/io/audio/wav_writer.h"
#include "core/synth/synth.h"
#include "tests/driver/editor.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/stereo_sounds.h"
#include "ui/lanes/partial_lane.h"

namespace wavematch::test {
namespace {

class InStereo : public testing::Test, public Editor {
 protected:
  const Note& whole() { return document().note(); }
  double heardAt(Hertz frequency, Side side) {
    return levelAt(render(document().playedChannel(side)).samples, 44100, frequency);
  }

  void openAndMatch() {
    open(spacedPair(0.8, 220));
    pressKey("M");
    settle();
  }

  void addOvertones() {
    showTab("Layers");
    typeInto(widget("Overtones budget"), "100");
    click(widget("Overtones"));
    settle();
  }

  void lowerTheSecondHarmonic() {
    showTab("Cycle");
    auto& bars = dynamic_cast<ui::Plot&>(widget("Harmonic levels"));
    drag(bars, bars.map().pointOf(2, -30), bars.map().pointOf(2, -42));
  }

  /// Whether the server's last tenth of a second has the two channels of `spacedPair`.
  static bool playsInStereo(const PulseServer& server, Hertz pitch) {
    const Frames first = server.capturedFrames() - 4410;
    if (first < 0) {
      return false;
    }
    const Sound heard = Sound::stereo(excerpt({server.captured(first)}, 0, 4410),
                                      excerpt({server.captured(first, Side::Right)}, 0, 4410));
    return rmsOfSound(heard) > 0.02 && correlationBetween(heard, 0.8 * pitch, 1.2 * pitch) < -0.9 &&
           correlationBetween(heard, 1.8 * pitch, 2.2 * pitch) > 0.9;
  }
};

TEST_F(InStereo, AFileOpensInStereoUnlessItsChannelsAreTheSame) {
  const Sound pair = spacedPair(0.5, 220);
  open(Sound::stereo(pair.on(Side::Left), pair.on(Side::Left)));
  EXPECT_FALSE(isStereo(whole()));
  EXPECT_THROW(widget("Channel shown"), std::exception);
  open(pair);
  EXPECT_TRUE(isStereo(whole()));
  EXPECT_NEAR(note().cycle.frequency, 220, 0.1);
  EXPECT_EQ(textOf("Channel shown"), "Left");
  EXPECT_GT(measures().match, 12);
}

TEST_F(InStereo, TheSwitchShowsEachChannelAndIsNoEdit) {
  openAndMatch();
  const Note before = whole();
  const int steps = undoSteps();
  const Sound sound = renderChannels(before);
  EXPECT_EQ(drawnWave().samples, sound.on(Side::Left).samples);
  QMenu& choices = *dynamic_cast<QToolButton&>(widget("Channel shown")).menu();
  QTimer::singleShot(0, &choices, [&] {
    QTest::mouseClick(&choices, Qt::LeftButton, {}, choices.actionGeometry(choices.actions().at(1)).center());
  });
  click(widget("Channel shown"));
  settle();
  EXPECT_EQ(textOf("Channel shown"), "Right");
  EXPECT_EQ(drawnWave().samples, sound.on(Side::Right).samples);
  EXPECT_EQ(document().recording(), document().state().recording->right);

  pressKey("Shift+F3");
  settle();
  EXPECT_EQ(drawnWave().samples, sound.on(Side::Left).samples);
  EXPECT_EQ(WaveTiles(session().waves().beneath()->tiles()).signalOf(Wave::Synthetic).samples,
            sound.on(Side::Right).samples);
  EXPECT_LT(waves().syntheticMap().area.height(), 0.6 * waves().height());
  EXPECT_EQ(whole(), before);
  EXPECT_EQ(undoSteps(), steps);
}

TEST_F(InStereo, AMatchGoesOnWhileAnotherChannelIsShown) {
  open(spacedPair(0.8, 220));
  pressKey("M");
  pressKey("F4");
  settle();
  EXPECT_EQ(undoSteps(), 1);
  EXPECT_LT(measures().levelError, 0.5);
}

TEST_F(InStereo, EachDragShapesBothChannelsUnlessTheyAreUnlinked) {
  open(spacedPair(0.8, 220));
  pressKey("F4");
  const Note opened = whole();
  const double left = heardAt(440, Side::Left);
  const double right = heardAt(440, Side::Right);
  pressKey("Ctrl+A");
  const QPointF handle = waves().handleOf({CurveId::Amplitude, 0});
  drag(waves(), handle, (handle + at(0, 0)) / 2, Qt::AltModifier);
  EXPECT_NEAR(heardAt(440, Side::Left) / left, 0.5, 0.02);
  EXPECT_NEAR(heardAt(440, Side::Right) / right, 0.5, 0.02);
  pressKey("Ctrl+Z");
  EXPECT_EQ(whole(), opened);

  lowerTheSecondHarmonic();
  EXPECT_NEAR(heardAt(440, Side::Left) / left, 0.25, 0.02);
  EXPECT_NEAR(heardAt(440, Side::Right) / right, 0.25, 0.02);
  pressKey("Ctrl+Z");
  choose("linkChannels");
  lowerTheSecondHarmonic();
  EXPECT_EQ(channelOf(whole(), Side::Left), channelOf(opened, Side::Left));
  EXPECT_NEAR(heardAt(440, Side::Right) / right, 0.25, 0.02);
}

TEST_F(InStereo, APartialIsEditedInTheChannelThatIsShownAndUndoneInTheOther) {
  openAndMatch();
  addOvertones();
  const Note fitted = whole();
  EXPECT_GT(measures().match, 30);
  pressKey("F4");
  showTab("Overtones", "Lower lane");
  auto& lane = dynamic_cast<ui::PartialLane&>(widget("Overtones lane"));
  doubleClick(lane, lane.map().pointOf(0.413, -0.05 * lane.map().y.high));
  const PointId added = *document().selection().begin();
  drag(lane, lane.handleOf(added), lane.map().pointOf(0.413, -1));
  const Point moved = pointOf(note(), added);
  EXPECT_EQ(moved.value, 0);
  EXPECT_LT(curveOf(whole(), added.curve).valueAt(moved.time),
            0.05 * curveOf(fitted, added.curve).valueAt(moved.time));
  pressKey("F3");
  EXPECT_TRUE(document().selection().empty());
  pressKey("Ctrl+Z");
  pressKey("Ctrl+Z");
  EXPECT_EQ(whole(), fitted);
}

TEST_F(InStereo, ANoteIsTurnedToMonoAndBackByMatchingAgain) {
  openAndMatch();
  addOvertones();
  choose("turnToMono");
  settle();
  EXPECT_FALSE(isStereo(whole()));
  EXPECT_NEAR(heardAt(220, Side::Left), 0.3, 0.01);
  EXPECT_EQ(document().project().recording->channel, std::nullopt);
  choose("matchInStereo");
  ASSERT_TRUE(eventually([&] { return document().history().undoText() == "Auto-match"; }));
  EXPECT_TRUE(isStereo(whole()));
  EXPECT_GT(measures().match, 30);
}

TEST_F(InStereo, AProjectIsSavedOpenedAndExportedInStereoOrFolded) {
  openAndMatch();
  const Note matched = whole();
  pressKey("F4");
  chooseNextFile(folder() / "wide.wavematch");
  pressKey("Ctrl+S");
  open(folder() / "wide.wavematch");
  EXPECT_EQ(whole(), matched);
  EXPECT_NE(document().state().recording->right, nullptr);
  EXPECT_THROW(widget("Notice"), std::exception);

  exportThrough(folder() / "wide.wav", [](QWidget&) {});
  const Sound written = readChannels(folder() / "wide.wav").sound;
  EXPECT_GT(matchOf(renderChannels(matched).on(Side::Right).samples, written.on(Side::Right).samples), 100);
  exportThrough(folder() / "narrow.wav", [](QWidget& dialog) { click(widgetNamed(dialog, "Fold to mono")); });
  const Sound folded = readChannels(folder() / "narrow.wav").sound;
  EXPECT_FALSE(folded.isStereo());
  EXPECT_NEAR(levelAt(folded.on(Side::Left).samples, 44100, 220), 0.3, 0.01);
}

TEST_F(InStereo, TheRecordingTheNoteACurveOnTrialAndAKeyAreHeardInStereo) {
  const PulseServer server;
  openAndMatch();
  pressKey("L");
  for (const char* key : {"1", "2", "]"}) {
    pressKey(key);
    pressKey("Space");
    server.listenFor(0.3);
    EXPECT_TRUE(eventually([&] { return playsInStereo(server, 220); })) << key;
    pressKey("Space");
  }
  session().keyboard().play(MidiMessage::key(69, 127));
  EXPECT_TRUE(eventually([&] { return playsInStereo(server, 440); }));
}

TEST_F(InStereo, TheListeningTestAndABlendAreHeardInStereo) {
  const PulseServer server;
  openAndMatch();
  ui::ToolWindow& blend = showTool("blend");
  click(widgetNamed(blend, "Loop"));
  click(widgetNamed(blend, "Play Result"));
  EXPECT_TRUE(eventually([&] { return playsInStereo(server, 220); }));
  click(widgetNamed(blend, "Play Result"));
  blend.close();
  server.listenFor(0.3);

  ui::ToolWindow& listening = showTool("listening");
  chooseNextFile(folder() / "answers.csv");
  click(widgetNamed(listening, "Begin…"));
  waitFor(listening);
  click(widgetNamed(listening, "Loop"));
  click(widgetNamed(listening, "Play X"));
  EXPECT_TRUE(eventually([&] { return playsInStereo(server, 220); }));
}

TEST_F(InStereo, ATakeIsRecordedInStereoUnlessOneInputIsIdle) {
  const PulseServer server;
  const Sound pair = spacedPair(20, 220);
  for (const Sound& played :
       {pair, Sound::stereo({std::vector<float>(pair.frames())}, pair.on(Side::Right))}) {
    writeSound(folder() / "played.wav", played, SampleFormat::Float);
    const ChildProcess source({"paplay", folder() / "played.wav"}, "/dev/null");
    const bool idle = peakOf(played.on(Side::Left).samples) == 0;
    server.listenFor(0.3);
    onNextDialog("QDialog", [&](QWidget& dialog) {
      EXPECT_TRUE(eventually([&] { return widgetNamed(dialog, "Level").property("value").toInt() > -12; }));
      click(widgetNamed(dialog, "Record"));
      server.listenFor(0.5);
      click(widgetNamed(dialog, "Stop"));
      chooseNextFile(folder() / (idle ? "one.wav" : "two.wav"));
      click(widgetNamed(dialog, "Save and Open…"));
    });
    pressKey("Ctrl+R");
    settle();
    EXPECT_EQ(isStereo(whole()), !idle);
    EXPECT_NEAR(note().cycle.frequency, 220, 1);
  }
}

TEST_F(InStereo, ACurvesLevelErrorInTheListIsThatOfTheHeader) {
  open(Sound::stereo(shaped(steadyTone(1, 220, sawLevels(4)), [](Seconds t) { return std::exp(-2 * t); }),
                     shaped(steadyTone(1, 220, sawLevels(4)), [](Seconds t) { return std::exp(-4 * t); })));
  for (const char* channel : {"F3", "F4"}) {
    pressKey(channel);
    pressKey("C");
    ASSERT_TRUE(eventually([&] { return !session().audition().busy(); }));
    ASSERT_NE(session().audition().chosenCurve(), nullptr);
    EXPECT_NEAR(session().audition().chosenCurve()->levelError, measures().levelError, 1e-6) << channel;
  }
}

}  // namespace
}  // namespace wavematch::test
