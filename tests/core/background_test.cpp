#include "core/model/background.h"

#include <gtest/gtest.h>
#include <wavematch/render.h>

#include "core/adjust/adjustments.h"
#include "core/analysis/stereo_recording.h"
#include "core/io/project/project.h"
#include "core/match/background/noise_floor.h"
#include "core/match/cycle/sound_targets.h"
#include "core/match/cycle/starting_note.h"
#include "core/model/curve_peak.h"
#include "core/model/edits/retiming.h"
#include "core/synth/looped_sample.h"
#include "core/synth/voice.h"
#include "core/synth/wave_tiles.h"
#include "core/workflow/matching.h"
#include "tests/support/adjustable_notes.h"
#include "tests/support/places.h"
#include "tests/support/stereo_sounds.h"

namespace wavematch::test {
namespace {

/// Hum of 0.01 at 50 Hz, and hiss of 0.02 from 3 to 5 kHz.
Background madeBackground() {
  return {{{50, Curve::constant(0.01), Curve::constant(1)}},
          {1, {{3000, 5000, Curve::constant(0.02), {0, -3}}}}};
}

Note underBackground(Note note) {
  return withEachSide(std::move(note), [](Note channel, Side side) {
    channel.background = withGain(madeBackground(), side == Side::Left ? 1 : 0.5);
    return channel;
  });
}

Signal waveLess(Signal a, const Signal& b) {
  std::ranges::transform(a.samples, b.samples, a.samples.begin(), std::minus());
  return a;
}

Decibels decibelsOver(const Signal& sound, TimeRange times) {
  return decibelsOfGain(rmsOf(excerpt(sound, times).samples));
}

/// It begins at 0.3 s and falls by 26 dB a second.
Signal lateRingingTone(Hertz pitch) {
  return shaped(steadyTone(3.5, pitch, sawLevels(6)),
                [](Seconds t) { return std::clamp((t - 0.3) / 0.005, 0.0, 1.0) * std::exp(-3 * (t - 0.3)); });
}

/// Hiss, hum at 100 Hz, and rumble of random sines from 28 to 60 Hz.
Signal roomOf(Seconds duration, double rms, std::mt19937& random) {
  Signal room = mixed(whiteNoise(duration, rms, random()), steadyTone(duration, 100, {rms}));
  for (int i = 0; i < 12; ++i) {
    room = mixed(std::move(room), steadyTone(duration, uniform(random, 28, 60), {rms / 2}));
  }
  return room;
}

Note partedMatchOf(const Sound& sound) {
  const Recording recording = analyseChannels(sound);
  Progress progress;
  return matchNote(recording, startingNote(recording),
                   {.options = {.points = kPointsAsNeeded}, .layers = Layers::Full}, progress)
      .note;
}

TEST(Background, IsAddedAfterTheAmplitude) {
  const Note note = underBackground(pluckedNote());
  const Signal alone = waveLess(render(note), render(pluckedNote()));
  EXPECT_NEAR(levelAt(alone.samples, 44100, 50), 0.01, 1e-4);
  EXPECT_NEAR(std::sqrt(powerBetween(alone, 2900, 5100)), 0.02, 0.001);
  EXPECT_NEAR(decibelsOver(alone, {0, 0.3}), decibelsOver(alone, {1.7, 2}), 0.5);
  EXPECT_LT(largestDifference(render(withMix(note, {.solo = Part::Background})).samples, alone.samples),
            1e-6);
  EXPECT_EQ(render(withMix(note, {.off = {Part::Background}})).samples, render(pluckedNote()).samples);
  EXPECT_EQ(renderNote(note, {.withoutBackground = true}).on(Side::Left).samples,
            render(pluckedNote()).samples);
  EXPECT_EQ(upToLayer(note, Layers::Overtones), pluckedNote());
  EXPECT_NEAR(withPartLevel(note, Part::Background, -20).background.rumble[0].level[0].value, 0.001, 1e-12);
}

TEST(Background, AnyStretchAndEachTileEqualsTheWhole) {
  const Note note = underBackground(pluckedNote());
  const Signal whole = render(note);
  std::vector<float> stretch(3001);
  Synth(note).render(777, stretch);
  EXPECT_EQ(stretch, excerpt(whole, 777, 3001).samples);

  WaveTiles tiles(pluckedNote(), nullptr);
  tiles.renew(tiles.whole());
  Note edited = note;
  edited.amplitude = withGain(note.amplitude, 0.5);
  for (const Note& next :
       {note, edited, withPartLevel(edited, Part::Background, 6), withoutBackground(edited)}) {
    tiles.setNote(next);
    EXPECT_LT(largestDifference(tiles.signalOf(Wave::Synthetic).samples, render(next).samples), 1e-6);
  }
}

TEST(Background, NoEditOfTheNoteChangesIt) {
  std::mt19937 random(5);
  for (const Note& note : {underBackground(randomStereoNote(random)), underBackground(heldNote(20))}) {
    for (const Note& edited : {adjusted(note, {.vibrato = 3,
                                               .attack = 4,
                                               .decay = 3,
                                               .brightness = 6,
                                               .evenHarmonics = -9,
                                               .formants = 4,
                                               .width = 0}),
                               adjusted(note, {.decay = 0.2, .attackTime = 2}), withDuration(note, 7),
                               withPartLevel(note, Part::Noise, -12)}) {
      for (const Side side : sidesOf(note)) {
        EXPECT_EQ(channelOf(edited, side).background, channelOf(note, side).background);
      }
    }
  }
}

TEST(Background, KeysSamplesAndOtherPitchesLeaveItOut) {
  const Note note = underBackground(heldNote(0));
  const auto played = [](const Note& some) {
    const PlayableNote playable(some, 44100);
    std::vector<float> heard(9000);
    Voice(playable, 330, 1).addTo(heard, 1);
    return heard;
  };
  EXPECT_EQ(played(note), played(heldNote(0)));
  EXPECT_EQ(withPitch(note, 330), withPitch(heldNote(0), 330));
  EXPECT_EQ(loopedChannelsOf(note).front().signal.samples,
            loopedChannelsOf(heldNote(0)).front().signal.samples);
}

TEST(Background, IsStoredInVersionThree) {
  std::mt19937 random(6);
  for (const Note& plain : {randomStereoNote(random), pluckedNote()}) {
    const Note note = withPartLevel(underBackground(plain), Part::Background, -3);
    const std::string text = formatProject({note}, {});
    EXPECT_NE(text.find(R"("version": 3)"), std::string::npos);
    EXPECT_EQ(parseProject(text, {}).note, note);
  }
  Note wrong = underBackground(pluckedNote());
  wrong.background.hiss.bands[0].follows = NoiseFollows::Pitch;
  EXPECT_THROW(validate(wrong), std::invalid_argument);
}

TEST(Background, AStoredProjectWithOneAndAPulseOpensWhole) {
  const Note note = loadProject(sourceFolder() / "tests/data/version-3-background.wavematch").note;
  const Sound alone = renderChannels(withMix(note, {.solo = Part::Background}));
  EXPECT_NEAR(levelAt(alone.on(Side::Left).samples, 44100, 50), 0.01, 1e-4);
  EXPECT_NEAR(std::sqrt(powerBetween(alone.on(Side::Right), 2900, 5100)), 0.005, 3e-4);
  EXPECT_EQ(note.background.level, -6);
  EXPECT_EQ(note.noise.bands.at(0).pulse.at(1), 2.8);
}

TEST(NoiseFloor, IsWhereACourseLingersDespiteADecayAndAFade) {
  std::vector<double> powers(400);
  for (std::size_t i = 0; i < powers.size(); ++i) {
    powers[i] = (std::exp(-0.1 * i) + 1e-6) * (i < 340 ? 1 : std::exp(-0.2 * (i - 340)));
  }
  const NoiseFloor floor = noiseFloorOf(powers, 0.01);
  EXPECT_NEAR(floor.power, 1e-6, 1e-7);
  EXPECT_NEAR(floor.lasts, 2, 0.15);
  EXPECT_EQ(noiseFloorOf({0, -1}, 1).power, 0);
}

TEST(Parting, AMadeNoteComesBackCleanAndItsRoomStaysSteady) {
  std::mt19937 random(1);
  for (const auto& [pitch, noise] :
       {std::pair(440.0, 1e-3), std::pair(262.0, 3e-4), std::pair(880.0, 3e-3), std::pair(82.4, 1e-3)}) {
    SCOPED_TRACE(pitch);
    const Signal tone = lateRingingTone(pitch);
    const Signal room = roomOf(3.5, noise, random);
    const Note note = partedMatchOf(Sound::mono(mixed(tone, room)));
    const Signal error = waveLess(render(withoutBackground(note)), tone);
    const Signal background = render(withMix(note, {.solo = Part::Background}));
    for (const TimeRange times : {TimeRange{0, 0.25}, TimeRange{1.5, 2.5}, TimeRange{2.5, 3.5}}) {
      EXPECT_LT(decibelsOver(error, times), decibelsOver(room, times) - 15) << times.start;
      // The hiss above 16 kHz is not modelled.
      EXPECT_NEAR(decibelsOver(background, times), decibelsOver(room, times) - 0.7, 1.5) << times.start;
    }
    EXPECT_NEAR(decibelsOver(background, {0.4, 1}), decibelsOver(room, {0.4, 1}), 3);
  }
}

void expectBalanceWhenRaised(std::mt19937& random) {
  const Signal tone = lateRingingTone(440);
  const Signal left = mixed(tone, roomOf(3.5, 1e-3, random));
  Note note = partedMatchOf(Sound::stereo(left, mixed(tone, roomOf(3.5, 2e-3, random))));
  const float peak = peakOfSound(renderChannels(note));
  note.amplitude = Curve::constant(peakValueOf(note.amplitude));
  const Sound raised = renderChannels(note);
  EXPECT_LT(decibelsOfGain(peakOfSound(raised) / peak), 4.5);
  for (const Side side : sidesOf(note)) {
    const Signal tail = excerpt(raised.on(side), {2.5, 3.5});
    EXPECT_LT(powerBetween(tail, 20, 300) + powerBetween(tail, 3000, 20000),
              0.01 * powerBetween(tail, 400, 2700));
    EXPECT_GT(decibelsOver(raised.on(side), {2.5, 3.5}), decibelsOver(raised.on(side), {0.4, 0.6}) - 10);
    const Signal leadIn = excerpt(raised.on(side), {0, 0.29});
    EXPECT_LT(powerBetween(leadIn, 20, 300) + powerBetween(leadIn, 3000, 20000),
              0.01 * square(rmsOf(excerpt(raised.on(side), {0.4, 0.6}).samples)));
  }
}

TEST(Parting, ARaisedTailAndLeadInHoldTheNotesBalance) {
  std::mt19937 random(2);
  for (int room = 0; room < 3; ++room) {
    SCOPED_TRACE(room);
    expectBalanceWhenRaised(random);
  }
}

TEST(Rumble, TheLoudnessUnderItIsReadAlsoWhereOneChannelHasAFrameMore) {
  const auto rumbling = [](Seconds duration) {
    return analyseRecording(excerpt(mixed(lateRingingTone(440), steadyTone(3.5, 40, {0.01})), {0, duration}),
                            440);
  };
  Recording recording = rumbling(3);
  recording.right = std::make_shared<const Recording>(recording);
  const Note note = startingNote(recording);
  const CurveTargets even = loudnessTargets(recording, note);
  recording.right = std::make_shared<const Recording>(rumbling(3.02));
  ASSERT_GT(recording.right->frames.size(), recording.frames.size());
  const CurveTargets uneven = loudnessTargets(recording, note);
  ASSERT_EQ(uneven.values.size(), even.values.size());
  EXPECT_NEAR(uneven.values[even.values.size() / 4] / even.values[even.values.size() / 4], 1, 0.02);
}

TEST(Parting, ACleanNoteGetsNoneAndBreathStaysWithItsNote) {
  const Signal tone = lateRingingTone(440);
  const Signal breath =
      shaped(whiteNoise(3.5, 0.01), [](Seconds t) { return t < 0.3 ? 0 : std::exp(-3 * (t - 0.3)); });
  for (const Signal& sound : {tone, mixed(tone, breath)}) {
    const Note note = partedMatchOf(Sound::mono(sound));
    EXPECT_LT(rmsOf(render(withMix(note, {.solo = Part::Background})).samples), 1e-3 * rmsOf(sound.samples));
  }
}

TEST(Parting, TheHissHasNoHoleWhereTheNoteSounds) {
  const Signal tone = shaped(lateRingingTone(440), [](Seconds t) { return t < 1.5 ? 1 : 0; });
  const Note note = partedMatchOf(Sound::mono(mixed(tone, whiteNoise(3.5, 0.002))));
  const Signal background = render(withMix(note, {.solo = Part::Background}));
  for (const Hertz low : {450.0, 800.0, 1600.0}) {
    const auto levelDuring = [&](TimeRange times) {
      return decibelsOfGain(std::sqrt(powerBetween(excerpt(background, times), low, 1.6 * low)));
    };
    EXPECT_NEAR(levelDuring({0.4, 1.4}), levelDuring({2.4, 3.4}), 3) << low;
  }
}

TEST(Parting, ANoteThatIsCutOffWhileItRingsLosesItsHissToo) {
  const Signal tone = shaped(steadyTone(2, 110, sawLevels(12)),
                             [](Seconds t) { return std::min(1.0, t / 0.005) * gainOfDecibels(-9 * t); });
  const Signal hiss = whiteNoise(2, 0.002);
  const Signal clean = render(withoutBackground(partedMatchOf(Sound::mono(mixed(tone, hiss)))));
  EXPECT_LT(powerBetween(excerpt(clean, {1.4, 1.9}), 3000, 15000),
            0.03 * powerBetween(excerpt(hiss, {1.4, 1.9}), 3000, 15000));
}

}  // namespace
}  // namespace wavematch::test
