#include <gtest/gtest.h>

#include "core/analysis/measures/measures.h"
#include "core/analysis/measures/pitch_gap.h"
#include "core/match/cycle/starting_note.h"
#include "core/synth/synth.h"
#include "core/workflow/matching.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

/// With enough breath that one cycle is not the whole sound.
Recording breathy(Seconds duration, const OfTime& cycles, const OfTime& gain = [](Seconds) { return 1.0; }) {
  return analyseRecording(
      shaped(mixed(harmonicTone(duration, cycles, sawLevels(6)), whiteNoise(duration, 0.02)), gain));
}

Matched matchedWith(const Recording& recording, Index points, Layers layers = Layers::Cycle) {
  Progress progress;
  return matchNote(recording, startingNote(recording),
                   {.options = {.points = points}, .layerOptions = {.partialPoints = 600}, .layers = layers},
                   progress);
}

/// Of the frequency curve, apart from the note's first and last tenth of a second.
Cents worstMissOf(const Note& note, const OfTime& cycles) {
  Cents worst = 0;
  for (int step = 10; step < 100 * note.duration() - 10; ++step) {
    const Seconds time = step / 100.0;
    const Hertz truth = (cycles(time + 1e-4) - cycles(time - 1e-4)) / 2e-4;
    worst = std::max(worst, std::abs(centsBetween(truth, note.pitchAt(time))));
  }
  return worst;
}

TEST(PitchGap, OfAStraightToneAgainstAVibratoIsItsMeanSwing) {
  const Recording recording = analyseRecording(harmonicTone(2, vibratoCycles(440, 30), sawLevels(5)));
  // The mean of |sin| is 2/π, and the smoothing keeps 96% at 5.5 Hz.
  const Cents expected = 0.96 * 30 * 2 / kPi;
  EXPECT_NEAR(pitchGapOf(recording, steadyTone(2, 440, {0.3}, 48000)).value_or(PitchGap()).mean, expected,
              0.6);
  EXPECT_NEAR(curvesPitchGap(recording, sineNote(440, 1, 2)).value_or(PitchGap()).mean, expected, 0.6);
  const Signal sharp = harmonicTone(2, vibratoCycles(443, 30), {0.3});
  // A cent of a steady offset is forgiven.
  EXPECT_NEAR(pitchGapOf(recording, sharp).value_or(PitchGap()).mean, centsBetween(440, 443) - 1, 0.3);
  EXPECT_FALSE(pitchGapOf(analyseRecording(whiteNoise(1, 0.1)), sharp));
  EXPECT_FALSE(pitchGapOf(recording, Signal()));
}

TEST(PitchGap, ForgivesTheOffsetOfAStretchedPartial) {
  // The third partial is 9 cents sharp.
  const Recording recording =
      analyseRecording(mixed(steadyTone(2, 200, {0.2}), steadyTone(2, 600 * ratioOfCents(9), {0.2})));
  for (const Cents offset : {0.0, 9.0}) {
    EXPECT_LT(
        curvesPitchGap(recording, sineNote(200 * ratioOfCents(offset), 1, 2)).value_or(PitchGap{9, 9}).mean,
        0.5);
  }
  EXPECT_NEAR(curvesPitchGap(recording, sineNote(200 * ratioOfCents(-10), 1, 2)).value_or(PitchGap()).mean, 9,
              0.5);
}

TEST(PitchFit, ALongVibratoKeepsEverySwing) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 4; ++trial) {
    const Cents depth = uniform(random, 15, 70);
    const OfTime cycles = vibratoCycles(110 * std::exp2(uniform(random, 0, 3)), depth);
    const Matched matched = matchedWith(breathy(4, cycles), kPointsAsNeeded);
    EXPECT_LT(worstMissOf(matched.note, cycles), 2 + 0.15 * depth) << trial;
    EXPECT_GE(matched.note.frequency.size(), 44);  // Two a swing.
    EXPECT_LE(matched.note.frequency.size(), mostPointsFor(4));
    EXPECT_EQ(matched.tooFewPoints, "");
  }
}

TEST(PitchFit, APlainNoteGetsFewPointsAndATremoloMore) {
  const OfTime steady = [](Seconds t) { return 330 * t; };
  const Note plain = matchedWith(breathy(4, steady), kPointsAsNeeded).note;
  EXPECT_LE(plain.amplitude.size() + plain.frequency.size(), 24);

  const Recording tremolo =
      breathy(4, steady, [](Seconds t) { return 0.7 + 0.3 * std::sin(kTwoPi * 6 * t); });
  const Note trembling = matchedWith(tremolo, kPointsAsNeeded).note;
  EXPECT_GE(trembling.amplitude.size(), 48);
  EXPECT_LT(compare(tremolo, render(trembling)).levelError, 0.15);
  EXPECT_TRUE(matchedWith(tremolo, 16).tooFewPoints.ends_with("note's level."));
}

TEST(PitchFit, ALimitIsKeptAndSaidToBeTooLow) {
  const Matched matched = matchedWith(breathy(4, vibratoCycles(440, 25)), 20);
  EXPECT_LE(matched.note.frequency.size(), 20);
  EXPECT_EQ(matched.tooFewPoints, "A limit of 20 points is too few to follow this note's pitch.");
  EXPECT_EQ(matchedWith(breathy(4, vibratoCycles(440, 0)), 20).tooFewPoints, "");
}

TEST(PitchFit, ASteadyNoteIsNotBentToChaseItsDriftingOvertones) {
  // One overtone is sharp and one as flat, so the best alignment wanders while the period stays.
  const Recording recording = analyseRecording(
      mixed(steadyTone(3, 200, {0.1}), mixed(steadyTone(3, 401, {0.3}), steadyTone(3, 598.5, {0.2}))));
  const Note note = matchedWith(recording, kPointsAsNeeded).note;
  EXPECT_LT(curvesPitchGap(recording, note).value_or(PitchGap{9, 9}).worst, 2);
  Progress progress;
  EXPECT_LT(
      curvesPitchGap(recording, polishNote(recording, note, {}, progress)).value_or(PitchGap{9, 9}).worst, 2);
}

TEST(PitchFit, TheOvertonesAreLeftNothingOfTheVibrato) {
  const OfTime cycles = vibratoCycles(330, 30);
  const Recording recording = breathy(3, cycles);
  Progress progress;
  const auto fittedTo = [&](const Note& note) {
    return fitLayers(recording, note, {.partials = true}, {.partialPoints = 600}, progress);
  };
  for (const Note& note :
       {matchedWith(recording, kPointsAsNeeded, Layers::Overtones).note, fittedTo(startingNote(recording))}) {
    EXPECT_LT(worstMissOf(note, cycles), 6);
    EXPECT_FALSE(overtonesHidePitch(recording, note));
    // The vibrato itself turns the fundamental by a radian to each side.
    const Curve& phase = note.overtones.at(0).phase;
    const auto turnAt = [&](Seconds time) { return phase.valueAt(time + 0.09) - phase.valueAt(time); };
    for (int step = 2; step < 28; ++step) {
      EXPECT_LT(std::abs(turnAt(step / 10.0)), 0.2) << step;
    }
  }

  Note byHand = startingNote(recording);
  byHand.frequency = Curve({{1, byHand.cyclesAt(1)}});
  const Note layered = fittedTo(byHand);
  EXPECT_EQ(layered.frequency, byHand.frequency);
  EXPECT_TRUE(overtonesHidePitch(recording, layered));
}

}  // namespace
}  // namespace wavematch::test
