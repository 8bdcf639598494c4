#include <gtest/gtest.h>

#include <iostream>

#include "core/analysis/guides.h"
#include "core/analysis/stereo_recording.h"
#include "core/synth/synth.h"
#include "tests/driver/editor.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

/// Matches real notes with the mouse and keys alone, and counts each press, click and drag.
class ByHand : public testing::Test, public Editor {
 protected:
  int mostGestures = 12;

  void SetUp() override {
    if (!std::filesystem::exists(sharedFolder() / "notes")) {
      GTEST_SKIP() << kNoShared;
    }
  }

  void TearDown() override {
    EXPECT_LE(gestures_, mostGestures);
    if (document().isOpen()) {
      std::cout << gestures_ << " gestures, " << note().amplitude.size() << " + " << note().frequency.size()
                << " points, level error " << levelError() << " dB, pitch error "
                << session().measures().pitchGap()->mean << " cents\n";
    }
    for (int step = 0; step < undoSteps(); ++step) {
      EXPECT_NE(document().history().text(step), "Auto-match");
    }
  }

  /// Of the channels together, which is what the amplitude curve governs.
  Decibels levelError() {
    if (!isStereo(document().note())) {
      return measures().levelError;
    }
    const auto levelsOf = [](const Sound& sound) {
      std::vector<float> levels = melPowers(sound.on(Side::Left)).totals();
      std::ranges::transform(levels, melPowers(sound.on(Side::Right)).totals(), levels.begin(), std::plus());
      return levels;
    };
    return meanGap(levelsOf(recordedSoundOf(*document().state().recording)),
                   levelsOf(renderChannels(document().note())), kLevelRange);
  }

  void traceTheLevelInTwoStrokes() {
    key("T");
    key("7");
    const Seconds attackEnd = view().visible().end - 0.1 * view().visible().length();
    sweep(waves(), std::max(0.0, view().visible().start), attackEnd);
    key("F");
    sweep(waves(), attackEnd, note().duration());
  }

  void key(const QString& keys) {
    ++gestures_;
    pressKey(keys);
  }

  void sweep(ui::Lane& over, Seconds from, Seconds to) {
    ++gestures_;
    sweepThrough(over, {from, to});
  }

  /// The place's value is the sound's RMS in decibels. An end of the curve is dragged there, and any other
  /// point is added.
  void putAmplitudePoint(Point level, std::optional<Index> existing) {
    ++gestures_;
    const double crest = extentOf(note().cycle.harmonics).high / cycleLevelOf(document().note());
    const QPointF place = at(level.time, crest * gainOfDecibels(level.value));
    existing ? drag(waves(), waves().handleOf({CurveId::Amplitude, *existing}), place)
             : doubleClick(waves(), place);
    settle();
  }

  void addCyclePoint(Seconds time) {
    ++gestures_;
    doubleClick(waves(), {at(time, 0).x(), waves().cycleStrip().area().center().y()});
    settle();
  }

  /// Along the band that shows the recording's level, with a shaking hand.
  void drawAlongTheLevel() {
    ++gestures_;
    std::mt19937 random(1);
    const double crest = extentOf(note().cycle.harmonics).high / cycleLevelOf(document().note());
    const ui::PlotMap map = waves().map();
    const Curve loudness = loudnessOfChannels(*document().state().recording);
    QPolygonF places;
    for (int x = qRound(map.xOf(0)); x <= map.xOf(note().duration()); x += 2) {
      const double level = loudness.valueAt(map.valueAtX(x));
      places << QPointF(x, map.yOf(crest * level) + uniform(random, -1, 1));
    }
    stroke(waves(), places);
    settle();
  }

 private:
  int gestures_ = 0;
};

class EachNoteByHand : public ByHand, public testing::WithParamInterface<const char*> {};

TEST_P(EachNoteByHand, TwoSnappedStrokesMatchItsLevel) {
  open(readAudioFile(sharedFolder() / "notes" / GetParam()).signal);
  ASSERT_GT(measures().levelError, 1);
  traceTheLevelInTwoStrokes();
  EXPECT_LE(measures().levelError, 0.5);
  EXPECT_LE(note().amplitude.size(), 80);
  EXPECT_EQ(widget("Level error grade").accessibleDescription(), "close");
}

TEST_P(EachNoteByHand, AStrokeWithoutSnapMatchesItsLevelOnTheDecibelScale) {
  open(sharedFolder() / "notes" / GetParam());
  key("D");
  key("T");
  key("S");
  drawAlongTheLevel();
  EXPECT_LE(levelError(), 0.5);
  EXPECT_LE(note().amplitude.size(), 40);
}

INSTANTIATE_TEST_SUITE_P(Reference, EachNoteByHand,
                         testing::Values("guitar-A3.flac", "piano-C4.flac", "alto-sax-A4.flac",
                                         "violin-C5.wav"));

struct Pluck {
  const char* file;
  /// The corners of the level on the decibel scale, to the nearest decibel.
  std::array<Point, 5> corners;

  friend std::ostream& operator<<(std::ostream& out, const Pluck& pluck) { return out << pluck.file; }
};

class APluckByHand : public ByHand, public testing::WithParamInterface<Pluck> {};

TEST_P(APluckByHand, FivePointsAndAFewCyclesBringItCloseInLevelAndTone) {
  mostGestures = 15;
  const auto& [file, corners] = GetParam();
  open(sharedFolder() / "notes" / file);
  key("D");
  key("S");
  putAmplitudePoint(corners.back(), 1);
  putAmplitudePoint(corners.front(), 0);
  for (const Point& corner : std::span(corners).subspan(1, 3)) {
    putAmplitudePoint(corner, std::nullopt);
  }
  ASSERT_EQ(note().amplitude.size(), 5);
  for (const double share : {0.012, 0.05, 0.11, 0.18, 0.28, 0.4, 0.55, 0.8}) {
    addCyclePoint(share * note().duration());
  }
  std::cout << "tone error " << measures().toneError << " dB\n";
  EXPECT_LE(levelError(), 0.8);
  EXPECT_LE(measures().toneError, 2.5);
}

INSTANTIATE_TEST_SUITE_P(
    Reference, APluckByHand,
    testing::Values(Pluck{"guitar-A3.flac", {{{0, -50}, {0.03, -5}, {0.35, -18}, {1.15, -29}, {2.5, -62}}}},
                    Pluck{"piano-C4.flac", {{{0.05, -9}, {1.15, -37}, {2, -31}, {3.25, -37}, {5, -51}}}}));

TEST_F(ByHand, AStereoNoteTakesNoMoreStrokes) {
  open(sharedFolder() / "notes" / "piano-C4.flac");
  ASSERT_TRUE(isStereo(document().note()));
  traceTheLevelInTwoStrokes();
  EXPECT_LE(levelError(), 0.5);
}

TEST_F(ByHand, TheViolinsVibratoAndLevelTakeAStrokeEach) {
  open(sharedFolder() / "notes" / "violin-C5.wav");
  ASSERT_GT(session().measures().pitchGap()->mean, 5);
  key("T");
  sweep(waves(), 0, note().duration());
  sweep(lane("Pitch lane"), 0, note().duration());
  EXPECT_LE(measures().levelError, 0.5);
  EXPECT_LE(session().measures().pitchGap()->mean, 2);
  EXPECT_GT(measures().match, 10);
}

TEST_F(ByHand, TheViolinsVibratoCanBeTracedInPiecesAndInAnyOrder) {
  open(sharedFolder() / "notes" / "violin-C5.wav");
  key("T");
  for (const TimeRange piece : {TimeRange{2, 4}, TimeRange{0, 2.1}, TimeRange{3.8, note().duration()}}) {
    sweep(lane("Pitch lane"), piece.start, piece.end);
  }
  sweep(waves(), 0, note().duration());
  EXPECT_LE(session().measures().pitchGap()->mean, 2);
  EXPECT_LE(session().measures().pitchGap()->worst, 5);
  EXPECT_GT(measures().match, 10);
}

TEST_F(ByHand, TheFirstDiamondLeavesTheGuitarInStep) {
  open(sharedFolder() / "notes" / "guitar-A3.flac");
  key("T");
  sweep(waves(), 0, note().duration());
  const Decibels traced = measures().match;
  key("R");
  const Seconds period = 1 / note().cycle.frequency;
  view().setVisible({1.3 - 3 * period, 1.3 + 3 * period});
  const Seconds aligned = nearestAlignedTime(*document().recording(), note(), note().cyclesAt(1.3), 1.3);
  drag(waves(), at(1.3, 0), at(aligned, 0));
  EXPECT_EQ(note().frequency.size(), 2);
  EXPECT_GT(measures().match, traced - 1);
}

TEST_F(ByHand, APieceOfAVibratoIsTracedInTuneAndPiecesMatchAsOneStrokeDoes) {
  open(readAudioFile(sharedFolder() / "hard" / "violin-vibrato-A5.flac").signal);
  key("T");
  sweep(waves(), 0, note().duration());
  sweep(lane("Pitch lane"), 0, note().duration());
  const Decibels whole = measures().match;
  key("Ctrl+Z");
  sweep(lane("Pitch lane"), 3.9, 4.9);
  const Curve recorded = document().recording()->course.cycles();
  EXPECT_NEAR(centsBetween(recorded.valueAt(4.9) - recorded.valueAt(3.9),
                           note().cyclesAt(4.9) - note().cyclesAt(3.9)),
              0, 0.7);
  for (const TimeRange piece : {TimeRange{0, 2}, TimeRange{4.95, note().duration()}, TimeRange{2.05, 3.85}}) {
    sweep(lane("Pitch lane"), piece.start, piece.end);
  }
  EXPECT_NEAR(measures().match, whole, 0.3);
}

}  // namespace
}  // namespace wavematch::test
