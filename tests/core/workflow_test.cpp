#include <gtest/gtest.h>

#include "core/analysis/measures/measures.h"
#include "core/io/audio/wav_writer.h"
#include "core/model/edits/edits.h"
#include "core/model/edits/pitch_correction.h"
#include "core/model/layers.h"
#include "core/synth/synth.h"
#include "core/synth/wave_tiles.h"
#include "core/workflow/correcting_pitch.h"
#include "core/workflow/matching.h"
#include "core/workflow/opening.h"
#include "core/workflow/timbre/searching.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

class Workflow : public testing::Test {
 protected:
  /// Vibrato, a third harmonic that is out of tune and fades, and noise.
  static Signal livelyTone() {
    const Signal fading = shaped(steadyTone(1, 603, {0.2}), [](Seconds t) { return std::exp(-3 * t); });
    return mixed(shaped(mixed(harmonicTone(1, vibratoCycles(200, 10), {0.3, 0.2}), fading),
                        [](Seconds t) { return 1 - t / 2; }),
                 whiteNoise(1, 0.002));
  }
  Note matched(const Note& start, const MatchRequest& request = {}) {
    return matchNote(recording, start, request, progress).note;
  }
  Note cycleOnly() const { return autoMatch(recording).note; }
  Note layered() {
    return matched(cycleOnly(), {.layerOptions = {.partialPoints = 200}, .layers = Layers::Full});
  }
  Measures measuresOf(const Note& note) const { return compare(recording, render(note)); }

  Recording recording = analyseRecording(livelyTone());
  Progress progress;
};

TEST(Opening, ARecordingIsHeardAgainAtAnotherPitchWithoutItsFile) {
  const ScratchFolder scratch;
  const Path path = scratch / "hidden.wav";
  writeWav(path, steadyTone(0.5, 200, {0.003, 0.3, 0, 0.2}), SampleFormat::Float);
  const auto octaveLower = [&](const Recording& heard) {
    std::filesystem::remove(path);
    return std::optional(heard.pitch / 2);
  };
  Progress progress;
  EXPECT_NEAR(openRecordingAndHearAgain(path, {}, octaveLower, progress).open.note.cycle.frequency, 200, 1);
}

TEST_F(Workflow, TheSoundOfAMatchIsTheRenderingOfItsNote) {
  const Matched match =
      matchNote(recording, cycleOnly(), {.layers = Layers::Full, .withSound = true}, progress);
  ASSERT_TRUE(hasPart(match.note, Part::Noise));
  EXPECT_EQ(match.sound.on(Side::Left).samples, render(match.note).samples);
}

TEST_F(Workflow, AfterAnyFitALevelOfZeroIsTheFittedLevel) {
  for (const Note& start : {cycleOnly(), layered()}) {
    for (const Part part : {Part::Cycle, Part::Overtones}) {
      const Note quiet = withPartLevel(start, part, -20);
      std::vector<Note> fits{polishNote(recording, quiet, {}, progress),
                             fitLayers(recording, quiet, {.noise = true}, {}, progress),
                             matched(quiet, {.options = {.range = {0.3, 0.6}}})};
      for (const MatchParts parts : {MatchParts{}, kAmplitudeOnly, kFrequencyOnly, kCycleOnly}) {
        fits.push_back(matched(quiet, {.options = {.parts = parts}}));
      }
      for (const Note& fit : fits) {
        EXPECT_LT(measuresOf(withPartLevel(fit, part, 0)).levelError, 0.5) << &fit - fits.data();
      }
    }
  }
}

TEST_F(Workflow, APartialMatchMendsTheCurvesAndLeavesTheLayersAlone) {
  Note edited = withPartLevel(layered(), Part::Noise, -6);
  edited = withPointAt(edited, levelCurveOf({false, 1}), 0.8123).note;
  const Decibels before = measuresOf(edited).match;
  const PointId gain{CurveId::Amplitude, edited.amplitude.countUpTo(0.5)};
  const PointId place{CurveId::Frequency, edited.frequency.countUpTo(0.5)};
  const Note louder = withPointValue(edited, gain, 2);
  const Note shifted = withPointValue(edited, place, pointOf(edited, place).value + 0.3);
  for (const auto& [spoilt, options] : {std::pair(louder, MatchOptions{.parts = kAmplitudeOnly}),
                                        std::pair(shifted, MatchOptions{.parts = kFrequencyOnly}),
                                        std::pair(shifted, MatchOptions{.range = {0.3, 0.7}})}) {
    ASSERT_LT(measuresOf(spoilt).match, 20);
    const Note mended = matched(spoilt, {options});
    EXPECT_TRUE(mended.overtones == edited.overtones && mended.resonances == edited.resonances &&
                mended.noise == edited.noise);
    EXPECT_EQ(mended.partLevels, edited.partLevels);
    EXPECT_GT(measuresOf(mended).match, before - 3);
  }
}

TEST_F(Workflow, APartialMatchDoesNotSpoilAGoodOneButKeepsToItsBudget) {
  const Note note = layered();
  EXPECT_GT(measuresOf(matched(note, {.options = {.parts = kFrequencyOnly}})).match,
            measuresOf(note).match - 0.5);
  ASSERT_GT(note.frequency.size(), 5);
  EXPECT_LE(matched(note, {.options = {.points = 5, .parts = kFrequencyOnly}}).frequency.size(), 5);
}

TEST_F(Workflow, CorrectingThePitchOfAMatchLeavesItsSound) {
  for (const Note& note : {cycleOnly(), layered()}) {
    for (const double ratio : {0.5, 2.0, 3.0, 2.0 / 3, 1.01, 1.11}) {
      const Hertz pitch = ratio * note.cycle.frequency;
      const OpenNote corrected =
          withPitchCorrected({note, std::make_shared<const Recording>(recording)}, pitch, progress);
      EXPECT_EQ(corrected.note.cycle.frequency, pitch);
      EXPECT_NO_THROW(validate(corrected.note));
      EXPECT_GT(matchOf(render(note).samples, render(corrected.note).samples), 45) << ratio;
    }
  }
}

TEST(PitchCorrection, ARecordedCycleIsTakenAgainButAnEditedOneKeepsItsSound) {
  const ScratchFolder folder;
  writeWav(folder / "tone.wav", steadyTone(0.5, 200, {0.4, 0.3, 0.1}), SampleFormat::Float);
  Progress progress;
  OpenNote open = openRecording(folder / "tone.wav", {.pitch = 400}, progress).open;
  const std::vector<float> recorded = open.recording->signal.samples;
  EXPECT_GT(matchOf(recorded, render(withPitchCorrected(open, 200, progress).note).samples), 25);
  open.note = withHarmonicLevel(open.note, 5, 0.2);
  EXPECT_GT(matchOf(render(open.note).samples, render(withPitchCorrected(open, 200, progress).note).samples),
            45);
}

TEST(PitchCorrection, AWrongOctaveBecomesThePlainNoteThatItWas) {
  std::mt19937 random(5);
  for (int trial = 0; trial < 10; ++trial) {
    const Note note = randomNote(random, trial % 2 == 0 ? CurveShape::Linear : CurveShape::Smooth);
    Note low = withPitchRedefined(note, note.cycle.frequency / 2);
    EXPECT_EQ(low.cycle.harmonics.at(1), note.cycle.harmonics[0]);
    EXPECT_EQ(low.cyclesAt(0.5), note.cyclesAt(0.5) / 2);
    low.cycle.harmonics[0].level = 0.01 * rmsOf(note.cycle.harmonics);
    EXPECT_EQ(withPitchRedefined(low, note.cycle.frequency), note);
  }
}

TEST(Opening, CancelStopsItAndAnExcerptNeedsNoSecondReading) {
  const ScratchFolder folder;
  writeWav(folder / "two.wav",
           mixed(excerpt(steadyTone(0.5, 220, {0.3}), 0, 60000),
                 excerpt(steadyTone(0.5, 330, {0.5}), -33000, 60000)),
           SampleFormat::Float);
  Progress progress;
  const Opened loudest = openRecording(folder / "two.wav", {}, progress);
  EXPECT_NEAR(loudest.open.note.cycle.frequency, 330, 0.5);
  Progress cancelled;
  cancelled.cancel();
  EXPECT_THROW(openRecording(folder / "two.wav", {}, cancelled), Cancelled);
  remove(folder / "two.wav");
  const OpeningOptions first{.times = loudest.open.take->notes.at(0).times};
  EXPECT_NEAR(openExcerpt(loudest.open.take, first, progress).open.note.cycle.frequency, 220, 0.5);
  EXPECT_THROW(openExcerpt(loudest.open.take, first, cancelled), Cancelled);
}

TEST(Searching, TheTargetIsLeftOutUnderAnyNameAndInAnyCut) {
  const ScratchFolder folder;
  writeFileAtomically(folder / "target.wav", "x");
  linkTo(folder / "target.wav", folder / "link.wav");
  const Mfcc mfcc = mfccOf(steadyTone(0.2, 220, {0.3}));
  const auto listed = [&](const std::vector<SoundPlace>& places) {
    const Corpus corpus{{places}, std::vector(places.size(), mfcc)};
    std::set<Index> indices;
    for (const Neighbour& neighbour : soundsLike({mfcc, {folder / "target.wav", {1, 2}}}, corpus, {})) {
      indices.insert(neighbour.index);
    }
    return indices;
  };
  const Path link = folder / "link.wav";
  EXPECT_EQ(listed({{link}, {folder / "other.wav"}}), std::set<Index>{1});
  EXPECT_EQ(listed({{link, {0.98, 1.8}}, {link, {1.8, 2.05}}, {link, {2.05, 3}}}), std::set<Index>{2});
  EXPECT_EQ(listed({{link, {1, 1.3}}, {link, {1.3, 2}}}), std::set<Index>{0});
}

TEST(WaveTiles, AnyRunOfEditsEndsInTheRenderedWave) {
  std::mt19937 random(3);
  Note note = randomNote(random, CurveShape::Smooth, 12);
  const Signal recording = whiteNoise(1, 0.1);
  WaveTiles tiles(note, std::make_shared<const PeakedSamples>(recording.samples));
  EXPECT_TRUE(tiles.extent(Wave::Synthetic, tiles.whole()).empty());
  for (int edit = 0; edit < 30; ++edit) {
    const CurveId curve = edit % 3 == 0 ? CurveId::Frequency : CurveId::Amplitude;
    note = withPointsMoved(note, {{curve, static_cast<Index>(random() % 12)}}, uniform(random, -1e-3, 1e-3),
                           uniform(random, -0.1, 0.1));
    tiles.setNote(note);
    const auto begin = static_cast<Frames>(random() % 40000);
    tiles.renew({begin, begin + 9000});
    EXPECT_EQ(tiles.extent(Wave::Synthetic, {begin, begin + 4000}),
              extentOf(excerpt(render(note), begin, 4000).samples));
  }
  EXPECT_EQ(tiles.signalOf(Wave::Difference).samples, differenceOf(recording, render(note)).samples);
}

}  // namespace
}  // namespace wavematch::test
