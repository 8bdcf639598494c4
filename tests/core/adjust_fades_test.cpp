#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "core/adjust/adjustments.h"
#include "core/adjust/region.h"
#include "core/model/edits/cycle_edits.h"
#include "core/model/stereo.h"
#include "core/synth/synth.h"
#include "tests/support/adjustable_notes.h"

namespace wavematch::test {
namespace {

Decibels levelAround(const Signal& sound, Seconds time, Hertz frequency) {
  return decibelsOfGain(
      levelAt(excerpt(sound, {time - 0.05, time + 0.05}).samples, sound.sampleRate, frequency));
}

/// The pitch of a note at 220 Hz, each millisecond.
std::vector<Cents> centsDuring(const Note& note, TimeRange times) {
  std::vector<Cents> cents(nearestWhole(1000 * times.length()));
  for (Index i = 0; i < std::ssize(cents); ++i) {
    const Seconds time = times.start + i / 1000.0;
    cents[i] = centsBetween(220, (note.cyclesAt(time + 0.005) - note.cyclesAt(time - 0.005)) / 0.01);
  }
  return cents;
}

Cents swingAround(const Note& note, Seconds time) {
  const auto [low, high] = std::ranges::minmax(centsDuring(note, {time - 0.1, time + 0.1}));
  return (high - low) / 2;
}

TEST(Fades, TheWeightRunsAlongThemAlsoAtTheEndsOfTheNote) {
  const Note note = heldNote(0);
  EXPECT_TRUE(Region(note, {}, {.in = 0}).isWhole());
  const Region region(note, {}, {2, 0.5});
  EXPECT_FALSE(region.isWhole());
  EXPECT_DOUBLE_EQ(region.weightAt(0.5), 0.25);
  EXPECT_DOUBLE_EQ(region.weightAt(2.75), 0.5);
  EXPECT_DOUBLE_EQ(region.weightedTimeAt(1), 0.25);
  EXPECT_DOUBLE_EQ(region.weightedTimeAt(3), 1.75);
  EXPECT_NEAR(region.gainAt(1, 0.01), 0.1, 1e-12);
  EXPECT_EQ(region.gainAt(2.2, 0), 0);
  const Region crowded(note, {1, 2}, {3, 1});
  EXPECT_DOUBLE_EQ(crowded.fadeIn(), 0.75);
  EXPECT_DOUBLE_EQ(crowded.fadeOut(), 0.25);
}

TEST(Fades, AGainTravelsEvenlyInDecibelsAndTheLoudnessStays) {
  for (const Note& note : {heldNote(0), withCyclePointAt(heldNote(0), 1).note}) {
    const Signal before = render(note);
    const Signal after = render(adjusted(note, {.evenHarmonics = -48, .fades = {.in = 2}}));
    for (const Seconds time : {0.3, 0.7, 1.0, 1.45, 1.9, 2.3}) {
      EXPECT_NEAR(levelAround(after, time, 440) - levelAround(after, time, 220),
                  -6.02 - 24 * std::min(time, 2.0), 0.5);
      const TimeRange near{time - 0.05, time + 0.05};
      EXPECT_NEAR(decibelsOfGain(rmsOf(excerpt(after, near).samples) / rmsOf(excerpt(before, near).samples)),
                  0, 0.6);
    }
  }
}

TEST(Fades, ATiltAndFormantsAreHalfWayInTheMiddle) {
  const Note note = heldNote(0);
  const auto balanceOf = [](const Signal& sound, Seconds time) {
    return levelAround(sound, time, 880) - levelAround(sound, time, 220);
  };
  const Decibels own = balanceOf(render(note), 1);
  for (Adjustments settings : {Adjustments{.brightness = 9}, Adjustments{.formants = 12}}) {
    const Decibels full = balanceOf(render(adjusted(note, settings)), 1);
    EXPECT_GT(full, own + 4);
    settings.range = {0, 2.4};
    settings.fades.out = 2;
    EXPECT_NEAR(balanceOf(render(adjusted(note, settings)), 1.4), std::midpoint(own, full), 0.3);
  }
}

TEST(Fades, AVibratoGrowsOrGoesAlongThem) {
  const Note calmed = adjusted(heldNote(40), {.vibrato = 0, .fades = {.in = 2}});
  const Note added = adjusted(heldNote(0), {.addedVibrato = 40, .fades = {.in = 2}});
  const Note taken = withTraitOf(heldNote(0), heldNote(40), Trait::Vibrato, {}, {.in = 2});
  for (const Seconds time : {0.6, 1.0, 1.5}) {
    EXPECT_NEAR(swingAround(calmed, time), 40 - 20 * time, 3);
    EXPECT_NEAR(swingAround(added, time), 20 * time, 3);
    EXPECT_NEAR(swingAround(taken, time), 20 * time, 3);
  }
}

TEST(Fades, TheRateOfAVibratoGlidesAndDoesNotBeat) {
  const Note note = adjusted(heldNote(40), {.vibratoRate = 9.5, .fades = {.in = 2}});
  for (const Seconds time : {0.6, 0.8, 1.0, 1.2, 1.4, 1.6}) {
    EXPECT_NEAR(swingAround(note, time), 40, 4);
    const std::vector<Cents> cents = centsDuring(note, {time - 0.2, time + 0.2});
    std::vector<Index> crossings;
    for (Index i = 1; i < std::ssize(cents); ++i) {
      if ((cents[i - 1] < 0) != (cents[i] < 0)) {
        crossings.push_back(i);
      }
    }
    ASSERT_GE(crossings.size(), 3);
    EXPECT_NEAR(500.0 * (crossings.size() - 1) / (crossings.back() - crossings.front()), 5.5 + 2 * time,
                0.35);
  }
}

TEST(Fades, AnOvertoneGlidesToItsNewTuning) {
  const Note note = pluckedNote();
  const Curve phase = adjusted(note, {.inharmonicity = 0, .fades = {.in = 1.6}}).overtones.back().phase;
  const Hertz stretch = 220 * (note.overtones.back().ratio - 6);
  for (const Seconds time : {0.1, 0.5, 0.9, 1.3, 1.8}) {
    const Hertz shift = (phase.valueAt(time + 0.002) - phase.valueAt(time - 0.002)) / (kTwoPi * 0.004);
    EXPECT_NEAR(shift, -stretch * std::min(1.0, time / 1.6), 0.01 * stretch);
  }
}

TEST(Fades, TheWidthNarrowsAlongThem) {
  const Note left = heldNote(0);
  Note right = left;
  right.cycle.harmonics = scaled(left.cycle.harmonics, 0.5);
  const Sound sound = renderChannels(adjusted(stereoOf(left, right), {.width = 0, .fades = {.in = 2}}));
  for (const Seconds time : {0.5, 1.0, 1.5, 2.3}) {
    const double ratio = gainOfDecibels(levelAround(sound.on(Side::Right), time, 220) -
                                        levelAround(sound.on(Side::Left), time, 220));
    EXPECT_NEAR((1 - ratio) / (1 + ratio), std::max(0.0, 1 - time / 2) / 3, 0.005);
  }
}

TEST(Fades, AttackAndDecayIgnoreThem) {
  const Note note = withCyclePointAt(pluckedNote(), 1).note;
  EXPECT_EQ(adjusted(note, {.attack = 3, .decay = 2, .fades = {1, 0.5}}),
            adjusted(note, {.attack = 3, .decay = 2}));
}

}  // namespace
}  // namespace wavematch::test
