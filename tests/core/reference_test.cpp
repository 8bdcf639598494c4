#include <gtest/gtest.h>

#include "core/analysis/measures/stereo_measures.h"
#include "core/model/cycle_course.h"
#include "core/model/stereo.h"
#include "core/synth/synth.h"
#include "core/workflow/matching.h"
#include "core/workflow/opening.h"
#include "tests/support/changing_notes.h"
#include "tests/support/places.h"
#include "tests/support/reference_renderer.h"
#include "tests/support/sounds.h"

// The renderer against an independent one, and the layers on real notes that Debian ships.
namespace wavematch::test {
namespace {

Decibels agreementWithReference(const Note& note) {
  const Sound wanted = referenceRenderingOf(formatProject({note}, {}));
  const Sound found = renderChannels(note);
  return std::min(matchOf(wanted.on(Side::Left).samples, found.on(Side::Left).samples),
                  matchOf(wanted.on(Side::Right).samples, found.on(Side::Right).samples));
}

TEST(Reference, AgreesOnRandomNotesWithEveryKindOfCurveAndPartial) {
  std::mt19937 random(3);
  for (int round = 0; round < 24; ++round) {
    const auto curve = [&](double scale) {
      const Note other = randomNote(random, static_cast<CurveShape>(random() % 2),
                                    1 + static_cast<Index>(random() % 7), 0.1);
      return mapped(other.amplitude, [scale](double value) { return scale * value; });
    };
    Note note = randomNote(random, static_cast<CurveShape>(round % 2), 1 + round % 6, 0.1);
    note.sampleRate = round % 3 == 0 ? 96000 : 44100;
    note.lowerAmplitude = round % 4 == 0 ? std::optional(curve(1)) : std::nullopt;
    note.overtones = {{2, 2.01, curve(0.3), curve(9)}, {20, 20.3, curve(0.1), curve(-30)}};
    note.resonances = {{uniform(random, 50, 9000), curve(0.2), curve(5)}};
    Note right = withCyclesScaled(note, 0.5);
    right.overtones[0].level = withGain(note.overtones[0].level, 0.25);
    right.overtones[0].phase = withTurn(note.overtones[0].phase, 1);
    right.resonances[0] = {0, curve(0.4), curve(3)};
    EXPECT_GT(agreementWithReference(round < 12 ? note : stereoOf(note, right)), 90) << round;
  }
}

TEST(Reference, AgreesOnRandomCyclePointsAndExponentialDecays) {
  std::mt19937 random(4);
  for (int round = 0; round < 12; ++round) {
    Note note = randomPointedNote(random, 1 + round % 8, 0.1);
    note = withShape(note, CurveId::Amplitude, CurveShape::Exponential);
    if (round % 3 == 0) {
      note.overtones = {{2, 2.01, Curve::constant(0.2), Curve::constant(1)}};
    }
    Note right = withCyclesScaled(note, 0.5);
    right.cyclePoints =
        withEachPoint(note.cyclePoints, [](CyclePoint& point) { std::ranges::reverse(point.harmonics); });
    EXPECT_GT(agreementWithReference(round % 2 == 0 ? note : stereoOf(note, right)), 60) << round;
  }
}

TEST(Reference, TheNoiseOfABandHasItsLevelUnderTheAmplitude) {
  Note note = sineNote(220, 0.5, 2);
  note.noise.bands = {{1000, 2000, Curve::constant(0.2)},
                      {4000, 8000, Curve::constant(0.1), {0, 0, -200, -200}}};
  Signal noise = render(note);
  std::ranges::transform(noise.samples,
                         referenceRenderingOf(formatProject({note}, {})).on(Side::Left).samples,
                         noise.samples.begin(), std::minus());
  EXPECT_NEAR(std::sqrt(powerBetween(noise, 950, 2050)), 0.5 * 0.2, 0.005);
  EXPECT_NEAR(std::sqrt(powerBetween(noise, 3900, 6100)), 0.5 * 0.1, 0.003);
  EXPECT_LT(std::sqrt(powerBetween(noise, 20, 900) + powerBetween(noise, 6600, 20000)), 0.002);
}

TEST(Reference, EachLayerBringsARealNoteCloserAndRendersByTheModel) {
  if (!exists(lmmsNote("piano01"))) {
    GTEST_SKIP() << kNoLmms;
  }
  for (const char* name : {"piano02", "flute01", "steel_guitar01", "trumpet01"}) {
    Progress progress;
    const OpenNote open =
        openRecording(lmmsNote(name), {.channel = kBothChannels, .times = TimeRange{0, 0.8}}, progress).open;
    const Recording& recording = *open.recording;
    // The guitar has over 200 overtones in each channel. With fewer points, rounding decides which get them.
    const MatchRequest request{.options = {.points = kPointsAsNeeded},
                               .layerOptions = {.partialPoints = 6000},
                               .layers = Layers::Full};
    const Note full = matchNote(recording, open.note, request, progress).note;
    const Sound cycle = renderChannels(upToLayer(full, Layers::Cycle));
    const Note tonal = upToLayer(full, Layers::Overtones);
    const Decibels match = compareChannels(recording, renderChannels(tonal)).match;
    EXPECT_GT(match, std::max(25.0, compareChannels(recording, cycle).match + 10)) << name;
    const FineChannelsMeasure fine = FineChannelsMeasure::of(recording);
    EXPECT_LT(fine.errorOf(renderChannels(full)), std::min(2.0, fine.errorOf(renderChannels(tonal)))) << name;
    Note start = tonal;
    start.frames /= 8;
    EXPECT_GT(agreementWithReference(start), 70) << name;
  }
}

}  // namespace
}  // namespace wavematch::test
