#include <gtest/gtest.h>

#include <latch>
#include <thread>

#include "core/analysis/stereo_recording.h"
#include "core/dsp/cancellation.h"
#include "core/dsp/parallel.h"
#include "core/play/callback_gate.h"
#include "core/synth/synth.h"
#include "core/synth/wave_tiles.h"
#include "core/workflow/matching.h"
#include "tests/support/stereo_sounds.h"

namespace wavematch::test {
namespace {

Note matchedWithAllLayers(const Signal& sound, Aim aim) {
  const Recording recording = analyseRecording(sound);
  Progress unwatched;
  return matchNote(
             recording, autoMatch(recording).note,
             {.options = {.aim = aim}, .layerOptions = {aim, 300}, .layers = Layers::Full, .withSound = true},
             unwatched)
      .note;
}

TEST(ParallelMatching, GivesTheSameNoteOnOneThreadAndOnMany) {
  const Signal sound = mixed(harmonicTone(0.8, vibratoCycles(220, 20), sawLevels(8)), whiteNoise(0.8, 0.01));
  // Work that is shared out starts no more threads, so each of these two runs on one until the other is done.
  std::array<Note, 2> alone;
  forEachInParallel(2, [&](Index i) { alone.at(i) = matchedWithAllLayers(sound, static_cast<Aim>(i)); }, 2);
  EXPECT_EQ(matchedWithAllLayers(sound, Aim::Sound), alone[0]);
  EXPECT_EQ(matchedWithAllLayers(sound, Aim::Waveform), alone[1]);
}

TEST(ParallelMatching, GivesTheSameStereoNoteEachTime) {
  const auto match = [recording = analyseChannels(spacedPair(0.4, 330))] {
    Progress unwatched;
    return matchNote(recording, autoMatch(recording).note,
                     {.layerOptions = {Aim::Sound, 200}, .layers = Layers::Full, .withSound = true},
                     unwatched)
        .note;
  };
  EXPECT_EQ(match(), match());
}

TEST(ParallelWork, ALoopWithinAShortOneGetsAllTheThreadsThatAreAllowed) {
  std::latch allBegun(4);
  std::atomic<int> done = 0;
  const auto inner = [&](Index) {
    allBegun.arrive_and_wait();
    ++done;
  };
  forEachInParallel(2, [&](Index index) { index == 0 ? forEachInParallel(4, inner, 4) : void(); }, 4);
  EXPECT_EQ(done, 4);
}

TEST(ParallelWork, AThreadThatIsDoneHelpsWithALoopWithinAndPassesOnItsFailure) {
  std::latch bothBegun(2);
  const auto inner = [&](Index index) {
    bothBegun.arrive_and_wait();
    if (index == 1) {
      throw std::domain_error("failed");
    }
  };
  const auto outer = [&](Index index) { index == 0 ? forEachInParallel(2, inner, 2) : void(); };
  EXPECT_THROW(forEachInParallel(2, outer, 2), std::domain_error);

  std::array<int, 512> visits{};
  const auto eightTimes = [](const std::function<void(Index)>& work) { forEachInParallel(8, work, 3); };
  eightTimes([&](Index i) {
    eightTimes([&](Index j) { eightTimes([&](Index k) { ++visits.at(64 * i + 8 * j + k); }); });
  });
  EXPECT_EQ(std::ranges::count(visits, 1), std::ssize(visits));
}

TEST(Cancellation, ReachesTheThreadsThatWorkIsSharedWith) {
  Progress progress;
  const CancellationScope scope(&progress);
  std::latch bothBegun(2);
  const auto work = [&](Index) {
    bothBegun.arrive_and_wait();
    progress.cancel();
    EXPECT_THROW(throwIfCancelled(), Cancelled);
  };
  EXPECT_THROW(forEachInParallel(3, work, 2), Cancelled);
}

TEST(WaveTiles, ACopyIsRenewedOnAnotherThreadWhileTheNoteIsEdited) {
  const Note note =
      withCurve(sineNote(440, 0.5, 2), CurveId::Amplitude, Curve({{0, 0.5}, {1, 0.5}, {1.5, 0.5}}));
  const Note edited = withPointValue(note, {CurveId::Amplitude, 2}, 0.1);
  WaveTiles tiles(note, nullptr);
  tiles.renew({0, 20000});
  WaveTiles copy = tiles;
  std::jthread background([&] { copy.renew(copy.whole()); });
  tiles.setNote(edited);
  tiles.renew({80000, 88200});
  background.join();
  tiles.adopt(copy);
  EXPECT_TRUE(tiles.isFresh({0, 40000}));
  EXPECT_FALSE(tiles.isFresh({50000, 60000}));
  EXPECT_EQ(tiles.signalOf(Wave::Synthetic).samples, render(edited).samples);
}

TEST(CallbackGate, ClosingWaitsForTheCallbackAndKeepsItOut) {
  CallbackGate gate;
  auto stream = std::make_unique<int>(0);
  std::latch inside(1);
  std::jthread audio([&, state = stream.get()] {
    gate.pass([&] {
      inside.count_down();
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
      *state = 1;
    });
  });
  inside.wait();
  gate.close();
  EXPECT_EQ(*stream, 1);
  stream.reset();
  EXPECT_FALSE(gate.pass([] { FAIL(); }));
}

}  // namespace
}  // namespace wavematch::test
