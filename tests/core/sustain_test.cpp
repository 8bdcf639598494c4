#include <gtest/gtest.h>

#include "core/io/exports/synth_formats.h"
#include "core/io/project/project.h"
#include "core/model/edits/retiming.h"
#include "core/model/outline.h"
#include "core/workflow/opening.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

/// Points of seconds and decibels, with straight lines between them in decibels.
Note noteAlongLevels(const std::vector<Point>& levels) {
  const Curve course(levels);
  Note note = sineNote(220, 0.5, levels.back().time);
  std::vector<Point> points;
  for (int i = 0; i * 0.01 <= note.duration(); ++i) {
    points.push_back({i * 0.01, gainOfDecibels(course.valueAt(i * 0.01))});
  }
  note.amplitude = Curve(points);
  return note;
}

Note pluckedNote() {
  return noteAlongLevels({{0, -60}, {0.01, 0}, {3, -45}});
}

TEST(Sustain, ASagOrAnAccentIsHeldAndASlowStringIsNot) {
  EXPECT_TRUE(outlineOf(noteAlongLevels({{0, -60}, {0.02, 0}, {5, -3.5}, {5.1, -60}})).loop);
  EXPECT_TRUE(outlineOf(noteAlongLevels({{0, -60}, {0.02, 0}, {0.8, -7}, {5, -8}, {5.1, -60}})).loop);
  EXPECT_FALSE(outlineOf(noteAlongLevels({{0, -60}, {0.02, 0}, {5, -10}, {5.1, -60}})).loop);
  EXPECT_FALSE(outlineOf(pluckedNote()).loop);
}

TEST(Sustain, AStaccatoDiesAwayButAShortFlatNoteIsHeld) {
  EXPECT_FALSE(
      outlineOf(noteAlongLevels({{0, -25}, {0.15, -5}, {0.3, 0}, {0.55, -15}, {0.8, -20}, {0.9, -60}})).loop);
  EXPECT_TRUE(outlineOf(noteAlongLevels({{0, -60}, {0.03, 0}, {0.55, 0}, {0.6, -60}})).loop);
}

/// Two modes that begin out of step, under a level that is flat for `held` and then falls.
Note beatingNote(std::mt19937& random, Seconds held, double fall) {
  const Hertz beat = uniform(random, 0.7, 4);
  const double twin = uniform(random, 0.5, 0.9);
  const Radians phase = uniform(random, 1.5, 4.7);
  std::vector<Point> levels{{0, -60}};
  for (int i = 1; i <= 600; ++i) {
    const Seconds time = 0.01 * i;
    levels.push_back({time, decibelsOfGain(std::abs(1.0 + std::polar(twin, phase + kTwoPi * beat * time))) -
                                fall * std::max(0.0, time - held)});
  }
  return noteAlongLevels(levels);
}

TEST(Sustain, ABellThatBeatsDiesAwayButReedsThatBeatAreHeld) {
  std::mt19937 random(7);
  for (int trial = 0; trial < 30; ++trial) {
    EXPECT_FALSE(outlineOf(beatingNote(random, 0, uniform(random, 2.5, 8))).loop) << trial;
    EXPECT_TRUE(outlineOf(beatingNote(random, 0, 0.3)).loop) << trial;
    EXPECT_TRUE(outlineOf(beatingNote(random, 4.5, 20)).loop) << trial;
  }
}

TEST(Sustain, TheLoopEndsBeforeAHallTakesOver) {
  std::mt19937 random(4);
  for (int trial = 0; trial < 30; ++trial) {
    const Seconds held = uniform(random, 1, 2);
    const double fall = uniform(random, 8, 25);
    std::vector<Point> levels{{0, -60}};
    for (int i = 1; i <= 60; ++i) {
      const Seconds time = 0.1 * i;
      levels.push_back(
          {time, (time < 0.3 ? -6 : uniform(random, -2, 2)) - fall * std::max(0.0, time - held)});
    }
    const TimeRange loop = outlineOf(noteAlongLevels(levels)).loop.value_or(TimeRange());
    EXPECT_FALSE(loop.empty()) << trial;
    EXPECT_LE(loop.end, held) << trial;
  }
}

TEST(Sustain, AFilesLoopCountsOnlyWhileTheCurvesBearItOut) {
  Note note = noteAlongLevels({{0, -60}, {0.01, 0}, {0.5, -11}, {1.5, -11}, {3, -25}});
  EXPECT_FALSE(outlineOf(note).loop);
  note.sustain.loop = {0.6, 1.4};
  EXPECT_EQ(outlineOf(note).loop, note.sustain.loop);
  for (const TimeRange loop : {TimeRange{0, 3}, TimeRange{2.8, 2.9}, TimeRange{0.05, 0.7}}) {
    Note plucked = pluckedNote();
    plucked.sustain.loop = loop;
    EXPECT_FALSE(outlineOf(plucked).loop) << loop.start;
  }
}

TEST(Sustain, TheUsersWordStandsAndIsSaved) {
  Note plucked = pluckedNote();
  plucked.sustain.held = true;
  EXPECT_TRUE(outlineOf(plucked).loop);
  plucked.sustain.loop = {1, 1.5};
  EXPECT_EQ(outlineOf(plucked).loop, plucked.sustain.loop);
  EXPECT_EQ(parseProject(formatProject({plucked}, "/"), "/").note, plucked);
  EXPECT_EQ(withDuration(plucked, 6).sustain, Sustain{.held = true});
  Note steady = sineNote(220, 0.5, 2);
  steady.sustain.held = false;
  EXPECT_FALSE(outlineOf(steady).loop);
}

TEST(Sustain, TheLoopOfASmplChunkComesWithTheNote) {
  const ScratchFolder folder;
  writeFileAtomically(folder / "looped.wav",
                      samplerWavOf({steadyTone(1, 220, {0.5}), 220, 22050, 33075}, SampleFormat::Pcm16));
  Progress unwatched;
  EXPECT_EQ(openRecording(folder / "looped.wav", {}, unwatched).open.note.sustain.loop,
            (TimeRange{0.5, 0.75}));
  EXPECT_EQ(openRecording(folder / "looped.wav", {.times = {{0.25, 1}}}, unwatched).open.note.sustain.loop,
            (TimeRange{0.25, 0.5}));
  EXPECT_TRUE(
      openRecording(folder / "looped.wav", {.times = {{0, 0.6}}}, unwatched).open.note.sustain.loop.empty());
}

}  // namespace

}  // namespace wavematch::test
