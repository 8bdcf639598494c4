#include <gtest/gtest.h>

#include "core/synth/synth.h"
#include "core/workflow/partials/partial_editing.h"
#include "core/workflow/partials/partial_survey.h"
#include "tests/support/bell.h"
#include "tests/support/changing_notes.h"
#include "tests/support/stereo_sounds.h"

namespace wavematch::test {
namespace {

PartialPick pickNear(const Note& note, Hertz frequency, TimeRange times = {}) {
  return {PartialSurvey(note).within(times, {frequency - 40, frequency + 40}), times};
}

float differenceOver(const Signal& a, const Signal& b, TimeRange times) {
  return largestDifference(excerpt(a, times).samples, excerpt(b, times).samples);
}

/// The bell over a floor of noise, with a line 30 dB high on its second partial.
Note blurredBell() {
  Note note = bellNote();
  std::vector<Decibels> spectrum(100, -30);
  spectrum[30] = spectrum[31] = 0;
  note.noise.bands = {{.low = 300, .high = 1300, .level = Curve::constant(0.005), .spectrum = spectrum}};
  return note;
}

TEST(PartialSurvey, GivesEachModesFrequencyRatioLevelAndDecay) {
  const std::vector<PartialSummary> rows = PartialSurvey(bellNote()).summaries();
  ASSERT_EQ(rows.size(), kBellModes.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const BellMode& mode = kBellModes[i];
    EXPECT_NEAR(rows[i].frequency, mode.frequency, 0.01);
    EXPECT_NEAR(rows[i].ratio, mode.frequency / 300, 1e-4);
    EXPECT_NEAR(rows[i].level, decibelsOfGain(mode.level), 0.15);
    EXPECT_NEAR(rows[i].decay.value_or(0), mode.decay, 0.01 * mode.decay);
  }
}

TEST(PartialSurvey, AGapLeavesTheDecayTime) {
  const Note gapped = withPartialsChanged(bellNote(), {{{2, 0}}, {0.3, 0.9}}, {.gain = 0});
  EXPECT_NEAR(PartialSurvey(gapped).summaries().at(1).decay.value_or(0), kBellModes[1].decay, 0.05);
}

TEST(PartialSurvey, AHeldHarmonicHasNoDecayAndAPhaseCurveCountsTowardsTheFrequency) {
  Note note = sineNote(200, 0.5, 1);
  note.amplitude = Curve({{0, 0.5}, {0.9, 0.45}, {1, 0}});
  note.resonances = {{1000, Curve::constant(0.1), Curve({{0, 0}, {1, 50 * kTwoPi}})}};
  const std::vector<PartialSummary> rows = PartialSurvey(note).summaries();
  ASSERT_EQ(rows.size(), 2);
  EXPECT_EQ(rows[0].key, (PartialKey{1, 0}));
  EXPECT_FALSE(rows[0].decay);
  EXPECT_NEAR(rows[1].frequency, 1050, 0.01);
  EXPECT_TRUE(PartialSurvey(note).within({}, {990, 1010}).empty());
}

TEST(PartialSurvey, AReleaseIsNoDecayButAKnockThatLeavesAFaintRestHasOne) {
  Note note = sineNote(200, 0.5, 3);
  note.amplitude = Curve({{0, 0.4}, {2.7, 0.5}, {3, 0}});
  std::vector<Point> knock;
  for (int i = 0; i <= 30; ++i) {
    knock.push_back({i * 0.005, 0.1 * gainOfDecibels(-i)});
  }
  note.resonances = {{1000, Curve(knock), Curve::constant(0)}};
  const std::vector<PartialSummary> rows = PartialSurvey(note).summaries();
  ASSERT_EQ(rows.size(), 2);
  EXPECT_FALSE(rows[0].decay);
  EXPECT_NEAR(rows[1].decay.value_or(0), 0.3, 0.01);
}

TEST(PartialSurvey, AClickTakesTwinsTogetherButNotANeighbour) {
  const PartialSurvey survey(bellNote());
  EXPECT_EQ(survey.lineWithin({}, {1900, 2100}), (PartialKeys{{0, 1}, {0, 2}}));
  EXPECT_EQ(survey.lineWithin({}, {550, 800}), (PartialKeys{{2, 0}}));
}

TEST(PartialEditing, AChangeStaysWithinItsTimeAndDoesNotClick) {
  const Note bell = bellNote();
  const Signal before = render(bell);
  for (const Hertz frequency : {610.0, 730.0}) {
    for (const PartialChange change : {PartialChange{.gain = 0}, {.gain = 2}, {.interval = 100}}) {
      const Signal after = render(withPartialsChanged(bell, pickNear(bell, frequency, {0.4, 1}), change));
      EXPECT_LT(differenceOver(before, after, {0, 0.4}), 1e-5);
      EXPECT_NEAR(changeNear(before, after, frequency, {1, 1.5}), 0, 0.01);
      const Decibels inside = changeNear(before, after, frequency, {0.45, 0.95}, 10);
      EXPECT_NEAR(std::max(inside, -60.0), change.gain == 2 ? 6.02 : -60, 0.05);
      for (const Seconds edge : {0.4, 1.0}) {
        EXPECT_LT(powerBetween(excerpt(after, {edge - 0.1, edge + 0.1}), 3000, 20000), 1e-10);  // -100 dB
      }
    }
  }
}

TEST(PartialEditing, RetuningReachesTheIntervalUnderAGlideAndKeepsTheLevel) {
  Note note = sineNote(400, 0.5, 1.5);
  note.frequency = Curve({{0, 0}, {0.3, 120}, {1.5, 120 + 1.2 * 500}});
  note.resonances = {{3000, Curve::constant(0.2), Curve::constant(0)}};
  for (const TimeRange times : {TimeRange{0.4, 1.2}, TimeRange{0.4, 1.5}, TimeRange{}}) {
    const Note changed = withPartialsChanged(note, {{{1, 0}, {0, 0}}, times}, {.interval = 700});
    const Signal sound = excerpt(render(changed), {0.5, 1.1});
    EXPECT_NEAR(levelAt(sound.samples, 44100, 500 * ratioOfCents(700)), 0.5, 0.05);
    EXPECT_NEAR(levelAt(sound.samples, 44100, 3000 * ratioOfCents(700)), 0.1, 0.01);
  }
}

TEST(PartialEditing, AfterARetunedStretchTheWaveGoesOnAsItWasAndNothingAliases) {
  const Note high = sineNote(15000, 0.5, 1);
  const Signal after = render(withPartialsChanged(high, {{{1, 0}}, {0.2, 0.6}}, {.interval = 1200}));
  EXPECT_LT(differenceOver(render(high), after, {0.61, 1}), 1e-3);
  EXPECT_LT(powerBetween(excerpt(after, {0.25, 0.55}), 20, 21000), 1e-8);
}

TEST(PartialEditing, TheNoisesLineGoesWithItsPartialAndTheFloorStays) {
  const Note bell = blurredBell();
  const Signal before = render(bell);
  const auto noiseOf = [](const Note& note) { return render(withMix(note, {.solo = Part::Noise})); };
  const Note removed = withPartialsChanged(bell, pickNear(bell, 610), {.gain = 0});
  EXPECT_LT(changeNear(before, render(removed), 610, {0, 1.5}), -40);
  EXPECT_NEAR(changeNear(noiseOf(bell), noiseOf(removed), 610, {0, 1.5}, 10), -30, 3);
  const double halfOfFloor = square(0.005) * 0.05 / 2.098;
  EXPECT_NEAR(powerBetween(noiseOf(removed), 750, 1250) / halfOfFloor, 1, 0.15);

  const PartialPick late = pickNear(bell, 610, {0.75, 1.5});
  const Note moved = withPartialsChanged(bell, late, {.interval = 700});
  EXPECT_NEAR(changeNear(noiseOf(bell), noiseOf(moved), 610, {0, 0.75}), 0, 3);
  EXPECT_LT(changeNear(noiseOf(bell), noiseOf(moved), 610, {0.8, 1.5}), -20);
  EXPECT_GT(changeNear(noiseOf(bell), noiseOf(moved), 610 * ratioOfCents(700), {0.8, 1.5}), 20);

  const Note once = withPartialsChanged(bell, late, {.gain = 0.5});
  EXPECT_EQ(withPartialsChanged(once, late, {.gain = 0.5}).noise.bands.size(), once.noise.bands.size());
}

TEST(PartialEditing, ThePickAloneIsWhatRemovingItTakesAway) {
  std::mt19937 random(7);
  for (int round = 0; round < 12; ++round) {
    const Index cyclePoints = round % 4 == 0 ? 0 : 4;
    Note note = round % 2 == 0 ? randomPointedNote(random, cyclePoints) : randomStereoNote(random, 0.5);
    note = upToLayer(note, Layers::Overtones);
    note.lowerAmplitude.reset();
    PartialPick pick{.times = round % 3 == 0 ? TimeRange{} : TimeRange{uniform(random, 0, 0.2), 0.4}};
    const PartialSurvey survey(note);
    std::ranges::sample(survey.keys(), std::inserter(pick.keys, pick.keys.end()), 2, random);
    const Sound whole = renderChannels(note);
    const Sound alone = renderChannels(withMix(note, withPickAlone({}, note, pick)));
    const Sound rest = renderChannels(withPartialsChanged(note, pick, {.gain = 0}));
    EXPECT_GT(peakOfSound(alone), 0);
    for (const Side side : sidesOf(note)) {
      EXPECT_LT(largestDifference(mixed(alone.on(side), rest.on(side)).samples, whole.on(side).samples),
                0.02 * peakOfSound(whole))
          << round;
    }
  }
}

TEST(PartialEditing, AnyRunOfChangesLeavesAValidNote) {
  std::mt19937 random(11);
  Note note = randomStereoNote(random);
  for (int round = 0; round < 60; ++round) {
    const PartialSurvey survey(note);
    PartialPick pick{.times = {uniform(random, -0.3, 1.1), uniform(random, 0, 1.3)}};
    std::ranges::sample(survey.keys(), std::inserter(pick.keys, pick.keys.end()), 3, random);
    note = withPartialsChanged(note, pick,
                               {round % 7 == 0 ? 0 : uniform(random, 0, 8), uniform(random, -1200, 1200),
                                round % 5 == 0 ? std::optional(Side::Right) : std::nullopt});
    ASSERT_NO_THROW(validate(note)) << round;
  }
}

}  // namespace
}  // namespace wavematch::test
