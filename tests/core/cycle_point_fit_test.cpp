#include <gtest/gtest.h>

#include "core/analysis/measures/pitch_gap.h"
#include "core/analysis/measures/stereo_measures.h"
#include "core/match/cycle/starting_note.h"
#include "core/match/cycle_points/point_waves.h"
#include "core/match/cycle_points/taken_cycle.h"
#include "core/model/cycle_course.h"
#include "core/model/edits/cycle_edits.h"
#include "core/model/stereo.h"
#include "core/synth/synth.h"
#include "core/workflow/shortfall.h"
#include "tests/support/changing_notes.h"

namespace wavematch::test {
namespace {

Note matchedWith(Index points, const Recording& recording, const Note& start,
                 MatchOptions options = {.points = kPointsAsNeeded}) {
  Progress progress;
  return matchNote(recording, start, {.options = options, .cyclePoints = points}, progress).note;
}

Note matchedWith(Index points, const Recording& recording) {
  return matchedWith(points, recording, startingNote(recording));
}

Measures measuresOf(const Recording& recording, const Note& note) {
  return compareChannels(recording, renderChannels(note));
}

/// Of harmonic `number`, over a stretch.
Hertz soundingFrequencyOf(const Note& note, int number, TimeRange times) {
  const auto turnsAt = [&](Seconds time) {
    return number * note.cyclesAt(time) + cycleAt(note.cyclePoints, time)[number - 1].phase / kTwoPi;
  };
  return (turnsAt(times.end) - turnsAt(times.start)) / times.length();
}

TEST(CyclePointFit, FollowsAStiffStringThatGrowsDullForEitherAim) {
  const Recording recording = analyseRecording(dullingString(1.2, 0.3));
  for (const Aim aim : {Aim::Sound, Aim::Waveform}) {
    const MatchOptions options{.aim = aim, .points = kPointsAsNeeded};
    const Note note = matchedWith(kCyclePointsAsNeeded, recording, startingNote(recording), options);
    const Measures with = measuresOf(recording, note);
    const Measures without =
        measuresOf(recording, matchedWith(1, recording, startingNote(recording), options));
    EXPECT_LE(note.cyclePoints.size(), kUsualCyclePoints);
    EXPECT_GT(with.match, std::max(24.0, without.match + 10));
    EXPECT_LT(with.toneError, 0.3 * without.toneError);
    for (const int k : {1, 4, 7}) {
      EXPECT_NEAR(soundingFrequencyOf(note, k, {0.2, 0.7}), 220 * k + 0.3 * k * k, 0.3) << k;
    }
  }
}

TEST(CyclePointFit, LeavesASilentChannelSilent) {
  const Signal string = dullingString(0.5, 0.3);
  const Signal silence = shaped(string, [](Seconds) { return 0; });
  for (const bool leftSounds : {true, false}) {
    const Recording recording =
        analyseChannels(leftSounds ? Sound::stereo(string, silence) : Sound::stereo(silence, string));
    const Note note = matchedWith(3, recording);
    EXPECT_EQ(note.cyclePoints.size(), 3);
    EXPECT_EQ(rmsOf(soundingCycleAt(channelOf(note, leftSounds ? Side::Right : Side::Left), 0.2)), 0);
    EXPECT_GT(measuresOf(recording, note).match, 15);
  }
}

TEST(CyclePointFit, KeepsToItsNumberAndToOneCycleWhereMoreDoNotHelp) {
  const Recording string = analyseRecording(dullingString(0.8, 0.3));
  EXPECT_EQ(matchedWith(2, string).cyclePoints.size(), 2);
  EXPECT_TRUE(matchedWith(1, string, matchedWith(3, string)).cyclePoints.empty());
  const Recording steady = analyseRecording(shaped(harmonicTone(0.8, vibratoCycles(220, 10), sawLevels(8)),
                                                   [](Seconds t) { return std::sin(kPi * t / 0.8); }));
  EXPECT_EQ(matchedWith(kCyclePointsAsNeeded, steady), matchedWith(1, steady));
}

TEST(CyclePointFit, HarmonicsThatAreOnlyHissDoNotSpin) {
  const Note note =
      matchedWith(kCyclePointsAsNeeded, analyseRecording(mixed(dullingString(1), whiteNoise(1, 0.003))));
  ASSERT_GT(note.cyclePoints.size(), 1);
  const Harmonics& first = note.cyclePoints[0].harmonics;
  for (const CyclePoint& point : note.cyclePoints.points()) {
    for (std::size_t k = 0; k < first.size(); ++k) {
      EXPECT_LT(std::abs(point.harmonics[k].phase - first[k].phase), k < 4 ? 0.5 : kTwoPi) << k;
    }
  }
}

TEST(CyclePointFit, LeavesALockedPointAndAllOutsideARange) {
  const Recording recording = analyseRecording(dullingString(1, 0.3));
  const Note start = withPointsLocked(withPointHarmonicLevel(matchedWith(3, recording), 1, 3, 0),
                                      {{CurveId::Cycle, 1}}, true);
  const Note again = matchedWith(kCyclePointsAsNeeded, recording, start);
  EXPECT_EQ(std::ranges::count(again.cyclePoints.points(), start.cyclePoints[1]), 1);
  EXPECT_GT(again.cyclePoints.size(), 3);

  const Note plain = matchedWith(1, recording);
  const Note partly =
      matchedWith(kCyclePointsAsNeeded, recording, plain, {.parts = kCycleOnly, .range = {0.3, 0.8}});
  const auto errorOver = [&](const Note& note, TimeRange times) {
    return compare(excerpt(recording.signal, times), excerpt(render(note), times)).toneError;
  };
  EXPECT_LT(errorOver(partly, {0.45, 0.65}), 0.7 * errorOver(plain, {0.45, 0.65}));
  EXPECT_GT(matchOf(excerpt(render(plain), {0, 0.3}).samples, excerpt(render(partly), {0, 0.3}).samples), 60);
}

TEST(CyclePointFit, EachChannelGetsItsOwnWavesAtTheSameTimes) {
  const Signal left = dullingString(0.8);
  const Signal right = shaped(steadyTone(0.8, 220, sawLevels(3)),
                              [](Seconds t) { return std::min(t / 0.005, gainOfDecibels(-7 * t)); });
  const Recording recording = analyseChannels(Sound::stereo(left, right));
  const Note note = matchedWith(kCyclePointsAsNeeded, recording);
  ASSERT_NO_THROW(validate(note));
  const auto thirdAt = [&](Side side, Seconds time) {
    const Harmonics wave = soundingCycleAt(channelOf(note, side), time);
    return decibelsOfGain(wave[2].level / wave[0].level);
  };
  EXPECT_NEAR(thirdAt(Side::Left, 0.6) - thirdAt(Side::Left, 0.1), -6, 1);
  EXPECT_NEAR(thirdAt(Side::Right, 0.6) - thirdAt(Side::Right, 0.1), 0, 1);
  EXPECT_GT(measuresOf(recording, note).match, 28);
  EXPECT_EQ(matchedWith(kCyclePointsAsNeeded, recording), note);
}

TEST(CyclePointFit, UnderOvertonesTheHarmonicsAboveTheLastDieAway) {
  const Recording recording = analyseRecording(dullingString(1.5));
  const auto excessOf = [&](Index points) {
    Progress progress;
    Note note = matchedWith(points, recording);
    note = withPartialsFitted(recording, note, {.partialPoints = 60}, progress);
    std::erase_if(note.overtones, [](const Overtone& overtone) { return overtone.harmonic > 4; });
    const auto powerOfTop = [](const Signal& sound) {
      return powerBetween(excerpt(sound, {0.9, 1.2}), 1000, 1850);
    };
    return 10 * std::log10(powerOfTop(render(note)) / powerOfTop(recording.signal));
  };
  EXPECT_GT(excessOf(1), 6);
  EXPECT_LT(std::abs(excessOf(kCyclePointsAsNeeded)), 3);
}

TEST(TakenCycle, LiesOnTheRecordingAndDriftsOnlyAsItDoes) {
  for (const Hertz stretch : {0.0, 0.3}) {
    const Recording recording = analyseRecording(dullingString(1.2, stretch));
    Note note = matchedWith(1, recording);
    const Signal before = render(note);
    for (const Seconds time : {0.05, 1.0, 0.6}) {
      note = withCycleTakenAt(note, recording, time).note;
      const TimeRange near{time - 0.005, time + 0.005};
      EXPECT_GT(matchOf(excerpt(recording.signal, near).samples, excerpt(render(note), near).samples), 22)
          << time;
      EXPECT_TRUE(isInStepAt(note, recording, time));
    }
    EXPECT_NEAR(levelOver(render(note), {0.3, 0.9}), levelOver(before, {0.3, 0.9}), 0.05);
    for (const int k : {1, 3, 6}) {
      EXPECT_NEAR(soundingFrequencyOf(note, k, {0.6, 1}), 220 * k + stretch * k * k, 0.3)
          << k << " " << stretch;
    }
  }
}

TEST(TakenCycle, DoesNotBendThePitchToLineUpWithARecordingThatIsOutOfStep) {
  const Recording recording = analyseRecording(dullingString(1));
  Note note = withPitchScaled(startingNote(recording), ratioOfCents(30));
  for (const Seconds time : {0.2, 0.25, 0.3, 0.4, 0.9}) {
    note = withCycleTakenAt(note, recording, time).note;
  }
  for (Index i = 1; i < note.cyclePoints.size(); ++i) {
    for (const int k : {1, 2, 4}) {
      const Hertz sounding =
          soundingFrequencyOf(note, k, {note.cyclePoints[i - 1].time, note.cyclePoints[i].time});
      EXPECT_NEAR(centsBetween(k * note.cycle.frequency, sounding), 0, kUnheardBend + 0.5) << i << " " << k;
    }
  }
}

TEST(TakenCycle, ADraggedPointStopsAtItsNeighbourAndTakesTheWaveThere) {
  const Recording recording = analyseRecording(dullingString(1));
  const Note note =
      withCycleTakenAt(withCycleTakenAt(startingNote(recording), recording, 0.9).note, recording, 0.02).note;
  ASSERT_EQ(note.cyclePoints.size(), 3);
  const Note moved = withCycleRetakenAt(note, recording, 1, 5);
  EXPECT_NEAR(moved.cyclePoints[1].time, 0.9, 1e-4);
  EXPECT_NEAR(moved.cyclePoints[1].harmonics[4].level / moved.cyclePoints[2].harmonics[4].level, 1, 0.02);
  EXPECT_EQ(moved.cyclePoints[2], note.cyclePoints[2]);
}

TEST(Shortfall, NamesTheTimeAndTheBandInWhichTheToneDiffers) {
  const Signal tone = steadyTone(1.2, 220, sawLevels(4));
  const Signal hiss = shaped(steadyTone(1.2, 110,
                                        [] {
                                          std::vector<double> levels(80, 0.02);
                                          std::fill_n(levels.begin(), 18, 0);
                                          return levels;
                                        }()),
                             [](Seconds t) { return t > 0.6 ? 1 : 0; });
  const Recording recording = analyseRecording(mixed(tone, hiss), 220);
  const std::string words = toneShortfallOf(recording, sineNote(recording.pitch, 0.5, 1), Sound::mono(tone),
                                            compare(recording, tone))
                                .advice;
  EXPECT_NE(words.find("from 0.60 to 1.20 s, between 1."), std::string::npos) << words;
  EXPECT_NE(words.find("too weak"), std::string::npos) << words;
  EXPECT_EQ(
      toneShortfallOf(recording, Note(), Sound::mono(recording.signal), compare(recording, recording.signal))
          .advice,
      "");
}

TEST(Shortfall, SaysThatOnlyResonancesSoundUnderTheFundamental) {
  const Note note = sineNote(880, 0.5, 1);
  const Recording recording = analyseRecording(
      signalOf(
          1, [](Seconds t) { return 0.5 * std::cos(kTwoPi * 880 * t) + 0.05 * std::sin(kTwoPi * 190 * t); }),
      880);
  Progress progress;
  const ToneShortfall tone = verdictOn(recording, note, renderChannels(note), {}, progress).tone;
  EXPECT_TRUE(tone.underFundamental);
  EXPECT_NE(tone.advice.find("only resonances"), std::string::npos) << tone.advice;
}

TEST(Shortfall, SaysWhenTheOvertonesNeedMorePoints) {
  const Recording recording = analyseRecording(signalOf(1, [](Seconds t) {
    double sum = 0;
    for (int k = 1; k <= 6; ++k) {
      sum += 0.1 * (1.1 + std::sin(kTwoPi * (3 + k) * t + k)) * std::cos(kTwoPi * 220 * k * t);
    }
    return sum;
  }));
  const auto shortfallWith = [&](Index points) {
    Progress progress;
    const Note note =
        withPartialsFitted(recording, matchedWith(1, recording), {.partialPoints = points}, progress);
    return pointsShortfallOf(recording, note, measuresOf(recording, note), {.partialPoints = points},
                             progress);
  };
  EXPECT_EQ(shortfallWith(40).value_or(PointsShortfall()).points, 160);
  EXPECT_FALSE(shortfallWith(400));
}

TEST(CyclePointPitch, TheBendIsTheSlideOfTheWaveAndCountsInThePitchError) {
  const Recording recording = analyseRecording(steadyTone(1, 200, {0.4, 0.1}));
  Note note = startingNote(recording);
  const Harmonics wave{{0.4, 0}, {0.1, 0}};
  const Harmonics slid{{0.4, kTwoPi * 0.25}, {0.1, kTwoPi * 0.5}};
  note.cyclePoints = CyclePoints({{0, wave}, {0.5, slid}, {1, wave}});
  EXPECT_NEAR(bendAt(note.cyclePoints, 0.2), 0.5, 1e-6);
  EXPECT_NEAR(bendAt(note.cyclePoints, 0.7), -0.5, 1e-6);
  EXPECT_EQ(bendAt(note.cyclePoints, 1.5), 0);
  EXPECT_NEAR(curvesPitchGap(recording, note).value_or(PitchGap()).mean, centsBetween(200, 200.5), 0.3);
  // Alone, the second harmonic has a fifth of the weight, and its pitch is half of its frequency.
  EXPECT_NEAR(bendBetween(wave, {{0.4, 0}, {0.1, kTwoPi}}, 0.5), 0.1, 1e-6);
}

TEST(CyclePointPitch, ABendIsUndoneWhereThatCostsLittleOfTheMatch) {
  const std::array<Seconds, 3> times{0, 0.7, 1};
  CycleBlocks pooled;
  for (int b = 0; b < 50; ++b) {
    const Seconds time = (b + 0.5) / 50;
    const double gain = time < times[1] ? 1 : 0.05;
    pooled.blocks.push_back({.time = time,
                             .share = 0.02,
                             .gain = gain,
                             .energy = square(gain) / 35,
                             .powers = {1.01F},
                             .phasors = {1}});
  }
  std::vector<Harmonics> waves{{{1, 0}}, {{1, 0}}, {{1, 1}}};
  steadyPitch(pooled, times, 200, waves);
  for (const Harmonics& wave : waves) {
    EXPECT_NEAR(wave[0].phase, 0, 0.05);
  }
}

}  // namespace
}  // namespace wavematch::test
