// Each control changes what it names, and nothing else.

#include <gtest/gtest.h>

#include "core/adjust/adjustments.h"
#include "core/model/curve_points.h"
#include "core/model/edits/retiming.h"
#include "core/model/layers.h"
#include "core/model/outline.h"
#include "core/model/stereo.h"
#include "core/synth/synth.h"
#include "tests/support/adjustable_notes.h"

namespace wavematch::test {
namespace {

Curve tracedEvery(Seconds step, Seconds duration, const OfTime& valueAt) {
  std::vector<Point> points;
  for (Index i = 0; i * step <= duration; ++i) {
    points.push_back({i * step, valueAt(i * step)});
  }
  return Curve(std::move(points));
}

/// Held with a vibrato, or struck with a click; of one cycle, or with overtones that swing, and noise.
Note plausibleNote(std::mt19937& random) {
  const bool struck = random() % 2 == 0;
  const Hertz pitch = 55 * std::exp2(uniform(random, 0, 4.5));
  const double slope = uniform(random, 1, 3);
  Note note = sineNote(pitch, 1, 1.2);
  note.cycle.harmonics.clear();
  const bool inPhase = random() % 2 == 0;
  for (int k = 1; k <= std::min(40.0, 16000 / pitch); ++k) {
    note.cycle.harmonics.push_back(
        {0.3 * uniform(random, 0.3, 1) / std::pow(k, slope), inPhase ? kPi / 2 : uniform(random, 0, kTwoPi)});
  }
  const auto swingAt = [struck](Seconds t, Radians phase) {
    return struck ? 0 : std::sin(kTwoPi * 5.5 * t + phase);
  };
  note.amplitude = tracedEvery(0.01, 1.2, [&](Seconds t) {
    return (struck ? std::exp(-4 * t) : std::min(1.0, (1.2 - t) / 0.1)) *
           std::clamp((t - 0.02) / (struck ? 0.01 : 0.06), 0.0, 1.0) * (1 + 0.2 * swingAt(t, 0));
  });
  note.frequency =
      struck ? Curve()
             : Curve(tracedEvery(0.02, 1.2, vibratoCycles(pitch, uniform(random, 10, 50))).copyOfPoints(),
                     CurveShape::Smooth);
  if (random() % 3 == 0) {
    return note;
  }
  const double knock = struck ? 0.004 : 0;
  const double damping = struck ? 0.3 : 0;
  const auto layered = [&](Note channel) {
    for (int k = 1; k <= std::ssize(channel.cycle.harmonics); ++k) {
      const Harmonic harmonic = channel.cycle.harmonics[k - 1];
      const Radians phase = uniform(random, 0, kTwoPi);
      const Curve level = tracedEvery(0.01, 1.2, [&](Seconds t) {
        const double click = t < 0.04 ? knock : 0;
        return harmonic.level * (1 + 0.5 * swingAt(t, phase)) * std::exp(-damping * k * t) + click;
      });
      channel.overtones.push_back(
          {k, k * (1 + (struck ? 1e-4 * (k * k - 1) : 0)), level, Curve::constant(harmonic.phase)});
    }
    channel.noise.bands = {{500, 3000, Curve::constant(0.003), {0, -3}},
                           {6000, 15000, Curve::constant(0.001), {0, -3}}};
    return channel;
  };
  return random() % 2 == 0 ? layered(note) : stereoOf(layered(note), layered(note));
}

/// The plucked note with a knock under it: a resonance and some noise that fall by 100 dB a second.
Note knockedNote() {
  Note note = pluckedNote();
  const Curve dying = tracedEvery(0.01, 0.8, [](Seconds t) { return 0.1 * gainOfDecibels(-80 * t); });
  note.resonances.push_back({90, dying, Curve::constant(0)});
  note.noise.bands.push_back({6000, 9000, withGain(dying, 0.1), {0, -3}});
  return note;
}

Signal stretchOfNote(const Note& note, TimeRange times) {
  return excerpt(render(note), times);
}

/// From 10% to 90% of the highest level.
Seconds riseOfLevels(const Note& note) {
  const std::vector<Seconds> times = probesOver({0, note.duration()}, 40000);
  const std::vector<double> levels = levelsOf(note, times);
  const auto firstAt = [&, top = std::ranges::max(levels)](double share) {
    return times[std::ranges::find_if(levels, [&](double level) { return level >= share * top; }) -
                 levels.begin()];
  };
  return firstAt(0.9) - firstAt(0.1);
}

TEST(AdjustLaws, AControlAtItsLimitThreeTimesOverKeepsTheLoudnessAndThePeak) {
  const std::array<Adjustments, 11> limits{{{.vibrato = 4},
                                            {.vibrato = 0},
                                            {.brightness = 12},
                                            {.brightness = -12},
                                            {.evenHarmonics = 24},
                                            {.evenHarmonics = -60},
                                            {.inharmonicity = 4},
                                            {.formants = 12},
                                            {.formants = -12},
                                            {.width = 4},
                                            {.width = 0}}};
  for (unsigned seed = 0; seed < 12; ++seed) {
    std::mt19937 random(seed);
    const Note note = plausibleNote(random);
    const Sound before = renderChannels(note);
    for (const Adjustments& limit : limits) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", control " << &limit - limits.data());
      const Sound after = renderChannels(adjusted(adjusted(adjusted(note, limit), limit), limit));
      EXPECT_NEAR(decibelsOfGain(rmsOfSound(after) / rmsOfSound(before)), 0, 1.5);
      EXPECT_LT(decibelsOfGain(peakOfSound(after) / peakOfSound(before)), 9);
    }
  }
}

TEST(AdjustLaws, AChangeOfColourKeepsTheCourseOfTheLevel) {
  const Note note = pluckedNote();
  for (const Adjustments& colour : {Adjustments{.brightness = 9}, {.evenHarmonics = 20}, {.formants = 12}}) {
    const Note result = adjusted(note, colour);
    EXPECT_EQ(result.amplitude, note.amplitude);
    for (const Seconds start : {0.05, 0.4, 1.0}) {
      const TimeRange times{start, start + 0.1};
      EXPECT_NEAR(decibelsOfGain(rmsOf(stretchOfNote(result, times).samples) /
                                 rmsOf(stretchOfNote(note, times).samples)),
                  0, 1);
    }
  }
}

TEST(AdjustLaws, AStraightToneDoesNotFlutter) {
  std::mt19937 random(4);
  Note note = heldNote(25);
  note.overtones.push_back(
      {6, 6, tracedEvery(0.04, 3, [&](Seconds) { return uniform(random, 0.01, 0.09); }), Curve::constant(0)});
  const std::vector<double> levels =
      adjusted(note, {.vibrato = 0}).overtones[0].level.sampled(probesOver({0.6, 1.1}, 100));
  EXPECT_LT(decibelsOfGain(std::ranges::max(levels) / std::ranges::min(levels)), 2.5);
}

TEST(AdjustLaws, ALongerNoteKeepsItsKnock) {
  const Note note = knockedNote();
  for (const Note& longer : {adjusted(note, {.decay = 3}), withDuration(note, 6)}) {
    for (const TimeRange times : {TimeRange{0.02, 0.12}, TimeRange{0.25, 0.4}}) {
      const auto gainBetweenHertz = [&](Hertz low, Hertz high) {
        return decibelsOfGain(std::sqrt(powerBetween(stretchOfNote(longer, times), low, high) /
                                        powerBetween(stretchOfNote(note, times), low, high)));
      };
      EXPECT_NEAR(gainBetweenHertz(50, 130), 0, 1);
      EXPECT_NEAR(gainBetweenHertz(6000, 9000), 0, 1);
    }
    EXPECT_GT(levelAt(stretchOfNote(longer, {1.5, 1.7}).samples, 44100, 220),
              5 * levelAt(stretchOfNote(note, {1.5, 1.7}).samples, 44100, 220));
  }
}

TEST(AdjustLaws, ADecayKeepsTheRateOfItsVibrato) {
  Note note = heldNote(30);
  note.amplitude =
      tracedEvery(0.01, 3, [](Seconds t) { return std::min(1.0, t / 0.01) * gainOfDecibels(-9 * t); });
  for (const double factor : {0.5, 3.0}) {
    const Note result = adjusted(note, {.decay = factor});
    const Signal cents = signalOf(
        0.9 * factor + 0.2,
        [&](Seconds t) { return centsBetween(220, result.pitchAt(0.2 * factor + 0.1 + t)); }, 1000);
    EXPECT_NEAR(levelAt(cents.samples, 1000, 5.5), 30, 4) << factor;
    EXPECT_LT(levelAt(cents.samples, 1000, 5.5 / factor), 4) << factor;
  }
}

TEST(AdjustLaws, AShortDecayKeepsEachPartialInTune) {
  Note note = pluckedNote();
  // It wavers by 1 Hz.
  note.overtones[0].phase = tracedEvery(0.05, 2, [](Seconds t) { return std::sin(kTwoPi * t); });
  const Curve phase = adjusted(note, {.decay = 0.1}).overtones[0].phase;
  for (const Seconds time : probesOver({0, 0.3}, 100)) {
    EXPECT_LT(std::abs(phase.pieceAt(time).slopeAt(time)) / kTwoPi, 1.2) << time;
  }
}

TEST(AdjustLaws, AnAttackCanBeSetFromMillisecondsToSeconds) {
  for (const Note& note : {knockedNote(), heldNote(0), upToLayer(pluckedNote(), Layers::Cycle)}) {
    for (const Seconds rise : {0.005, 0.05, 0.4, 4.0}) {
      const Note result = adjusted(note, {.attackTime = rise});
      EXPECT_NEAR(riseOfLevels(result) / rise, 1, 0.15) << rise;
      EXPECT_EQ(characterOf(result).held, characterOf(note).held);
      EXPECT_NEAR(decibelsOfGain(peakOf(render(result).samples) / peakOf(render(note).samples)), -2, 4)
          << rise;
    }
  }
}

TEST(AdjustLaws, ALongerAttackLeavesTheSilenceBeforeItAndGivesNoSecondKnock) {
  Note note = knockedNote();
  const auto delayed = [](const Curve& curve) {
    std::vector<Point> points = curve.copyOfPoints();
    std::ranges::for_each(points, [](Point& point) { point.time += 0.2; });
    return points;
  };
  // A faint scrape comes first.
  std::vector<Point> amplitude = delayed(note.amplitude);
  amplitude.front().value = 0.03;
  amplitude.insert(amplitude.begin(), {{0.1, 0}, {0.11, 0.03}});
  note.amplitude = Curve(std::move(amplitude));
  note.resonances[0].level = Curve(delayed(note.resonances[0].level));
  const Note result = adjusted(note, {.attackTime = 0.4});
  EXPECT_GT(result.meanGainAt(0.35), 0.15 * result.meanGainAt(0.7));
  const auto knockAround = [&](Seconds time) {
    return powerBetween(stretchOfNote(result, {time - 0.06, time + 0.06}), 50, 130);
  };
  EXPECT_LT(knockAround(0.75), 0.01 * knockAround(0.3));
}

TEST(AdjustLaws, ALongerAttackOfANoteThatSoundsAtOnceBeginsWithoutATick) {
  Note note = heldNote(0);
  note.amplitude = Curve({{0, 0.5}, {0.3, 1}, {2.8, 1}, {3, 0}});
  const Note result = adjusted(note, {.attackTime = 0.6});
  for (const Seconds time : probesOver({0, 0.2}, 100)) {
    EXPECT_LE(result.meanGainAt(time), 1.001 * result.meanGainAt(time + 0.002)) << time;
  }
}

TEST(AdjustLaws, ALongAttackRisesStraightThroughTheSwellsOfAHeldNote) {
  Note note = sineNote(220, 0.4, 6);
  note.amplitude =
      Curve({{0, 0}, {0.1, 0.7}, {0.8, 0.7}, {1.5, 1}, {2.5, 0.5}, {3.2, 0.7}, {5.8, 0.7}, {6, 0}});
  const Note result = adjusted(note, {.attackTime = 2});
  validate(result);
  // From 10% to 90% in 2 s, so from nothing to the held level in 2.5 s.
  for (const Seconds time : probesOver({0.2, 2.4}, 11)) {
    EXPECT_NEAR(result.meanGainAt(time), 0.7 * time / 2.5, 0.06) << time;
  }
  EXPECT_NEAR(result.meanGainAt(4), 0.7, 1e-6);
}

TEST(AdjustLaws, AnAttackThatBeginsFaintlyIsHalvedToo) {
  for (const Seconds knee : {0.008, 0.012, 0.016}) {
    Note note = pluckedNote();
    note.amplitude = Curve({{0, 0}, {0.002, 0.12}, {knee, 0.15}, {0.022, 1}, {2, 0.5}});
    EXPECT_NEAR(characterOf(adjusted(note, {.attack = 0.5})).attack / characterOf(note).attack, 0.5, 0.05)
        << knee;
  }
}

TEST(AdjustLaws, ASwellIsNoPartOfTheAttackAtAnyLength) {
  for (const Seconds duration : {3.0, 30.0}) {
    Note note = sineNote(220, 0.4, duration);
    note.amplitude =
        Curve({{0, 0}, {0.2, 0.7}, {1.2, 0.7}, {1.5, 1}, {1.8, 0.7}, {duration - 0.2, 0.7}, {duration, 0}});
    EXPECT_NEAR(characterOf(note).attack, 0.16, 0.005) << duration;
  }
}

TEST(AdjustLaws, AStaccatoNoteThatIsMadeLongerKeepsItsRiseToThePeak) {
  Note note = sineNote(220, 0.4, 1);
  note.amplitude = Curve({{0, 0}, {0.05, 0.5}, {0.3, 1}, {0.45, 0.4}, {0.6, 0.2}, {0.95, 0.05}, {1, 0}});
  ASSERT_FALSE(outlineOf(note).loop);
  EXPECT_NEAR(riseOfLevels(adjusted(note, {.duration = 5})), riseOfLevels(note), 0.005);
}

TEST(AdjustLaws, AStaccatoNoteRisesToItsPeakInTheTimeThatIsSet) {
  Note note = heldNote(0);
  note.frames = note.sampleRate;
  note.amplitude = Curve({{0, 0}, {0.05, 0.6}, {0.4, 1}, {0.45, 0.5}, {0.6, 0.2}, {0.95, 0.05}, {1, 0}});
  ASSERT_FALSE(outlineOf(note).loop);
  const Note result = adjusted(note, {.attackTime = 1});
  EXPECT_NEAR(riseOfLevels(result), 1, 0.15);
  EXPECT_FALSE(outlineOf(result).loop);
}

TEST(AdjustLaws, AShorterAttackDoesNotTurnUpTheNoiseThatItBeginsWith) {
  Note note = pluckedNote();
  for (Overtone& overtone : note.overtones) {
    overtone.level =
        withValues(overtone.level, [](const Point& point) { return point.time == 0 ? 0 : point.value; });
  }
  note.noise.bands.push_back({1000, 9000, Curve({{0.008, 0.2}, {0.02, 0}}), {0, 0}});
  const Note result = adjusted(note, {.attackTime = 0.002});
  EXPECT_LT(characterOf(result).attack, 0.003);
  EXPECT_LT(decibelsOfGain(peakOf(render(result).samples) / peakOf(render(note).samples)), 2);
}

TEST(AdjustLaws, AVibratoKeepsItsRateFarIntoTheTail) {
  Note note = heldNote(30);
  note.amplitude =
      tracedEvery(0.01, 3, [](Seconds t) { return std::min(1.0, t / 0.01) * gainOfDecibels(-16 * t); });
  const Note result = adjusted(note, {.decay = 3});
  const Signal cents =
      signalOf(2, [&](Seconds t) { return centsBetween(220, result.pitchAt(5.5 + t)); }, 1000);
  EXPECT_NEAR(levelAt(cents.samples, 1000, 5.5), 30, 5);
}

}  // namespace
}  // namespace wavematch::test
