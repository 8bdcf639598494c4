#include <gtest/gtest.h>

#include <QDialog>
#include <QMenu>
#include <QSlider>
#include <QTest>

#include "core/io/audio/audio_reader.h"
#include "core/synth/rendering.h"
#include "tests/driver/editor.h"
#include "tests/support/adjustable_notes.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/stereo_sounds.h"

namespace wavematch::test {
namespace {

class Adjusting : public testing::Test, public Editor {
 protected:
  void openNote(const Note& note) {
    saveProject(folder() / "note.wavematch", {note, std::nullopt});
    open(folder() / "note.wavematch");
    pressKey("Ctrl+J");
    settle();
  }

  QSlider& slider(const QString& name) { return dynamic_cast<QSlider&>(widget(name)); }

  /// Where the middle of a slider's handle is at `share` of its way.
  QPointF placeOn(const QString& name, double share) {
    constexpr double kHalfHandle = 7;
    return {std::lerp(kHalfHandle, slider(name).width() - kHalfHandle, share), slider(name).height() / 2.0};
  }

  void set(const QString& name, const QString& value) {
    typeInto(widget(name + " value"), value);
    settle();
  }

  void pressAndSettle(const QString& keys) {
    pressKey(keys);
    settle();
  }

  /// In the ruler's strip, so many pixels after `time`.
  QPointF onRuler(Seconds time, double pixels = 0) { return {lane("Ruler").map().xOf(time) + pixels, 5}; }

  void openMatchedPluck() {
    open(render(pluckedNote()));
    choose("autoMatch");
    pressAndSettle("Ctrl+J");
  }

  static double heardAt(const PulseServer& server, Hertz frequency) {
    return levelAt(server.captured(std::max<Frames>(0, server.capturedFrames() - 4410)), 44100, frequency);
  }
};

TEST_F(Adjusting, EachControlShowsWhatIsMeasured) {
  openNote(heldNote(12));
  EXPECT_EQ(textOf("Measured vibrato"), "±12 cents at 5.5 Hz");
  EXPECT_EQ(textOf("Measured brightness"), "−6.0 dB an octave");
  EXPECT_FALSE(slider("Width").isEnabled() || slider("Inharmonicity").isEnabled());
  set("Vibrato", "2");
  set("Vibrato Rate", "7");
  set("Brightness", "2");
  EXPECT_TRUE(textOf("Measured vibrato").endsWith("cents at 7.0 Hz"));
  EXPECT_EQ(textOf("Measured brightness"), "−4.0 dB an octave");
}

TEST_F(Adjusting, SavingEntersAValueThatIsBeingTyped) {
  openNote(sineNote(220, 0.3, 1));
  widget("Length value").setFocus();
  pressKey("Ctrl+A");
  pressKey("2");
  pressAndSettle("Ctrl+S");
  settle();
  EXPECT_EQ(loadProject(folder() / "note.wavematch").note.duration(), 2);
}

TEST_F(Adjusting, TheTabCanBeClickedInTheSmallestWindow) {
  open(spacedPair(0.3, 220));
  window().resize(1, 1);
  settle();
  showTab("Adjust");
  EXPECT_TRUE(slider("Vibrato").isEnabled());
}

TEST_F(Adjusting, ADragIsHeardWhileItLastsAndIsOneStep) {
  const PulseServer server;
  openNote(heldNote(0));
  const Note before = note();
  pressKey("L");
  pressKey("Space");
  EXPECT_TRUE(eventually([&] { return heardAt(server, 440) > 0.1; }));
  press(slider("Even Harmonics"), placeOn("Even Harmonics", 60.0 / 84));
  for (const double share : {0.6, 0.4, 0.1}) {
    moveTo(slider("Even Harmonics"), placeOn("Even Harmonics", share));
  }
  EXPECT_TRUE(eventually([&] { return heardAt(server, 440) < 0.002 && heardAt(server, 220) > 0.25; }));
  EXPECT_EQ(undoSteps(), 0);
  release(slider("Even Harmonics"), placeOn("Even Harmonics", 0.1));
  settle();
  EXPECT_EQ(undoSteps(), 1);
  pressAndSettle("Ctrl+Z");
  EXPECT_EQ(note(), before);
  EXPECT_EQ(textOf("Even Harmonics value"), "0 dB");
}

TEST_F(Adjusting, MovingBackRestoresTheNoteExactlyInAnyOrder) {
  openNote(heldNote(20));
  const Note before = note();
  set("Vibrato", "0");
  drag(slider("Decay"), placeOn("Decay", 0.5), placeOn("Decay", 0.9));
  settle();
  EXPECT_GT(note().frames, before.frames);
  set("Vibrato", "1");
  drag(slider("Decay"), placeOn("Decay", 0.9), placeOn("Decay", 0.505));
  settle();
  EXPECT_EQ(note(), before);
  EXPECT_EQ(undoSteps(), 4);
  pressAndSettle("Ctrl+Z");
  pressAndSettle("Ctrl+Z");
  EXPECT_EQ(textOf("Vibrato value"), "0.00 ×");
  click(widget("Reset"));
  settle();
  EXPECT_EQ(note(), before);
}

TEST_F(Adjusting, TheAttackIsSetInMillisecondsUpToSeconds) {
  openNote(pluckedNote());
  const Note before = note();
  const QString own = textOf("Attack value");
  EXPECT_NEAR(own.section(' ', 0, 0).toDouble(), 1000 * characterOf(before).attack, 0.51);
  set("Attack", "1500");
  EXPECT_NEAR(characterOf(note()).attack, 1.5, 0.1);
  drag(slider("Attack"), placeOn("Attack", 0.86), placeOn("Attack", 0.5));
  settle();
  EXPECT_NEAR(characterOf(note()).attack, 0.07, 0.015);
  set("Attack", own);
  EXPECT_EQ(note(), before);
}

TEST_F(Adjusting, TheAttacksReadingAgreesWithItsBoxInALongerNote) {
  Note swelling = sineNote(220, 0.4, 3);
  swelling.amplitude = Curve({{0, 0}, {0.1, 0.6}, {1.2, 0.65}, {1.5, 1}, {2.8, 0.9}, {3, 0}});
  openNote(swelling);
  const QString own = textOf("Measured attack");
  set("Length", "20");
  EXPECT_EQ(textOf("Measured attack"), own);
  set("Attack", "500");
  const QString lengthened = textOf("Measured attack");
  EXPECT_NE(lengthened, own);
  set("Length", "10");
  EXPECT_EQ(textOf("Measured attack"), lengthened);
}

TEST_F(Adjusting, AnotherEditIsKeptAndTheControlsStartAnew) {
  openNote(pluckedNote());
  set("Brightness", "3");
  doubleClick(waves(), at(1.01, 0.2));
  settle();
  const Note edited = note();
  EXPECT_EQ(undoSteps(), 2);
  EXPECT_EQ(textOf("Brightness value"), "0.00 dB");
  set("Inharmonicity", "2");
  EXPECT_EQ(note(), adjusted(edited, {.inharmonicity = 2}));
}

TEST_F(Adjusting, AMarkedRangeIsAdjustedAloneAndStaysMarked) {
  openNote(pluckedNote());
  const Note before = note();
  view().setRange({0.5, 1});
  EXPECT_EQ(textOf("What is adjusted"), "The marked range");
  set("Decay", "2");
  EXPECT_EQ(note(), adjusted(before, {.decay = 2, .range = {0.5, 1}}));
  EXPECT_EQ(view().range(), (TimeRange{0.5, 1}));
  EXPECT_GT(view().visible().end, 2.5);
}

TEST_F(Adjusting, AFadeHandleAppliesTheAdjustmentAgainWhileItIsDraggedAsOneStep) {
  openNote(heldNote(0));
  const Note before = note();
  ui::Lane& ruler = lane("Ruler");
  drag(ruler, onRuler(0.5), onRuler(2.5));
  set("Brightness", "6");
  const Note abrupt = note();
  press(ruler, onRuler(0.53, 2));
  moveTo(ruler, onRuler(1));
  moveTo(ruler, onRuler(1.5));
  const Fades fades = view().fades();
  EXPECT_NEAR(fades.in.value_or(0), 1, 0.01);
  const Note gradual = adjusted(before, {.brightness = 6, .range = view().range(), .fades = fades});
  EXPECT_TRUE(eventually([&] { return note() == gradual; }));
  EXPECT_EQ(undoSteps(), 1);
  release(ruler, onRuler(1.5));
  settle();
  EXPECT_EQ(undoSteps(), 2);
  pressAndSettle("Ctrl+Z");
  EXPECT_EQ(note(), abrupt);
  EXPECT_EQ(view().fades(), Fades());
  pressAndSettle("Ctrl+Y");
  EXPECT_EQ(view().fades(), fades);

  press(ruler, onRuler(1.5));
  moveTo(ruler, onRuler(2));
  EXPECT_TRUE(eventually([&] { return note() != gradual; }));
  pressKey("Esc");
  release(ruler, onRuler(2));
  settle();
  EXPECT_EQ(note(), gradual);
  EXPECT_EQ(undoSteps(), 2);
  doubleClick(ruler, onRuler(1.5));
  settle();
  EXPECT_EQ(note(), abrupt);
}

TEST_F(Adjusting, FadesWaitForAnAdjustmentAndBelongToTheirRange) {
  openNote(heldNote(0));
  const Note before = note();
  ui::Lane& ruler = lane("Ruler");
  drag(ruler, onRuler(0.5), onRuler(2.5));
  drag(ruler, onRuler(2.47, -2), onRuler(1.5));
  drag(ruler, onRuler(0.53, 2), onRuler(2.2));
  const Fades fades = view().fades();
  EXPECT_NEAR(fades.out.value_or(0), 1, 0.01);
  EXPECT_NEAR(fades.in.value_or(0), 1, 0.01);  // It stops at the other.
  drag(ruler, onRuler(2.5), onRuler(2.8));
  EXPECT_NEAR(view().range().end, 2.8, 0.01);
  EXPECT_EQ(undoSteps(), 0);
  set("Formants", "3");
  EXPECT_EQ(note(), adjusted(before, {.formants = 3, .range = view().range(), .fades = fades}));
  click(widget("Reset"));
  settle();
  EXPECT_EQ(note(), before);
  EXPECT_EQ(view().fades(), fades);
  drag(ruler, onRuler(1), onRuler(2));
  EXPECT_EQ(view().fades(), Fades());
}

TEST_F(Adjusting, TheKeysSetAFadeOverTheWholeNote) {
  openNote(heldNote(0));
  const Note before = note();
  choose("rangeStart");
  set("Even Harmonics", "-30");
  activate(waves());
  view().setCursor(2);
  pressAndSettle("Shift+I");
  pressAndSettle("Shift+O");
  EXPECT_EQ(note(), adjusted(before, {.evenHarmonics = -30, .fades = {2, 1}}));
  choose("quickFades");
  EXPECT_EQ(note(), adjusted(before, {.evenHarmonics = -30}));
}

TEST_F(Adjusting, APitchIsHeardWhileItIsDraggedAndMovesBackExactly) {
  const PulseServer server;
  openNote(heldNote(0));
  const Note before = note();
  pressKey("L");
  pressKey("Space");
  QSlider& pitch = slider("Transposition");
  press(pitch, placeOn("Transposition", 0.5));
  moveTo(pitch, placeOn("Transposition", 0.6));
  moveTo(pitch, placeOn("Transposition", 31.0 / 48));
  EXPECT_EQ(textOf("Transposition value"), "E4");
  EXPECT_TRUE(eventually([&] { return heardAt(server, 329.63) > 0.25 && heardAt(server, 220) < 0.01; }));
  EXPECT_EQ(undoSteps(), 0);
  release(pitch, placeOn("Transposition", 31.0 / 48));
  settle();
  EXPECT_EQ(undoSteps(), 1);
  drag(pitch, placeOn("Transposition", 31.0 / 48), placeOn("Transposition", 0.5));
  settle();
  EXPECT_EQ(note(), before);
}

TEST_F(Adjusting, APitchIsTypedAsANameAFrequencyOrSemitones) {
  openNote(adjusted(heldNote(0), {.pitch = 221}));
  const Note before = note();
  const QString own = textOf("Transposition value");
  EXPECT_EQ(own, "A3 +8¢");
  for (const auto& [text, pitch] : {std::pair("A4", 440.0),
                                    {"a5 -20", 869.89},
                                    {"300 Hz", 300},
                                    {"-12", 110.5},
                                    {"loud", 110.5},
                                    {"30000", 110.5}}) {
    set("Transposition", text);
    EXPECT_NEAR(note().cycle.frequency, pitch, 0.01) << text;
  }
  set("Transposition", "A3 +8");
  EXPECT_EQ(note(), before);
}

TEST_F(Adjusting, AnotherLengthSetsTheRecordingAsideUntilItIsTakenBack) {
  openMatchedPluck();
  choose("keepVersion");
  const ui::EditState before = document().state();
  const QString own = textOf("Length value");
  const double scale = document().fullScale();
  const auto isBack = [&] {
    const ui::EditState& now = document().state();
    return now.note == before.note && now.recording == before.recording && now.link == before.link;
  };
  const std::vector<std::function<void()>> waysBack{
      [&] { pressKey("Ctrl+Z"); }, [&] { click(widget("Reset")); }, [&] { set("Length", own); },
      [&] { click(widget("Reset Length and Pitch")); }};
  for (const auto& goBack : waysBack) {
    const int steps = undoSteps();
    drag(slider("Length"),
         placeOn("Length", static_cast<double>(slider("Length").value()) / slider("Length").maximum()),
         placeOn("Length", 0.6));
    settle();
    EXPECT_EQ(undoSteps(), steps + 1);
    EXPECT_GT(note().duration(), 4);
    EXPECT_GT(view().visible().end, note().duration());
    EXPECT_FALSE(document().recording() || document().state().link);
    EXPECT_TRUE(textOf("Notice").contains("set aside"));
    EXPECT_EQ(document().fullScale(), scale);
    goBack();
    settle();
    EXPECT_TRUE(isBack());
    EXPECT_THROW(widget("Notice"), std::exception);
  }
  EXPECT_TRUE(document().keptVersion());
}

TEST_F(Adjusting, ARetimedNoteIsEditedAndSavedApartFromItsMatch) {
  openMatchedPluck();
  chooseNextFile(folder() / "match.wavematch");
  pressAndSettle("Ctrl+S");
  const Project matched = loadProject(folder() / "match.wavematch");
  const Path recording = document().recordingPath();
  set("Length", "1");
  set("Transposition", "C4");
  const Index points = note().amplitude.size();
  doubleClick(waves(), at(0.61, 0.25));
  settle();
  EXPECT_EQ(note().amplitude.size(), points + 1);
  EXPECT_EQ(std::ranges::count(document().inputs(), recording), 1);
  onNextDialog("QFileDialog", [](QWidget& dialog) { dynamic_cast<QDialog&>(dialog).accept(); });
  pressAndSettle("Ctrl+S");
  EXPECT_EQ(loadProject(folder() / "match.wavematch"), matched);
  const Note saved = note();
  open(folder() / "match-adjusted.wavematch");
  EXPECT_EQ(note(), saved);
  EXPECT_EQ(textOf("Length value"), "1.00 s");
  EXPECT_EQ(textOf("Transposition value"), "C4");
  EXPECT_THROW(widget("Notice"), std::exception);
}

TEST_F(Adjusting, ARecordingThatIsSetAsideIsNotSavedOver) {
  openMatchedPluck();
  const Path recording = document().recordingPath();
  const auto size = file_size(recording);
  set("Length", "1");
  QString message;
  chooseNextFile(recording);
  onNextDialog("QMessageBox", [&](QWidget& replace) {
    answerNext("OK", &message);
    click(widgetNamed(replace, "Yes"));
  });
  pressKey("Ctrl+S");
  EXPECT_TRUE(eventually([&] { return message.contains("this file is an input"); }));
  EXPECT_EQ(file_size(recording), size);
}

TEST_F(Adjusting, ALengthOutlastsANewRangeAndARangeOutlastsAShorterNote) {
  openNote(heldNote(0));
  const Note before = note();
  set("Length", "6");
  view().setRange({2, 5}, {.in = 1});
  set("Brightness", "3");
  const Note bright = note();
  EXPECT_EQ(bright, adjusted(before, {.brightness = 3, .range = {2, 5}, .duration = 6, .fades = {.in = 1}}));
  set("Length", "4");
  EXPECT_EQ(view().range(), (TimeRange{2, 4}));
  set("Length", "6");
  EXPECT_EQ(view().range(), (TimeRange{2, 5}));
  EXPECT_EQ(note(), bright);
  set("Length", "1");
  EXPECT_EQ(textOf("What is adjusted"), "A range past the end");
  set("Length", "6");
  EXPECT_EQ(note(), bright);
  EXPECT_EQ(view().fades(), Fades{.in = 1});
  set("Length", "1");
  choose("undo");
  EXPECT_EQ(view().range(), (TimeRange{2, 5}));
  EXPECT_EQ(view().fades(), Fades{.in = 1});
  click(widget("Reset"));
  settle();
  EXPECT_EQ(note(), before);
}

TEST_F(Adjusting, ANoteThatOutgrowsItsRecordingIsSavedOpenedAndMatchedAgain) {
  const Signal recorded = excerpt(render(pluckedNote()), {0, 0.8});
  open(recorded);
  choose("autoMatch");
  choose("keepVersion");
  pressAndSettle("Ctrl+J");
  set("Decay", "2");
  EXPECT_GT(note().duration(), 1.5);
  EXPECT_TRUE(document().keptVersion());
  for (const char* lane : {"Spectrogram", "Overtones", "Timbre", "Difference"}) {
    showTab(lane, "Lower lane");
    settle();
  }
  chooseNextFile(folder() / "long.wavematch");
  pressAndSettle("Ctrl+S");
  choose("fitOvertones");
  choose("fitNoise");
  pressAndSettle("Ctrl+Z");
  pressAndSettle("Ctrl+Z");
  const Note saved = note();
  open(folder() / "long.wavematch");
  EXPECT_EQ(note().frames, saved.frames);
  ASSERT_TRUE(document().recording());
  choose("autoMatch");
  EXPECT_LT(note().meanGainAt(1.2), 0.01 * note().meanGainAt(0.1));
}

TEST_F(Adjusting, WidthNarrowsAStereoNote) {
  open(spacedPair(0.5, 220));
  choose("autoMatch");
  pressAndSettle("Ctrl+J");
  set("Width", "0");
  EXPECT_EQ(document().note().cycle.harmonics, harmonicsOn(document().note(), Side::Right));
  EXPECT_EQ(textOf("Measured width"), "0% in the sides");
}

TEST_F(Adjusting, TheExportAndTheKeysCanKeepTheFormants) {
  const PulseServer server;
  openNote(heldNote(0));
  // An octave up, the fifth harmonic lies above where the spectrum ended, and so follows the last.
  exportThrough(folder() / "high.wav", [](QWidget& dialog) {
    typeInto(widgetNamed(dialog, "Pitch"), "A4");
    click(widgetNamed(dialog, "Keep the formants"));
  });
  const Signal written = readChannels(folder() / "high.wav").sound.on(Side::Left);
  EXPECT_NEAR(levelAt(written.samples, 44100, 8 * 440) / levelAt(written.samples, 44100, 4 * 440), 1, 0.02);
  settle();
  pressAndSettle("Ctrl+K");
  click(widget("Keep the formants"));
  session().keyboard().play({0x90, 69, 100});
  EXPECT_TRUE(eventually([&] {
    return heardAt(server, 4 * 440) > 0.005 && heardAt(server, 8 * 440) > 0.9 * heardAt(server, 4 * 440);
  }));
}

}  // namespace

}  // namespace wavematch::test
