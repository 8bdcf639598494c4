#include <gtest/gtest.h>

#include <utility>

#include "core/analysis/measures/measures.h"
#include "core/model/edits/retiming.h"
#include "core/synth/end_fade.h"
#include "core/synth/looped_sample.h"
#include "core/synth/voice.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

/// Two seconds with a 50 ms attack, a vibrato, a detuned overtone, a thump and a release.
Note heldNote() {
  Note note = sineNote(220, 1, 2);
  note.cycle.harmonics = {{0.4, 0}, {0.2, 1}, {0.1, 2}};
  note.amplitude = Curve({{0, 0}, {0.05, 1}, {0.9, 0.8}, {1.8, 0.9}, {2, 0}});
  std::vector<Point> cycles;
  for (int i = 0; i <= 200; ++i) {
    cycles.push_back({i / 100.0, vibratoCycles(220, 20)(i / 100.0)});
  }
  note.frequency = Curve(cycles, CurveShape::Smooth);
  note.overtones = {{2, 2.003, Curve({{0, 0.3}, {2, 0.1}}), Curve({{0, 0}, {2, 5}})}};
  note.resonances = {{103, Curve({{0, 0.2}, {0.2, 0}}), Curve::constant(0)}};
  return note;
}

TEST(Retiming, TransposingKeepsTheTimingAndTheBodyAndDoesNotAlias) {
  Note note = sineNote(1000, 1, 1);
  note.cycle.harmonics.assign(20, {0.04, 0});
  note.overtones = {{2, 2, Curve::constant(0.1), Curve({{0, 0}, {1, 10 * kTwoPi}})}};
  note.resonances = {{103, Curve::constant(0.05), Curve::constant(0)},
                     {3500, Curve::constant(0.05), Curve::constant(0)}};
  const Signal sound = render(withPitch(note, 4000));
  EXPECT_EQ(sound.frames(), note.frames);
  for (const auto& [frequency, level] : {std::pair(4000, 0.04), std::pair(8040, 0.1), std::pair(103, 0.05),
                                         std::pair(14000, 0.05), std::pair(44100 - 28000, 0.0)}) {
    EXPECT_NEAR(levelAt(sound.samples, 44100, frequency), level, 1e-4) << frequency;
  }
}

TEST(Retiming, ALongerOrShorterNoteKeepsItsAttackPitchVibratoAndRelease) {
  const Note note = heldNote();
  const Signal before = render(note);
  for (const Seconds duration : {0.7, 3.0, 9.5}) {
    const Note changed = withDuration(note, duration);
    validate(changed);
    const Signal after = render(changed);
    EXPECT_NEAR(after.duration(), duration, 1e-4);
    EXPECT_GT(matchOf(std::span(before.samples).first(4410), after.samples), 50);
    EXPECT_NEAR(centsBetween(220, (changed.cyclesAt(duration) - changed.cyclesAt(0)) / duration), 0, 2);
    EXPECT_NEAR(changed.amplitude.valueAt(duration - 0.1), 0.45, 0.01);
    EXPECT_LT(largestStep(after.samples), 1.1 * largestStep(before.samples));
    int swings = 0;
    for (int i = 1; i < 50 * duration; ++i) {
      swings += changed.pitchAt((i - 1) / 50.0) < 220 && changed.pitchAt(i / 50.0) >= 220 ? 1 : 0;
    }
    EXPECT_NEAR(swings, 5.5 * duration, 2);
  }
}

TEST(Retiming, ALongerNoteEndsAsItDidAlsoIfItsLoopReachesIntoTheRelease) {
  Note note = heldNote();
  note.sustain = {true, {0.9, 1.9}};
  for (const Seconds duration : {2.05, 3.05, 3.5}) {
    const Note longer = withDuration(note, duration);
    EXPECT_NEAR(longer.amplitude.valueAt(duration - 0.1), 0.45, 0.01) << duration;
    EXPECT_NEAR(longer.amplitude.valueAt(duration), 0, 1e-3) << duration;
  }
}

TEST(Retiming, ADecayIsStretchedAndHasNoLoop) {
  Note note = sineNote(220, 1, 1);
  note.amplitude = Curve({{0, 0}, {0.01, 1}, {0.3, 0.3}, {1, 0}});
  EXPECT_FALSE(outlineOf(note).loop);
  const Note longer = withDuration(note, 3);
  EXPECT_DOUBLE_EQ(longer.amplitude.valueAt(0.01), 1);
  EXPECT_GT(longer.amplitude.valueAt(0.6), 0.3);
  EXPECT_NEAR(longer.pitchAt(2), 220, 1e-6);
}

TEST(Retiming, AnyNoteStaysValidAtAnyLength) {
  std::mt19937 random(6);
  for (int round = 0; round < 60; ++round) {
    const Note note =
        randomNote(random, static_cast<CurveShape>(round % 2), 2 + round % 7, uniform(random, 0.01, 0.6));
    EXPECT_NO_THROW(
        validate(withPitchAndDuration(note, uniform(random, 20, 5000), std::exp(uniform(random, -7, 2)))));
    const LoopedSample sample = loopedSampleOf(note);
    EXPECT_LE(sample.loopEnd, sample.signal.frames());
  }
}

TEST(LoopedSample, EveryPartialComesRoundSoTheSeamNeedsNoFade) {
  const Note note = heldNote();
  const TimeRange loop = outlineOf(note).loop.value();
  EXPECT_TRUE(loop.start > 0.05 && loop.end < 1.8);
  const Synth synth(withPhasesLooped(withLevelsLooped(note, {0.5, 1.3}), {0.5, 1.3}));
  std::array<float, 2> ends{};
  synth.render(22050, std::span(ends).first(1));
  synth.render(57330, std::span(ends).last(1));
  EXPECT_NEAR(ends[0], ends[1], 1e-5);

  const LoopedSample sample = loopedSampleOf(note);
  const std::span samples(sample.signal.samples);
  EXPECT_LT(
      largestDifference(samples.subspan(sample.loopStart - 16, 32), samples.subspan(sample.loopEnd - 16, 32)),
      1e-6);
  EXPECT_NEAR(rmsOf(samples.subspan(sample.loopEnd - 800, 400)),
              rmsOf(samples.subspan(sample.loopStart - 800, 400)), 0.01);
}

TEST(Voice, ANoteThatIsCutOffFadesOnAKeyAndInASampler) {
  Note note = sineNote(200, 0.5, 2);
  note.sustain.held = false;
  const PlayableNote playable(note, 44100);
  std::vector<float> onKey(88200);
  Voice(playable, 200, 1).addTo(onKey, 1);
  for (const std::vector<float>& sound : {onKey, loopedChannelsOf(note).front().signal.samples}) {
    for (const auto& [time, gain] : {std::pair(0.9, 1.0), std::pair(1.5, 0.25), std::pair(1.9, 0.01)}) {
      EXPECT_NEAR(peakOf(std::span(sound).subspan(nearestWhole(44100 * time), 221)), 0.5 * gain, 0.03 * gain)
          << time;
    }
  }
  Note asRecorded = sineNote(200, 0.5, 2);
  asRecorded.amplitude = Curve({{0, 1}, {2, 0.2}});
  EXPECT_EQ(endFadeOf(asRecorded, outlineOf(asRecorded)), 0);
  note.amplitude = Curve({{0, 1}, {1.8, 0.02}, {2, 0.02}});
  EXPECT_EQ(endFadeOf(note, outlineOf(note)), 0);
}

TEST(Voice, AHeldKeyCirclesWithoutAStepAtAnyPitchAndFadesOnRelease) {
  const PlayableNote playable(heldNote(), 44100);
  for (const Hertz pitch : {55.0, 220.0, 1234.5}) {
    Voice voice(playable, pitch, 1);
    std::vector<float> sound(std::size_t{6} * 44100);
    voice.addTo(sound, 1);
    const std::span late = std::span(sound).subspan(22050);
    EXPECT_LT(largestStep(late), 1.25 * kTwoPi * pitch / 44100) << pitch;
    EXPECT_NEAR(rmsOf(late.last(44100)), 0.28, 0.03);
    voice.release(0.25);
    std::vector<float> tail(22050);
    voice.addTo(tail, 1);
    EXPECT_FALSE(voice.sounding());
    EXPECT_GT(peakOf(std::span(tail).first(2000)), 0.2);
    EXPECT_LT(peakOf(std::span(tail).subspan(10500)), 1e-3);
  }
}

}  // namespace

}  // namespace wavematch::test
