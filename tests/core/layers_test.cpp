#include "core/model/layers.h"

#include <gtest/gtest.h>

#include "core/analysis/measures/measures.h"
#include "core/analysis/measures/spectrogram.h"
#include "core/analysis/pitch/partial_course.h"
#include "core/compat/wave_cache.h"
#include "core/dsp/statistics.h"
#include "core/io/project/project.h"
#include "core/match/layer_fit.h"
#include "core/synth/synth.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

constexpr double kStiffness = 4e-4;

/// Twelve stretched partials that die at their own rates, over a thump at 93 Hz.
Signal stiffString() {
  return signalOf(1.5, [](Seconds t) {
    double sum = 0.1 * std::exp(-12 * t) * std::sin(kTwoPi * 93 * t);
    for (int k = 1; k <= 12; ++k) {
      sum += 0.3 / k * std::exp(-(1 + 0.5 * k) * t) *
             std::sin(kTwoPi * 220 * k * std::sqrt(1 + kStiffness * k * k) * t);
    }
    return sum * std::min(1.0, t / 0.01);
  });
}

Note layered(const Recording& recording, Layers layers, const LayerOptions& options = {}) {
  Progress progress;
  return withLayersFitted(recording, autoMatch(recording).note, layers, options, progress);
}

Index partialPointsOf(const Note& note) {
  return pointCountOf(note, Part::Overtones) + pointCountOf(note, Part::Resonances);
}

Note noisy(Hertz low, Hertz high) {
  Note note = sineNote(440, 1, 2);
  note.cycle.harmonics.clear();
  note.noise.bands = {{low, high, Curve::constant(0.1)}};
  return note;
}

TEST(Layers, AStiffStringAndItsThumpAreFoundUnderTheSamePoints) {
  const Recording recording = analyseRecording(stiffString());
  const Note note = layered(recording, Layers::Overtones, {.partialPoints = 600});
  EXPECT_EQ(upToLayer(note, Layers::Cycle), autoMatch(recording).note);
  EXPECT_LE(partialPointsOf(note), 600);
  EXPECT_GT(compare(recording, render(note)).match, 38);
  EXPECT_NEAR(inharmonicityOf(note).value_or(0) / kStiffness, 1, 0.05);
  EXPECT_TRUE(std::ranges::any_of(
      note.resonances, [](const Resonance& resonance) { return std::abs(resonance.frequency - 93) < 2; }));
}

TEST(Layers, ABarsModesAndABeatThroughZeroAreMatched) {
  const Recording recording = analyseRecording(
      signalOf(2,
               [](Seconds t) {
                 const double fundamental = 0.3 * std::sin(kTwoPi * 440 * t) * std::exp(-t);
                 return fundamental + 0.1 * std::sin(kTwoPi * 1741 * t) * std::cos(kTwoPi * 2 * t) +
                        0.05 * std::sin(kTwoPi * 4183 * t) * std::exp(-6 * t);
               }),
      440);
  EXPECT_GT(compare(recording, render(layered(recording, Layers::Overtones, {.partialPoints = 400}))).match,
            30);
}

TEST(Layers, AnyInputAndBudgetGiveAValidNoteAndAlwaysTheSame) {
  std::mt19937 random(1);
  for (const Frames length : {1, 40, 900, 12000}) {
    for (const Signal& sound : {whiteNoise(1, 0.2, 1, 8000), stiffString(), Signal{}}) {
      const Recording recording = analyseRecording(excerpt(sound, 0, length));
      const LayerOptions options{static_cast<Aim>(random() % 2),
                                 std::array<Index, 5>{0, 3, 9, 150, 3000}.at(random() % 5), 200};
      const Note note = layered(recording, Layers::Full, options);
      ASSERT_NO_THROW(validate(note));
      EXPECT_LE(partialPointsOf(note), options.partialPoints);
      EXPECT_LE(pointCountOf(note, Part::Noise), 200);
      EXPECT_EQ(layered(recording, Layers::Full, options), note);
      EXPECT_EQ(parseProject(formatProject({note}, "/"), "/").note, note);
    }
  }
}

TEST(Noise, HasItsLevelAndBandAndIsAFunctionOfTimeAndSeed) {
  Note note = noisy(1000, 2000);
  const Signal sound = render(note);
  EXPECT_NEAR(rmsOf(sound.samples), 0.1, 0.001);
  EXPECT_LT(levelAt(sound.samples, 44100, 900) + levelAt(sound.samples, 44100, 2200), 1e-5);
  const Signal doubled = render(note, 88200);
  for (Frames i = 0; i < 5000; i += 7) {
    ASSERT_NEAR(doubled.samples[2 * i], sound.samples[i], 1e-6);
  }
  EXPECT_EQ(peakOf(render(note, 3000).samples), 0);
  note.noise.seed = 2;
  EXPECT_NEAR(matchOf(sound.samples, render(note).samples), -3, 0.5);
}

TEST(Noise, FillsWhatIsMissingAndKeepsTheAttackSharp) {
  const auto gain = [](Seconds t) { return t < 0.3 ? 0 : std::exp(-2 * (t - 0.3)); };
  const Recording recording =
      analyseRecording(shaped(mixed(steadyTone(1.5, 880, {0.5, 0.1}), whiteNoise(1.5, 0.02)), gain));
  const Note note = layered(recording, Layers::Full, {.partialPoints = 100});
  EXPECT_LE(pointCountOf(note, Part::Noise), LayerOptions().noisePoints);
  EXPECT_GT(compare(recording, render(upToLayer(note, Layers::Overtones))).toneError, 4);
  EXPECT_LT(compare(recording, render(note)).toneError, 1.2);
  const Signal noise = render(withMix(note, {.solo = Part::Noise}));
  EXPECT_LT(rmsOf(excerpt(noise, 12000, 1000).samples), 0.1 * rmsOf(excerpt(noise, 13400, 1000).samples));
}

TEST(Layers, PartsAddUpAndFollowTheCycleAndTheirLevel) {
  const Note note =
      layered(analyseRecording(stiffString()), Layers::Full, {.partialPoints = 200, .noisePoints = 100});
  Signal sum = render(withMix(note, {.off = {Part::Resonances, Part::Noise}}));
  sum = mixed(mixed(sum, render(withMix(note, {.solo = Part::Resonances}))),
              render(withMix(note, {.solo = Part::Noise})));
  EXPECT_LT(largestDifference(sum.samples, render(note).samples), 1e-6);

  const Mix second{.soloPartial = PartialId{false, 1}};
  const double plain = rmsOf(render(withMix(note, second)).samples);
  EXPECT_NEAR(
      rmsOf(render(withMix(withHarmonicLevel(note, 2, note.cycle.harmonics[1].level / 4), second)).samples) /
          plain,
      0.25, 1e-4);
  EXPECT_NEAR(
      rmsOf(
          render(withMix(withPartLevel(withPartLevel(note, Part::Overtones, -3), Part::Overtones, 6), second))
              .samples) /
          plain,
      1.9953, 1e-3);

  WaveCache cache(note, {});
  const Note edited = withPointsMoved(note, {{levelCurveOf({false, 1}), 2}}, 0.001, 0.1);
  cache.update(edited);
  EXPECT_EQ(largestDifference(cache.synthetic().samples(), render(edited).samples), 0);
}

TEST(Layers, TheGuitarBodyIsLaughlinsAndSurvivesAFit) {
  Note note = sineNote(220, 1, 1.5);
  note.cycle.harmonics = {{0.5, 0}};
  note = withGuitarBody(note);
  EXPECT_EQ(note.resonances.at(0).frequency, 103);
  EXPECT_LT(largestDifference(std::vector{0.1F, 0.04F, 0.01F, 0.0F},
                              std::vector{static_cast<float>(note.resonances[0].level.valueAt(0)),
                                          static_cast<float>(note.resonances[0].level.valueAt(0.04)),
                                          static_cast<float>(note.resonances[0].level.valueAt(0.1)),
                                          static_cast<float>(note.resonances[0].level.valueAt(0.2))}),
            1e-7);
  Progress progress;
  const Note fitted =
      withPartialsFitted(analyseRecording(stiffString()), note, {.partialPoints = 100}, progress);
  EXPECT_EQ(std::ranges::count(fitted.resonances, note.resonances[2]), 1);
  EXPECT_LE(partialPointsOf(fitted), 100);
}

TEST(Layers, APartialsCourseAndTheSpectrogramShowWhatIsThere) {
  Note note = sineNote(200, 0.5, 1);
  note.overtones = {{2, 2, Curve::constant(1), Curve::constant(0)}};
  const Signal sound = mixed(steadyTone(1, 200, {0.3}), steadyTone(1, 400 * ratioOfCents(10), {0.1}));
  const PartialCourse course = partialCourse(sound, note, {false, 0});
  EXPECT_NEAR(course.level.valueAt(0.5), 0.2, 0.002);
  EXPECT_NEAR(course.detuning.valueAt(0.5), 10, 0.5);
  const std::vector<float> octaves = spectrogram(sound, {{0.4, 0.6}, 1, 140, 1120, 3, 0.1});
  EXPECT_LT(largestDifference(octaves, std::vector{0.3F, 0.1F, 0.0F}), 0.01);
}

TEST(LayersQuality, OnTheReferenceNotes) {
  if (!exists(sharedFolder())) {
    GTEST_SKIP() << kNoShared;
  }
  std::vector<double> matches;
  std::vector<double> toneErrors;
  const std::vector<LabelledNote> notes = labelledNotes("notes");
  for (std::size_t i = 1; i < notes.size(); i += 4) {
    const Recording recording = analyseRecording(readAudioFile(notes[i].path).signal);
    const Note note = layered(recording, Layers::Full);
    matches.push_back(compare(recording, render(upToLayer(note, Layers::Overtones))).match);
    toneErrors.push_back(compare(recording, render(note)).toneError);
  }
  EXPECT_GE(median(matches), 36);
  EXPECT_LE(median(toneErrors), 0.55);
  EXPECT_LE(std::ranges::max(toneErrors), 2);
}

}  // namespace
}  // namespace wavematch::test
