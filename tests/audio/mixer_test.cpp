#include <gtest/gtest.h>

#include <thread>

#include "core/play/mixer.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

// A sine of 100 Hz and level 0.5 moves 0.007 a sample, and a 2 ms fade adds at most 0.009.
constexpr float kSmoothStep = 0.017F;

PlaybackPlan playing(const Note& note) {
  return {.synth = std::make_shared<Synth>(note),
          .recording = {std::make_shared<Signal>(steadyTone(note.duration(), 130, {0.3}))},
          .frames = note.frames,
          .playing = true,
          .end = note.frames,
          .cue = 1};
}

void mixInto(std::vector<float>& sound, Mixer& mixer, Frames count) {
  sound.resize(sound.size() + count);
  mixer.mix(std::span(sound).last(count));
}

TEST(Mixer, PlaysEachChannelOfTheDifferenceAndFadesToAMonoNoteInBoth) {
  const Note left = sineNote(100, 0.5, 0.2);
  const Note right = sineNote(100, 0.2, 0.2);
  PlaybackPlan plan = playing(left);
  plan.rightSynth = std::make_shared<Synth>(right);
  plan.recording = SharedSound::of(Sound::stereo(render(left), render(sineNote(100, 0.6, 0.2))));
  plan.source = Source::Difference;
  Mixer mixer(44100);
  Sound heard = Sound::stereo({std::vector<float>(4000)}, {std::vector<float>(4000)});
  const std::span<float> inLeft = heard.channels.front().samples;
  const std::span<float> inRight = heard.channels.back().samples;
  mixer.submit(plan);
  mixer.mix(inLeft.first(2000), inRight.first(2000));
  mixer.submit(playing(left));
  mixer.mix(inLeft.last(2000), inRight.last(2000));
  EXPECT_EQ(peakOf(inLeft.first(2000)), 0);
  EXPECT_NEAR(peakOf(inRight.first(2000)), 0.4, 1e-3);
  EXPECT_EQ(largestDifference(inLeft.last(1500), inRight.last(1500)), 0);
  EXPECT_NEAR(peakOf(inRight.last(1500)), 0.5, 1e-3);
  EXPECT_LT(largestStep(inRight), kSmoothStep);
}

TEST(Mixer, PlaysEachSourceExactlyBetweenTheEdgeFadesAndThenEnds) {
  const Note note = sineNote(100, 0.5, 0.2);
  PlaybackPlan plan = playing(note);
  const Signal difference = mixed(*plan.recording.left, shaped(render(note), [](Seconds) { return -1; }));
  for (const auto& [source, expected] :
       {std::pair(Source::Synthetic, render(note)), std::pair(Source::Recording, *plan.recording.left),
        std::pair(Source::Difference, difference)}) {
    Mixer mixer(44100);
    plan.source = source;
    mixer.submit(plan);
    Signal heard;
    mixInto(heard.samples, mixer, note.frames + 500);
    const Frames inner = note.frames - 2 * mixer.edgeFrames();
    EXPECT_EQ(excerpt(heard, mixer.edgeFrames(), inner).samples,
              excerpt(expected, mixer.edgeFrames(), inner).samples);
    EXPECT_EQ(peakOf(excerpt(heard, note.frames, 500).samples), 0);
    EXPECT_TRUE(mixer.finished(1));
  }
}

TEST(Mixer, ALoopKeepsItsLengthAndHasNoStepAtItsSeam) {
  PlaybackPlan plan = playing(sineNote(100, 0.5, 1));
  plan.looping = true;
  plan.begin = plan.cueFrame = 1000;
  plan.end = 3000;
  Mixer mixer(44100);
  mixer.submit(plan);
  Signal heard;
  mixInto(heard.samples, mixer, 9000);
  EXPECT_LT(largestStep(heard.samples), kSmoothStep);
  EXPECT_EQ(excerpt(heard, 2000, 2000).samples, excerpt(heard, 6000, 2000).samples);
  EXPECT_EQ(mixer.position(1), 2000);
}

TEST(Mixer, SwitchingKeepsThePosition) {
  PlaybackPlan plan = playing(sineNote(100, 0.5, 1));
  Mixer mixer(44100);
  mixer.submit(plan);
  Signal heard;
  mixInto(heard.samples, mixer, 5000);
  plan.source = Source::Recording;
  mixer.submit(plan);
  mixInto(heard.samples, mixer, 5000);
  EXPECT_EQ(excerpt(heard, 6000, 4000).samples, excerpt(*plan.recording.left, 6000, 4000).samples);
}

PlaybackPlan randomChange(PlaybackPlan plan, std::mt19937& random) {
  switch (random() % 4) {
    case 0:
      plan.source = static_cast<Source>(random() % 2);
      break;
    case 1:
      plan.cueFrame = static_cast<Frames>(random() % 2 * (random() % 4000));
      plan.playing = random() % 4 != 0;
      ++plan.cue;
      break;
    default:
      plan.synth = std::make_shared<Synth>(sineNote(uniform(random, 60, 100), uniform(random, 0, 0.3), 0.1));
  }
  return plan;
}

TEST(Mixer, NoSequenceOfChangesClicks) {
  std::mt19937 random(1);
  PlaybackPlan plan = playing(sineNote(100, 0.3, 0.1));
  plan.looping = true;
  Mixer mixer(44100);
  std::vector<float> heard{0};
  for (int step = 0; step < 1500; ++step) {
    plan = randomChange(plan, random);
    mixer.submit(plan);
    mixInto(heard, mixer, static_cast<Frames>(random() % 400));
  }
  EXPECT_GT(peakOf(heard), 0.25);
  EXPECT_LT(largestStep(heard), kSmoothStep);
}

TEST(Mixer, TakesChangesFromAnotherThreadAndReleasesOldOnes) {
  std::mt19937 random(2);
  PlaybackPlan plan = playing(sineNote(100, 0.3, 0.1));
  plan.looping = true;
  const std::weak_ptr<const Synth> first = plan.synth;
  Mixer mixer(44100);
  std::atomic<int> blocks = 0;
  const std::jthread audio([&](const std::stop_token& stop) {
    for (std::array<float, 256> block{}; !stop.stop_requested(); ++blocks) {
      mixer.mix(block);
    }
  });
  for (int step = 0; step < 2000 || blocks < 2000; ++step) {
    plan = randomChange(plan, random);
    mixer.submit(plan);
  }
  EXPECT_TRUE(first.expired());
}

}  // namespace
}  // namespace wavematch::test
