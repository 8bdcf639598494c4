#include <gtest/gtest.h>

#include "core/io/audio/wav_writer.h"
#include "core/play/offline.h"
#include "core/synth/looped_sample.h"
#include "core/workflow/instruments/maker_loop.h"
#include "core/workflow/matching.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

class MakersLoop : public testing::Test {
 protected:
  static constexpr int kRate = 16000;
  static constexpr Hertz kPitch = 250;

  static Signal hornOf(Seconds duration, const OfTime& level) {
    return shaped(steadyTone(duration, kPitch, sawLevels(12), kRate), level);
  }

  /// It sags in its loop, from 1 s to its last sample, and comes back just in time.
  static Signal saggingHorn() {
    const Curve level({{0, 0}, {0.02, 1}, {1, 1}, {2.6, 0.75}, {3, 1}});
    return hornOf(3, [&level](Seconds t) { return level.valueAt(t); });
  }

  OpenNote opened(const Signal& sample) const {
    writeWav(folder_ / "sample.wav", sample, SampleFormat::Float);
    Progress progress;
    return openRecording(folder_ / "sample.wav", {}, progress).open;
  }

  static Note matched(const OpenNote& open) {
    Progress progress;
    return matchNote(*open.recording, open.note,
                     {.options = {.points = kPointsAsNeeded}, .layers = Layers::Full}, progress)
        .note;
  }

  static Signal heldFor(Seconds duration, const Note& note) {
    return soundOfKey(PlayableInstrument(note, kRate), kPitch, 127, duration + 0.5).on(Side::Left);
  }

  static Signal exportHeldFor(Seconds duration, const Note& note) {
    LoopedSample sample = loopedChannelsOf(note).front();
    std::vector<float>& samples = sample.signal.samples;
    samples.resize(nearestWhole(duration * kRate));
    for (Frames i = sample.loopEnd; i < std::ssize(samples); ++i) {
      samples[i] = samples[i - sample.loopEnd + sample.loopStart];
    }
    return sample.signal;
  }

  /// Over each two periods from 0.1 s up to `end`, against the sample as a sampler would loop it.
  static Decibels worstMissOf(const Signal& sound, Seconds end, const Signal& sample, Seconds loopStart) {
    const Frames window = nearestWhole(2 * kRate / kPitch);
    const Frames start = nearestWhole(loopStart * kRate);
    std::vector<float> wanted(window);
    Decibels worst = 0;
    for (Frames first = kRate / 10; first + window < end * kRate; first += window) {
      for (Frames i = first; i < first + window; ++i) {
        wanted[i - first] = sample.samples[i < start ? i : start + (i - start) % (sample.frames() - start)];
      }
      worst = std::max(
          worst, std::abs(decibelsOfGain(rmsOf(excerpt(sound, first, window).samples) / rmsOf(wanted))));
    }
    return worst;
  }

 private:
  ScratchFolder folder_;
};

TEST_F(MakersLoop, OnTheLastSampleKeepsItsLengthAndHasNoStep) {
  const Signal sample = saggingHorn();
  const OpenNote open = opened(sample);
  Note note = matched(open);
  for (const bool stated : {false, true}) {
    note.sustain = sustainOfLoop(open, {1, 3}, stated);
    EXPECT_LT(worstMissOf(heldFor(6, note), 6, sample, 1), 0.4) << stated;
    EXPECT_LT(worstMissOf(exportHeldFor(6, note), 6, sample, 1), 0.4) << stated;
    const LoopedSample exported = loopedChannelsOf(note).front();
    EXPECT_EQ(exported.loopEnd - exported.loopStart, 2 * kRate);
  }
  EXPECT_EQ(sustainOfLoop(open, {1, 3.5}, true), (Sustain{true, {1, 3}}));
}

TEST_F(MakersLoop, OfAWholeSampleIsHeldHoweverShort) {
  for (const Seconds duration : {0.06, 0.1, 1.0}) {
    const Signal sample = hornOf(duration, [](Seconds) { return 1; });
    const OpenNote open = opened(sample);
    Note note = matched(open);
    note.sustain = sustainOfLoop(open, {}, true);
    EXPECT_LT(worstMissOf(heldFor(2.5, note), 2.5, sample, 0), 0.5) << duration;
    EXPECT_LT(worstMissOf(exportHeldFor(2.5, note), 2.5, sample, 0), 0.5) << duration;
    EXPECT_EQ(sustainOfLoop(open, {}, false), Sustain());
  }
}

TEST_F(MakersLoop, PlayedOnKeepsASingleCycleAndATremolo) {
  for (const Signal& sample : {hornOf(1 / kPitch, [](Seconds) { return 1; }),
                               hornOf(0.4, [](Seconds t) { return 1 + 0.2 * std::sin(kTwoPi * 5 * t); })}) {
    const OpenNote open = opened(sample);
    const OpenNote longer = withLoopPlayedOn(open, sustainOfLoop(open, {}, true));
    const Note note = matched(longer);
    EXPECT_TRUE(note.pitched);
    EXPECT_NEAR(centsBetween(kPitch, outlineOf(note).pitch), 0, 0.5);
    EXPECT_LT(worstMissOf(heldFor(2, note), 2, sample, 0), 0.4) << sample.frames();
    EXPECT_TRUE(readLinkedChannels(longer.link.value_or(RecordingLink()), note).warnings.empty());
  }
}

TEST_F(MakersLoop, LateInADecayMakesNoOrganOfAPiano) {
  const OpenNote open = opened(hornOf(2, [](Seconds t) { return std::exp(-2 * std::min(t, 1.5)); }));
  for (const TimeRange loop : {TimeRange{1.5, 2}, TimeRange()}) {
    EXPECT_EQ(sustainOfLoop(open, loop, true).held, false);
  }
}

}  // namespace
}  // namespace wavematch::test
