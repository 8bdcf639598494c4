#include <gtest/gtest.h>

#include "core/dsp/high_pass.h"
#include "core/match/cycle/starting_note.h"
#include "core/model/edits/retiming.h"
#include "core/synth/synth.h"
#include "core/workflow/matching.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

Note quickNoiseMatchOf(const Signal& sound) {
  const Recording recording = analyseRecording(sound);
  Progress progress;
  // With few points for the partials, the noise has to do the work.
  return matchNote(recording, startingNote(recording),
                   {.options = {.points = kPointsAsNeeded},
                    .layerOptions = {.partialPoints = 600},
                    .layers = Layers::Full},
                   progress)
      .note;
}

Signal trebleOf(Signal sound) {
  return highPassed(std::move(sound), {2000, 3000});
}

/// How much louder the first quarter of each period is than the third.
Decibels burstOf(const Signal& sound, Hertz pitch) {
  std::array<double, 4> energies{};
  for (Frames i = sound.frames() / 4; i < 3 * sound.frames() / 4; ++i) {
    energies.at(static_cast<Index>(4 * pitch * i / sound.sampleRate) % 4) += square(sound.samples[i]);
  }
  return decibelsOfGain(std::sqrt(energies[0] / energies[2]));
}

TEST(Pulse, ShapesTheNoiseRoundTheCycleAndFlattensAtAHighPitch) {
  Note note = sineNote(100, 1, 1);
  note.cycle.harmonics.clear();
  NoiseBand& band = note.noise.bands.emplace_back(NoiseBand{3000, 6000, Curve::constant(0.1), {0, 0}});
  band.pulse.assign(kPulseSteps, 0.1);
  std::fill_n(band.pulse.begin(), 6, 1);
  band.pulse.back() = 1;
  EXPECT_NEAR(burstOf(render(note), 100), 20, 0.7);
  EXPECT_NEAR(burstOf(render(withPitch(note, 200)), 200), 20, 0.7);
  EXPECT_NEAR(burstOf(render(withPitch(note, 900)), 900), 0, 0.7);
  band.pulse.pop_back();
  EXPECT_THROW(validate(note), std::invalid_argument);
}

TEST(Pulse, IsFoundWhereTheTrebleComesInBurstsAndOnlyThere) {
  const Signal tone = steadyTone(1.5, 70, sawLevels(12));
  const Signal hiss = whiteNoise(1.5, 0.01);
  const Signal pulsed = mixed(
      tone, shaped(hiss, [](Seconds t) { return 0.2 + square(square(std::sin(kPi * (70 * t + 0.375)))); }));
  EXPECT_NEAR(burstOf(trebleOf(render(quickNoiseMatchOf(pulsed))), 70), burstOf(trebleOf(pulsed), 70), 3);
  const Note even = quickNoiseMatchOf(mixed(tone, hiss));
  ASSERT_FALSE(even.noise.bands.empty());
  EXPECT_TRUE(
      std::ranges::all_of(even.noise.bands, [](const NoiseBand& band) { return band.pulse.empty(); }));
}

TEST(AttackNoise, AClickIsNeitherEarlyNorBlunted) {
  const auto since = [](Seconds t) { return t - 0.1; };
  const Signal tone = shaped(steadyTone(1, 196, sawLevels(6)), [&](Seconds t) {
    return std::clamp(since(t) / 0.01 + 0.5, 0.0, 1.0) * std::exp(-4 * t);
  });
  const Signal click = shaped(whiteNoise(1, 0.08), [&](Seconds t) {
    return since(t) < 0.003 ? 0 : std::exp(-(since(t) - 0.003) / 0.004);
  });
  const Signal recorded = trebleOf(mixed(tone, click));
  const Signal matched = trebleOf(render(quickNoiseMatchOf(mixed(tone, click))));
  const auto levelIn = [](const Signal& sound, TimeRange times) {
    return decibelsOfGain(rmsOf(excerpt(sound, times).samples));
  };
  const TimeRange burst{0.103, 0.107};
  EXPECT_NEAR(levelIn(matched, burst), levelIn(recorded, burst), 3);
  EXPECT_LT(levelIn(matched, {0.09, 0.101}), levelIn(recorded, burst) - 20);
  EXPECT_LT(levelIn(matched, {0.12, 0.13}), levelIn(recorded, burst) - 20);
}

TEST(TwinLines, TwoBeatingReedsHaveNoHissBetweenTheirHarmonics) {
  const Signal reeds = mixed(steadyTone(1.5, 349, sawLevels(16)), steadyTone(1.5, 353.3, sawLevels(16)));
  const Recording recording =
      analyseRecording(shaped(reeds, [](Seconds t) { return std::min({1.0, t / 0.03, (1.5 - t) / 0.05}); }));
  Progress progress;
  const Note note = matchNote(recording, startingNote(recording),
                              {.options = {.points = kPointsAsNeeded}, .layers = Layers::Full}, progress)
                        .note;
  const Signal sound = excerpt(render(note), {0.2, 1.3});
  double between = 0;
  for (int k = 6; k < 14; ++k) {
    between += powerBetween(sound, (k + 0.3) * 351, (k + 0.7) * 351);
  }
  EXPECT_LT(between, 1e-5 * powerBetween(sound, 6 * 351, 14 * 351));
  EXPECT_EQ(std::ranges::count(note.overtones, 8, &Overtone::harmonic), 2);
}

}  // namespace
}  // namespace wavematch::test
