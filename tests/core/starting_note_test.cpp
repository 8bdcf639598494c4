#include "core/match/cycle/starting_note.h"

#include <gtest/gtest.h>

#include "core/analysis/guides.h"
#include "core/analysis/measures/measures.h"
#include "core/synth/synth.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

TEST(StartingNote, ASteadyToneOfFractionalPeriodIsMatchedAtOnce) {
  const Recording recording = analyseRecording(steadyTone(1, 437.3, sawLevels(20)));
  const Note note = startingNote(recording);
  EXPECT_EQ(note.amplitude.size(), 2);
  EXPECT_EQ(note.frequency.size(), 0);
  EXPECT_GT(matchOf(recording.signal.samples, render(note).samples), 45);
}

TEST(StartingNote, TheCycleComesFromTheSteadyPartNotTheLoudestOne) {
  const Signal burst = shaped(whiteNoise(2, 0.6), [](Seconds t) { return t < 0.3 ? 1 : 0; });
  const Signal tone = shaped(steadyTone(2, 220, sawLevels(9)), [](Seconds t) { return t < 1.5 ? 1 : 0.01; });
  const Seconds source = steadyTimeOf(analyseRecording(mixed(tone, burst)));
  EXPECT_GT(source, 0.3);
  EXPECT_LT(source, 1.5);
}

TEST(StartingNote, AnyRecordingGivesAValidOne) {
  for (const Frames length : {1, 3, 30, 500, 9000}) {
    EXPECT_NO_THROW(validate(startingNote(analyseRecording(excerpt(whiteNoise(1, 0.1), 0, length)))))
        << length;
    EXPECT_NO_THROW(validate(startingNote(analyseRecording({std::vector<float>(length), 8000})))) << length;
  }
}

TEST(StartingNote, AnotherCycleKeepsTheLoudnessAndAlignment) {
  const Recording recording =
      analyseRecording(shaped(steadyTone(1, 300.5, sawLevels(9)), [](Seconds t) { return 1 - 0.5 * t; }));
  const Note note = startingNote(recording);
  const Note retaken = withCycleFrom(note, recording, 0.8123);
  EXPECT_EQ(retaken.cycle.sourceTime, 0.8123);
  EXPECT_GT(matchOf(render(note).samples, render(retaken).samples), 45);
}

TEST(Guides, FindTheRecordingsLevelAndAlignment) {
  std::mt19937 random(1);
  const Note truth = randomNote(random, CurveShape::Smooth);
  const Recording recording = analyseRecording(render(truth));
  const Seconds period = 1 / truth.cycle.frequency;
  for (const Seconds time : {0.2, 0.45, 0.8}) {
    const Cycles cycles = truth.cyclesAt(time);
    EXPECT_NEAR(gainOfRecording(recording, truth, CurveId::Amplitude, time), truth.amplitude.valueAt(time),
                0.005);
    EXPECT_NEAR(nearestAlignedCycles(recording, truth, cycles + 3.4, time), cycles + 3, 0.003);
    EXPECT_NEAR(nearestAlignedTime(recording, truth, cycles, time - 0.3 * period), time, 0.003 * period);
  }
}

TEST(Guides, CountTheCyclesFromTheNearestPoint) {
  std::mt19937 random(2);
  const Note truth = randomNote(random, CurveShape::Linear);
  const Recording recording = analyseRecording(render(truth));
  const Seconds period = 1 / truth.cycle.frequency;
  const Note slipped = withPointsMoved(truth, {{CurveId::Frequency, 3}}, 2.2 * period, 0);
  EXPECT_NEAR(unslippedTime(recording, slipped, 3).value_or(0), truth.frequency[3].time, 0.01 * period);
  EXPECT_NEAR(unslippedCycles(recording, withStretchRetuned(truth, 3, 4.3), 3), truth.frequency[3].value,
              0.01);
}

}  // namespace
}  // namespace wavematch::test
