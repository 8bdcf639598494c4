#include <gtest/gtest.h>

#include "core/analysis/measures/measures.h"
#include "core/io/project/project.h"
#include "core/model/edits/channel_edits.h"
#include "core/model/edits/group_edits.h"
#include "core/model/edits/pitch_correction.h"
#include "core/model/edits/retiming.h"
#include "core/model/folding.h"
#include "core/model/layers.h"
#include "core/synth/looped_sample.h"
#include "core/synth/synth.h"
#include "core/synth/voice.h"
#include "tests/support/reference_renderer.h"
#include "tests/support/stereo_sounds.h"

namespace wavematch::test {
namespace {

Note withChannelsSwapped(const Note& note) {
  return stereoOf(channelOf(note, Side::Right), channelOf(note, Side::Left));
}

TEST(StereoNote, EachChannelFollowsTheModelsFormula) {
  std::mt19937 random(1);
  const Note note = upToLayer(randomStereoNote(random, 0.3), Layers::Overtones);
  const Sound sound = renderChannels(note);
  ASSERT_TRUE(sound.isStereo());
  for (const Side side : sidesOf(note)) {
    EXPECT_GT(
        matchOf(referenceRenderingOf(formatProject({note}, {})).on(side).samples, sound.on(side).samples),
        80);
  }
  EXPECT_LT(matchOf(sound.on(Side::Left).samples, sound.on(Side::Right).samples), 10);
  EXPECT_EQ(render(note).samples, sound.on(Side::Left).samples);
}

TEST(StereoNote, ItsNoiseIsAsAlikeAsItsLikenessSays) {
  Note left = sineNote(100, 1, 3);
  left.cycle.harmonics.clear();
  left.noise.bands = {{2000, 3000, Curve::constant(0.1), {0, -6}}};
  for (const double likeness : {-1.0, -0.5, 0.0, 0.7, 1.0}) {
    Note right = left;
    right.noise.bands.front().likeness = likeness;
    const Sound sound = renderChannels(stereoOf(left, right));
    EXPECT_NEAR(correlationBetween(sound, 2000, 3000), likeness, 0.05);
    EXPECT_NEAR(balanceOf(sound), 0, 0.2);
  }
}

TEST(StereoNote, TiedCurvesCountOnceAndStayTiedUnderEdits) {
  std::mt19937 random(2);
  const Note note = randomStereoNote(random);
  EXPECT_EQ(pointCountOf(note, Part::Overtones), 10 + 20);
  for (const Note& edited : {withPitch(note, 1.37 * note.cycle.frequency), withDuration(note, 1.7),
                             withPartLevel(note, Part::Overtones, -3.3)}) {
    const Overtone left = channelOf(edited, Side::Left).overtones.front();
    const Overtone right = channelOf(edited, Side::Right).overtones.front();
    EXPECT_EQ(withGain(left.level, gainBetween(left.level, right.level).value_or(0)), right.level);
    EXPECT_EQ(withTurn(left.phase, turnBetween(left.phase, right.phase).value_or(0)), right.phase);
  }
}

TEST(StereoNote, EditsOfTheWholeNoteTreatBothChannelsAlike) {
  const std::vector<std::function<Note(const Note&)>> edits{
      [](const Note& note) { return withPitch(note, 311); },
      [](const Note& note) { return withDuration(note, 0.7); },
      [](const Note& note) { return withPartLevel(note, Part::Resonances, 6); },
      [](const Note& note) { return withMix(note, {.off = {Part::Overtones}}); },
      [](const Note& note) { return withMix(note, {.soloPartial = PartialId{false, 1}}); },
      [](const Note& note) { return withoutResonance(withGuitarBody(note), 0); },
      [](const Note& note) { return withPitchRedefined(note, 2 * note.cycle.frequency); },
      [](const Note& note) { return withPhasesLooped(withLevelsLooped(note, {0.1, 0.3}), {0.1, 0.3}); }};
  std::mt19937 random(3);
  for (std::size_t round = 0; round < 2 * edits.size(); ++round) {
    const Note note = randomStereoNote(random, 0.4);
    const Note edited = edits[round / 2](note);
    EXPECT_NO_THROW(validate(edited)) << round;
    const Note mirrored = edits[round / 2](withChannelsSwapped(note));
    EXPECT_GT(matchOf(render(mirrored).samples, renderChannels(edited).on(Side::Right).samples), 70) << round;
  }
}

TEST(Folding, KeepsTheMeanPowerOfWhatTheMeanWouldCancel) {
  Note left = sineNote(200, 1, 1);
  left.cycle.harmonics = {{0.4, 0}, {0, 0}, {0.2, 0}};
  left.overtones = {{2, 2, Curve({{0, 0.1}, {1, 0.1}}), Curve::constant(0)}};
  left.resonances = {{1130, Curve::constant(0), Curve::constant(0)}};
  Note right = left;
  right.cycle.harmonics = {{0.4, kPi}, {0, 0}, {0, 0}};
  right.overtones = {{2, 2, Curve({{0, 0.15}, {0.4, 0.15}, {1, 0.15}}), Curve::constant(kPi)}};
  right.resonances = {{1130, Curve::constant(0.1), Curve::constant(0)}};
  const Note note = stereoOf(left, right);
  EXPECT_FALSE(isStereo(foldedNote(note)));
  for (const Signal& folded : {render(foldedNote(note)), foldedSound(renderChannels(note))}) {
    for (const auto& [frequency, inLeft, inRight] : {std::tuple(200, 0.4, 0.4), std::tuple(400, 0.1, 0.15),
                                                     std::tuple(600, 0.2, 0.0), std::tuple(1130, 0.0, 0.1)}) {
      EXPECT_NEAR(decibelsOfGain(levelAt(folded.samples, 44100, frequency)),
                  decibelsOfGain(std::hypot(inLeft, inRight) / std::sqrt(2)), 0.1)
          << frequency;
    }
  }
}

TEST(Folding, LeavesEqualChannelsAsTheyAreAndKeepsUnrelatedNoiseAsLoud) {
  const Signal noise = whiteNoise(1, 0.1);
  EXPECT_EQ(foldedSound(Sound::stereo(noise, noise)).samples, noise.samples);
  const Signal folded = foldedSound(Sound::stereo(noise, whiteNoise(1, 0.1, 2)));
  EXPECT_NEAR(decibelsOfGain(rmsOf(folded.samples) / 0.1), 0, 0.5);
}

TEST(ChannelEdits, ReachTheOtherChannelOnlyIfTheyAreLinked) {
  std::mt19937 random(4);
  const Note note = randomStereoNote(random);
  for (const Side side : sidesOf(note)) {
    const Note shown = channelOf(note, side);
    const Note other = channelOf(note, otherSide(side));
    const Note edited = withHarmonicLevel(shown, 3, shown.cycle.harmonics[2].level / 2);
    EXPECT_EQ(withChannelEdited(note, side, shown, Linking::Together), note);

    const Note together =
        channelOf(withChannelEdited(note, side, edited, Linking::Together), otherSide(side));
    EXPECT_NEAR(together.cycle.harmonics[2].level / other.cycle.harmonics[2].level, 0.5, 1e-6);
    EXPECT_NEAR(together.overtones[1].level.valueAt(0.5) / other.overtones[1].level.valueAt(0.5), 0.5, 1e-6);

    const Note apart = withChannelEdited(note, side, edited, Linking::Apart);
    EXPECT_EQ(channelOf(apart, otherSide(side)), other);
    EXPECT_EQ(channelOf(apart, side).cycle, edited.cycle);
  }
}

TEST(ChannelEdits, APartialsPointMovesTheOtherChannelsCurveThereAndNowhereElse) {
  std::mt19937 random(5);
  for (int round = 0; round < 20; ++round) {
    const Note note = randomStereoNote(random);
    const Note shown = channelOf(note, Side::Left);
    const PointId point{levelCurveOf({false, round % 2}), 2};
    const Curve& own = curveOf(shown, point.curve);
    const Note edited = withChannelEdited(note, Side::Left, withPointValue(shown, point, 2 * own[2].value),
                                          Linking::Together);
    EXPECT_NO_THROW(validate(edited));
    const Curve before = curveOf(channelOf(note, Side::Right), point.curve);
    const Curve after = curveOf(channelOf(edited, Side::Right), point.curve);
    EXPECT_NEAR(after.valueAt(own[2].time) / before.valueAt(own[2].time), 2, 0.4);
    for (const Seconds time : {0.0, own[1].time, own[3].time, 1.0}) {
      EXPECT_NEAR(after.valueAt(time), before.valueAt(time), 1e-6);
    }
  }
}

Note heldStereoNote() {
  Note left = sineNote(220.7, 0.5, 1.5);
  left.overtones = {{2, 2.003, Curve({{0, 0.3}, {1.5, 0.2}}), Curve({{0, 0}, {1.5, 3}})}};
  left.noise.bands = {{300, 900, Curve::constant(0.01), {0}}};
  Note right = left;
  right.cycle.harmonics = {{0.5, 2}};
  right.overtones = {{2, 2.003, Curve({{0, 0.1}, {1.5, 0.3}}), Curve({{0, 1}, {1.5, -7}})}};
  right.noise.bands.front().likeness = 0;
  return stereoOf(left, right);
}

TEST(StereoNote, ItsLoopIsSeamlessInBothChannels) {
  const LoopedChannels channels = loopedChannelsOf(heldStereoNote());
  ASSERT_EQ(channels.size(), 2);
  for (const LoopedSample& sample : channels) {
    ASSERT_TRUE(sample.looped());
    EXPECT_EQ(std::pair(sample.loopStart, sample.loopEnd),
              std::pair(channels[0].loopStart, channels[0].loopEnd));
    // Far longer than the blend at the seam, so the partials themselves must come round.
    EXPECT_GT(matchOf(excerpt(sample.signal, sample.loopStart - 2000, 1000).samples,
                      excerpt(sample.signal, sample.loopEnd - 2000, 1000).samples),
              10);
    EXPECT_LT(largestDifference(excerpt(sample.signal, sample.loopStart - 16, 32).samples,
                                excerpt(sample.signal, sample.loopEnd - 16, 32).samples),
              1e-6);
  }
}

TEST(StereoNote, AKeyPlaysEachChannelAtItsLevel) {
  const PlayableNote playable(heldStereoNote(), 44100);
  Voice voice(playable, 330, 1);
  Sound played = Sound::stereo({std::vector<float>(90000)}, {std::vector<float>(90000)});
  voice.addToBoth(played.channels[0].samples, played.channels[1].samples, {});
  EXPECT_NEAR(levelAt(played.on(Side::Left).samples, 44100, 330), 0.5, 0.005);
  EXPECT_NEAR(levelAt(played.on(Side::Right).samples, 44100, 330), 0.25, 0.005);
  EXPECT_NEAR(correlationBetween(played, 325, 335), std::cos(2), 0.01);
}

TEST(StereoNote, ChannelsWithDifferentPartsAreReportedAndNotRepaired) {
  const Note plain = sineNote(220, 0.5, 0.1);
  const Note richer = withResonance(plain, 100, 0.5, 0.1);
  EXPECT_THROW(stereoOf(plain, richer), std::logic_error);
  EXPECT_THROW(withChannelEdited(stereoOf(plain, plain), Side::Left, richer, Linking::Together),
               std::logic_error);
  EXPECT_NO_THROW(validate(withResonance(stereoOf(plain, plain), 100, 0.5, 0.1)));
}

}  // namespace

}  // namespace wavematch::test
