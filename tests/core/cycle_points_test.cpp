#include <gtest/gtest.h>

#include "core/adjust/adjustments.h"
#include "core/adjust/typical_spectrum.h"
#include "core/analysis/measures/measures.h"
#include "core/io/project/project.h"
#include "core/model/cycle_course.h"
#include "core/model/edits/channel_edits.h"
#include "core/model/edits/cycle_edits.h"
#include "core/model/edits/pitch_correction.h"
#include "core/model/edits/retiming.h"
#include "core/model/folding.h"
#include "core/model/layers.h"
#include "core/synth/note_change.h"
#include "core/synth/voice.h"
#include "core/synth/wavetable.h"
#include "core/workflow/copying.h"
#include "tests/support/changing_notes.h"
#include "tests/support/places.h"

namespace wavematch::test {
namespace {

PointId cyclePoint(Index index) {
  return {CurveId::Cycle, index};
}

/// At 200 Hz for 2 s. Its second harmonic is as loud as the first at 0.5 s, and 40 dB down from 1.5 s.
Note dullingNote() {
  Note note = sineNote(200, 0.5, 2);
  note.cyclePoints = CyclePoints({{0.5, {{1, 0}, {1, 0}}}, {1.5, {{1, 0}, {0.01, 0}}}});
  return note;
}

/// Of the second harmonic against the first.
Decibels balanceAround(const Signal& sound, Seconds time, Hertz pitch = 200) {
  const Signal part = excerpt(sound, {time - 0.02, time + 0.02});
  return decibelsOfGain(levelAt(part.samples, part.sampleRate, 2 * pitch) /
                        levelAt(part.samples, part.sampleRate, pitch));
}

Note inStereo(const Note& note) {
  Note right = note;
  right.cyclePoints = withEachPoint(
      note.cyclePoints, [](CyclePoint& point) { point.harmonics = shifted(point.harmonics, 0.1); });
  return stereoOf(note, withCyclesScaled(right, 0.5));
}

Signal playedAt(const Note& note, Hertz pitch, Seconds duration) {
  const PlayableNote playable(note, note.sampleRate);
  Signal sound{std::vector<float>(nearestWhole(duration * note.sampleRate)), note.sampleRate};
  Voice(playable, pitch, 1).addTo(sound.samples, 1);
  return sound;
}

TEST(CyclePoints, LevelsRunStraightInDecibelsAtOneLoudnessAndHoldBeyondTheEnds) {
  const Signal sound = render(dullingNote());
  for (const auto& [time, balance] : {std::pair(0.1, 0), {0.75, -10}, {1.0, -20}, {1.9, -40}}) {
    EXPECT_NEAR(balanceAround(sound, time), balance, 0.05) << time;
    EXPECT_NEAR(levelOver(sound, {time - 0.02, time + 0.02}), decibelsOfGain(0.5 / std::numbers::sqrt2), 0.02)
        << time;
  }
}

TEST(CyclePoints, WholeTurnsDetuneAHarmonicAndNoneAliases) {
  Note note = sineNote(5000, 0.5, 1);
  note.cyclePoints = CyclePoints(
      {{0, Harmonics(6, {1, 0})}, {1, {{1, 0}, {1, 30 * kTwoPi}, {1, 0}, {1, 0}, {1, 0}, {1, 0}}}});
  const Signal sound = render(note);
  const double each = 0.5 / std::sqrt(6.0);
  EXPECT_NEAR(levelAt(sound.samples, 44100, 10030), each, 1e-3);
  EXPECT_NEAR(levelAt(sound.samples, 44100, 20000), each, 1e-3);
  EXPECT_LT(levelAt(sound.samples, 44100, 10000) + levelAt(sound.samples, 44100, 44100 - 25000), 1e-4);
}

TEST(CyclePoints, AnyStretchEqualsThatStretchOfTheWhole) {
  std::mt19937 random(1);
  for (int round = 0; round < 10; ++round) {
    const Note note = randomPointedNote(random, 2 + round, 0.2);
    const Signal whole = render(note);
    const auto first = static_cast<Frames>(random() % 6000);
    std::vector<float> part(1 + random() % 2000);
    Synth(note).render(first, part);
    EXPECT_LT(largestDifference(part, std::span(whole.samples).subspan(first, part.size())), 1e-6) << round;
  }
}

TEST(CyclePoints, AProjectGivesThemBackAndABadListIsNamed) {
  std::mt19937 random(2);
  const Note note = withPointsLocked(inStereo(randomPointedNote(random, 3)), {cyclePoint(1)}, true);
  std::string text = formatProject({note}, {});
  EXPECT_NE(text.find(R"("version": 3)"), std::string::npos);
  EXPECT_EQ(parseProject(text, {}).note, note);
  EXPECT_NE(formatProject({withoutCyclePoints(note)}, {}).find(R"("version": 2)"), std::string::npos);
  text.replace(text.find(R"({"time": 0)"), 10, R"({"time": 7)");
  try {
    parseProject(text, {});
    FAIL();
  } catch (const std::invalid_argument& error) {
    EXPECT_NE(std::string(error.what()).find("cycle_points"), std::string::npos) << error.what();
  }
}

TEST(CyclePoints, AStoredProjectOfVersionThreeOpensWhole) {
  const Note note = loadProject(sourceFolder() / "tests/data/version-3.wavematch").note;
  EXPECT_EQ(note.amplitude.shape(), CurveShape::Exponential);
  ASSERT_EQ(note.cyclePoints.size(), 2);
  EXPECT_TRUE(note.cyclePoints[0].recorded && note.cyclePoints[1].locked);
  const Sound sound = renderChannels(note);
  EXPECT_NEAR(balanceAround(sound.on(Side::Left), 0.5), -20, 0.2);
  EXPECT_NEAR(balanceAround(sound.on(Side::Right), 0.5), -10, 0.2);
}

TEST(CyclePoints, ANewPointChangesNoSound) {
  std::mt19937 random(3);
  for (const Index points : {0, 1, 3}) {
    const Note note = inStereo(randomPointedNote(random, points, 0.2));
    const Note added = withPointAt(note, CurveId::Cycle, uniform(random, 0, 0.2)).note;
    ASSERT_NO_THROW(validate(added));
    EXPECT_EQ(added.cyclePoints.size(), std::max<Index>(2, points + 1));
    EXPECT_GT(
        matchOf(renderChannels(note).on(Side::Right).samples, renderChannels(added).on(Side::Right).samples),
        58);
  }
}

TEST(CyclePoints, AnEditKeepsTheLoudnessAndAllBeyondTheNeighbours) {
  std::mt19937 random(4);
  for (int round = 0; round < 12; ++round) {
    const Note note = randomPointedNote(random, 5);
    const Index index = 1 + round % 3;
    const std::array edits{
        withPointHarmonicLevel(note, index, 2, 3), withPointsMoved(note, {cyclePoint(index)}, 0.02, 5),
        withoutPoints(note, {cyclePoint(index)}), withPointWave(note, index, {{1, 0}, {0.3, 2}})};
    const Note& edited = edits.at(round % 4);
    ASSERT_NE(edited, note);
    const Signal before = render(note);
    const Signal after = render(edited);
    const TimeRange within{note.cyclePoints[index - 1].time, note.cyclePoints[index + 1].time};
    for (const TimeRange outside :
         {TimeRange{0, within.start - 1e-4}, TimeRange{within.end + 1e-4, note.duration()}}) {
      EXPECT_LT(largestDifference(excerpt(before, outside).samples, excerpt(after, outside).samples), 1e-5)
          << round;
    }
    EXPECT_NEAR(levelOver(after, within), levelOver(before, within), 0.1) << round;
    EXPECT_NEAR(changeBetween(note, edited).carrier.begin, within.start * note.sampleRate, 3);
    EXPECT_NEAR(changeBetween(note, edited).carrier.end, within.end * note.sampleRate, 3);
  }
}

TEST(CyclePoints, APastedWaveKeepsItsLevelsAndBendsNoHarmonicAudibly) {
  Note giver = sineNote(90, 1, 1);
  giver.cyclePoints = CyclePoints({{0.3, {{0.2, 50}, {0.1, -31}, {0.4, 3}}}});
  const std::string copy = copyOfPoints(giver, {cyclePoint(0)});
  const EditedGroup pasted = withPointsPasted(dullingNote(), copy, {.start = 0.52});
  ASSERT_EQ(pasted.points, PointIds{cyclePoint(1)});
  const Harmonics& wave = pasted.note.cyclePoints[1].harmonics;
  EXPECT_NEAR(wave[2].level / wave[0].level, 2, 1e-9);
  for (int k = 1; k <= 2; ++k) {
    EXPECT_LE(std::abs(centsBetween(200 * k, 200 * k + wave[k - 1].phase / kTwoPi / 0.02)),
              kUnheardBend + 0.1);
  }
  EXPECT_TRUE(withPointsPasted(sineNote(200, 1, 0.2), copy, {}).points.empty());
}

TEST(CyclePoints, UnderLayersABarMovesItsOvertoneBetweenTheNeighboursAtOneLoudness) {
  const Note pointed = withCyclePointAt(dullingNote(), 1).note;
  const Note layered = withHarmonicsListed(pointed);
  ASSERT_EQ(layered.overtones.size(), 2U);
  EXPECT_GT(matchOf(render(pointed).samples, render(layered).samples), 40);
  const Signal sound =
      render(withPointHarmonicLevel(layered, 1, 2, layered.cyclePoints[1].harmonics[0].level / 4));
  EXPECT_NEAR(balanceAround(sound, 1), -12, 0.3);
  EXPECT_NEAR(balanceAround(sound, 0.4), 0, 0.05);
  EXPECT_NEAR(balanceAround(sound, 1.6), -40, 0.05);
  EXPECT_NEAR(levelOver(sound, {0.9, 1.1}), levelOver(render(layered), {0.9, 1.1}), 0.1);
}

TEST(CyclePoints, TheOtherChannelKeepsTheirTimesAndFollowsABarIfLinked) {
  const Note note = inStereo(dullingNote());
  const auto edited = [&](Note left, Linking linking) {
    Note result = withChannelEdited(note, Side::Left, std::move(left), linking);
    validate(result);
    return result;
  };
  const Note left = channelOf(note, Side::Left);
  const Note raised = withPointHarmonicLevel(withCyclePointAt(left, 1).note, 1, 2, 0);
  EXPECT_LT(balanceAround(renderChannels(edited(raised, Linking::Together)).on(Side::Right), 1), -60);
  EXPECT_NEAR(balanceAround(renderChannels(edited(raised, Linking::Apart)).on(Side::Right), 1), -20, 0.1);
  EXPECT_EQ(edited(withoutPoints(left, {cyclePoint(0)}), Linking::Apart).right->cyclePoints[0],
            note.right->cyclePoints[1]);
  EXPECT_EQ(
      edited(withPointsMoved(left, {cyclePoint(0)}, 0.25, 0), Linking::Apart).right->cyclePoints[0].time,
      0.75);
  EXPECT_NEAR(balanceAround(render(foldedNote(note)), 1), -20, 0.1);
}

TEST(CyclePoints, BrightnessTiltsThemAtOneLoudnessAndARangeLeavesTheRest) {
  const Signal before = render(dullingNote());
  const Note bright = adjusted(dullingNote(), {.brightness = 6});
  EXPECT_TRUE(bright.overtones.empty());
  for (const Seconds time : {0.2, 1.0, 1.8}) {
    EXPECT_NEAR(balanceAround(render(bright), time), balanceAround(before, time) + 6, 0.1) << time;
    EXPECT_NEAR(levelOver(render(bright), {time - 0.1, time + 0.1}),
                levelOver(before, {time - 0.1, time + 0.1}), 0.05);
  }
  const Signal partly = render(adjusted(dullingNote(), {.brightness = 6, .range = {0.8, 1.2}}));
  EXPECT_NEAR(balanceAround(partly, 1), -14, 0.1);
  EXPECT_GT(matchOf(excerpt(before, {1.2, 2}).samples, excerpt(partly, {1.2, 2}).samples), 60);
}

TEST(CyclePoints, TheyMoveWithADecayAndADriftingHarmonicKeepsItsTuning) {
  Note note = dullingNote();
  note.amplitude = Curve({{0, 0}, {0.01, 1}, {2, 0.001}}, CurveShape::Exponential);
  note.cyclePoints = CyclePoints({{0.1, {{1, 0}, {1, 0}}}, {1.9, {{1, 1}, {0.01, 1.8 * 10 * kTwoPi}}}});
  for (const Note& longer : {adjusted(note, {.decay = 2}), withDuration(note, 4)}) {
    const auto phaseAt = [&](Seconds time, Index k) { return cycleAt(longer.cyclePoints, time)[k].phase; };
    EXPECT_NEAR(phaseAt(3, 1) - phaseAt(2, 1), 10 * kTwoPi, 1);
    EXPECT_NEAR(phaseAt(4, 0), 1, 1e-9);
    EXPECT_NEAR(decibelsOfGain(cycleAt(longer.cyclePoints, 2)[1].level), -20, 1.5);
  }
}

TEST(CyclePoints, NoWidthMakesTheChannelsAlike) {
  const Sound sound = renderChannels(adjusted(inStereo(dullingNote()), {.width = 0}));
  EXPECT_GT(matchOf(sound.on(Side::Left).samples, sound.on(Side::Right).samples), 50);
  EXPECT_NEAR(balanceAround(sound.on(Side::Left), 1), -20, 1);
}

TEST(CyclePoints, AKeyFollowsThemAndAHeldOneLoopsWithoutAClick) {
  Note note = dullingNote();
  note.sustain.held = false;
  EXPECT_NEAR(balanceAround(playedAt(note, 300, 1.2), 1, 300), -20, 0.2);

  note.cyclePoints = CyclePoints({{0.5, {{1, 0}, {1, 0}}}, {1.5, {{1, 2}, {0.1, 23}}}});
  note.sustain = {true, {0.6, 1.1}};
  const Signal held = playedAt(note, 300, 3);
  EXPECT_LT(largestStep(excerpt(held, {1, 3}).samples), 1.02 * largestStep(excerpt(held, {0.1, 1}).samples));
  EXPECT_NEAR(balanceAround(held, 2.8, 300), balanceAround(held, 0.8, 300), 0.1);
}

TEST(CyclePoints, AWavetableAndACorrectedOctaveFollowThem) {
  const std::vector<float> table = wavetableOf(dullingNote(), 4, 64);
  const auto balanceOfFrame = [&](Index frame) {
    const Harmonics harmonics = harmonicsOfPeriod(std::span(table).subspan(64 * frame, 64));
    return decibelsOfGain(harmonics[1].level / harmonics[0].level);
  };
  EXPECT_NEAR(balanceOfFrame(0), 0, 0.1);
  EXPECT_NEAR(balanceOfFrame(3), -40, 0.1);
  EXPECT_GT(matchOf(render(dullingNote()).samples, render(withPitchRedefined(dullingNote(), 100)).samples),
            55);
}

}  // namespace
}  // namespace wavematch::test
