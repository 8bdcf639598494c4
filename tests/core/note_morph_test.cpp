#include "core/adjust/morph/note_morph.h"

#include <gtest/gtest.h>

#include "core/adjust/adjustments.h"
#include "core/model/curve_points.h"
#include "core/model/edits/retiming.h"
#include "core/model/stereo.h"
#include "core/synth/synth.h"
#include "tests/support/adjustable_notes.h"
#include "tests/support/changing_notes.h"
#include "tests/support/sounds.h"
#include "tests/support/stereo_sounds.h"

namespace wavematch::test {
namespace {

constexpr MorphedTraits kOnlyTimbre{.loudness = false, .vibrato = false, .noise = false};
constexpr MorphedTraits kOnlyLoudness{.timbre = false, .vibrato = false, .noise = false};
constexpr MorphedTraits kOnlyVibrato{.timbre = false, .loudness = false, .noise = false};
constexpr MorphedTraits kOnlyNoise{.timbre = false, .loudness = false, .vibrato = false};

Note morphBy(const Note& note, const Note& other, double amount, MorphedTraits traits = {}) {
  return NoteMorph(note, other, traits).at(Curve::constant(amount));
}

/// Like `heldNote`, but a fifth higher, and its harmonics rise toward the sixth.
Note reedyNote() {
  Note note = withPitch(heldNote(0), 330);
  for (int k = 1; k <= 8; ++k) {
    note.cycle.harmonics[k - 1] = {0.2 * gainOfDecibels(-5.0 * std::abs(k - 6)), 1.0 * k * k};
  }
  return note;
}

Note withPlainOvertones(Note note) {
  for (int k = 1; k <= 4; ++k) {
    const Harmonic harmonic = note.cycle.harmonics[k - 1];
    note.overtones.push_back({k, 1.0 * k, Curve::constant(harmonic.level), Curve::constant(harmonic.phase)});
  }
  return note;
}

Note withHiss(Note note, double rms) {
  note.noise.bands.push_back({4000, 8000, Curve::constant(rms)});
  return note;
}

Decibels lineLevelOf(const Signal& sound, TimeRange times, Hertz frequency) {
  return decibelsOfGain(levelAt(excerpt(sound, times).samples, sound.sampleRate, frequency));
}

/// To each side, of the pitch's swing at `rate`.
Cents swingOfPitchAt(const Note& note, Hertz rate) {
  const auto centsAt = [&](Seconds t) {
    return centsBetween(note.cycle.frequency, (note.cyclesAt(0.501 + t) - note.cyclesAt(0.5 + t)) / 0.001);
  };
  return levelAt(signalOf(1.8, centsAt, 1000).samples, 1000, rate);
}

Note randomNoteToMorph(std::mt19937& random) {
  const Seconds duration = std::pow(10, uniform(random, -3, 0.2));
  switch (random() % 7) {
    case 0:
      return randomStereoNote(random, duration);
    case 1:
      return randomNote(random, CurveShape::Smooth, 30, duration);
    case 2:
      return randomNote(random, CurveShape::Linear, 3, duration);
    case 3:
      return heldNote(uniform(random, 0, 100));
    case 4:
      return pluckedNote();
    case 5:
      return randomPointedNote(random, 4, duration);
    default:
      return sineNote(440, random() % 2, duration, 22050);
  }
}

TEST(NoteMorph, HarmonicsTravelEvenlyInDecibelsWithAnyLayers) {
  const Note own = heldNote(0);
  const Note other = reedyNote();
  for (const auto& [from, to] : {std::pair(own, other), std::pair(withPlainOvertones(own), other),
                                 std::pair(own, withPlainOvertones(other))}) {
    for (const double amount : {0.25, 0.5, 1.0}) {
      const Signal sound = render(morphBy(from, to, amount));
      const auto wantedOf = [&](int k) {
        return std::lerp(decibelsOfGain(own.cycle.harmonics[k - 1].level),
                         decibelsOfGain(other.cycle.harmonics[k - 1].level), amount);
      };
      for (int k = 2; k <= 8; ++k) {
        EXPECT_NEAR(lineLevelOf(sound, {1, 1.5}, k * 220) - lineLevelOf(sound, {1, 1.5}, 220),
                    wantedOf(k) - wantedOf(1), 0.1);
      }
      EXPECT_NEAR(levelOver(sound, {1, 1.5}),
                  std::lerp(decibelsOfGain(rmsOf(own.cycle.harmonics)),
                            decibelsOfGain(rmsOf(other.cycle.harmonics)), amount),
                  0.2);
    }
  }
}

TEST(NoteMorph, TwoPlainCyclesGiveAPlainCycle) {
  const NoteMorph morph(heldNote(0), reedyNote());
  const Note steady = morph.at(Curve::constant(0.5));
  EXPECT_TRUE(steady.overtones.empty() && steady.cyclePoints.empty());
  const Note ramp = morph.at(Curve({{0.5, 0}, {2, 1}}));
  EXPECT_TRUE(ramp.overtones.empty());
  EXPECT_LE(ramp.cyclePoints.size(), 8);
}

TEST(NoteMorph, ARampHasNoStepNoClickAndNoDip) {
  for (const Note& own : {heldNote(0), withPlainOvertones(heldNote(0))}) {
    const Signal sound = render(NoteMorph(own, reedyNote()).at(Curve({{0.5, 0}, {2, 1}})));
    const Decibels lower =
        decibelsOfGain(std::min(rmsOf(own.cycle.harmonics), rmsOf(reedyNote().cycle.harmonics)));
    for (const Seconds time : probesOver({0.2, 2.3}, 42)) {
      EXPECT_GT(levelOver(sound, {time, time + 0.05}), lower - 0.3);
      EXPECT_NEAR(levelOver(sound, {time, time + 0.05}), levelOver(sound, {time + 0.05, time + 0.1}), 0.3);
    }
    EXPECT_LT(powerBetween(excerpt(sound, {0.2, 2.4}), 4000, 22000), 1e-9);
    const Signal end = render(morphBy(own, reedyNote(), 1));
    EXPECT_NEAR(lineLevelOf(sound, {2.05, 2.4}, 1320), lineLevelOf(end, {2.05, 2.4}, 1320), 0.3);
  }
}

TEST(NoteMorph, AStretchedPartialGlidesAsOneLine) {
  const Note string = pluckedNote();
  Note straight = string;
  for (Overtone& overtone : straight.overtones) {
    overtone.ratio = overtone.harmonic;
  }
  const Signal sound = render(morphBy(string, straight, 0.5));
  const Hertz sharp = 220 * string.overtones[5].ratio;
  const Decibels middle = lineLevelOf(sound, {0, 0.5}, (sharp + 1320) / 2);
  EXPECT_NEAR(middle, lineLevelOf(render(string), {0, 0.5}, sharp), 0.3);
  EXPECT_LT(lineLevelOf(sound, {0, 0.5}, sharp), middle - 15);
  EXPECT_LT(lineLevelOf(sound, {0, 0.5}, 1320), middle - 15);
}

TEST(NoteMorph, NearResonancesMeetAndFarOnesCrossFade) {
  Note own = heldNote(0);
  Note other = own;
  own.resonances = {{1000, Curve::constant(0.02), Curve::constant(0)},
                    {3000, Curve::constant(0.02), Curve::constant(0)}};
  other.resonances = {{1020, Curve::constant(0.02), Curve::constant(0)}};
  const Signal sound = render(morphBy(own, other, 0.5));
  EXPECT_NEAR(lineLevelOf(sound, {1, 2}, 1010), decibelsOfGain(0.02), 0.2);
  EXPECT_LT(lineLevelOf(sound, {1, 2}, 1000), -80);
  EXPECT_NEAR(lineLevelOf(sound, {1, 2}, 3000), decibelsOfGain(0.01), 0.2);
}

TEST(NoteMorph, TwoVibratosBecomeOneBetweenThem) {
  const Note slow = adjusted(heldNote(0), {.vibratoRate = 4.5, .addedVibrato = 20});
  const Note quick = adjusted(heldNote(0), {.vibratoRate = 7.5, .addedVibrato = 40});
  const Note morph = morphBy(slow, quick, 0.5);
  EXPECT_NEAR(swingOfPitchAt(morph, 6), 30, 3);
  EXPECT_LT(swingOfPitchAt(morph, 4.5), 3);
  EXPECT_LT(swingOfPitchAt(morph, 7.5), 3);
}

TEST(NoteMorph, AttacksAndReleasesAreLinedUp) {
  Note other = withDuration(reedyNote(), 1.5);
  other.amplitude = Curve({{0.3, 0}, {0.4, 1}, {1.2, 1}, {1.35, 0}});
  const Signal own = render(heldNote(0));
  const Signal morph = render(morphBy(heldNote(0), other, 1));
  for (const Seconds time : {0.03, 0.1, 1.0, 2.4, 2.6}) {
    EXPECT_NEAR(levelOver(morph, {time, time + 0.05}) - levelOver(morph, {1, 2}),
                levelOver(own, {time, time + 0.05}) - levelOver(own, {1, 2}), 2)
        << time;
  }
}

TEST(NoteMorph, ASecondSoundThatIsCutOffFadesWithTheNote) {
  Note other = reedyNote();
  other.amplitude = Curve({{0, 0}, {0.1, 1}});
  const Signal morph = render(morphBy(heldNote(0), other, 1));
  EXPECT_NEAR(levelOver(morph, {2.3, 2.4}), levelOver(morph, {1, 2}), 0.5);
  EXPECT_LT(levelOver(morph, {2.7, 2.75}), levelOver(morph, {1, 2}) - 6);
  EXPECT_LT(levelOver(morph, {2.85, 3}), -100);
}

TEST(NoteMorph, EachTraitTravelsByItself) {
  const Note own = withHiss(heldNote(0), 0.001);
  Note other = withHiss(adjusted(reedyNote(), {.addedVibrato = 30}), 0.01);
  other.amplitude = withGain(other.amplitude, 0.25);
  const auto traitsOf = [](const Note& note) {
    const Signal steady = excerpt(render(note), {1, 2});
    const Decibels level = levelOver(steady, {0, 1});
    return std::array{10 * std::log10(powerBetween(steady, 0, 1.5 * note.cycle.frequency)) - level, level,
                      swingOfPitchAt(note, 5.5), 10 * std::log10(powerBetween(steady, 4000, 8000)) - level};
  };
  const std::array alone{kOnlyTimbre, kOnlyLoudness, kOnlyVibrato, kOnlyNoise};
  const auto had = traitsOf(own);
  const auto given = traitsOf(other);
  for (std::size_t i = 0; i < alone.size(); ++i) {
    const auto has = traitsOf(morphBy(own, other, 1, alone.at(i)));
    for (std::size_t j = 0; j < has.size(); ++j) {
      EXPECT_NEAR(has.at(j), (i == j ? given : had).at(j), 0.7) << i << " " << j;
    }
  }
}

TEST(NoteMorph, NoiseTravelsEvenlyInDecibels) {
  const Note own = withHiss(heldNote(0), 0.002);
  // The first is the very same noise, and the second another.
  for (const Hertz low : {4000, 4010}) {
    Note other = withHiss(heldNote(0), 0.02);
    other.noise.bands[0].low = low;
    const auto hissOf = [](const Note& note) {
      return 10 * std::log10(powerBetween(render(note), 3500, 9000));
    };
    EXPECT_NEAR(hissOf(morphBy(own, other, 0.5)), hissOf(own) + 10, 0.5);
  }
}

TEST(NoteMorph, TheLevelStaysUpWhereOneNoteFallsAsTheOtherRises) {
  Note own = sineNote(400, 1, 1);
  Note other = own;
  own.amplitude = Curve({{0, 0}, {0.005, 1}, {0.48, 1}, {0.5, 0.3}, {1, 0.3}});
  other.amplitude = Curve({{0, 0}, {0.005, 0.3}, {0.5, 0.3}, {0.52, 1}, {1, 1}});
  const NoteMorph morph(own, other, {}, Pace::Own);
  const Signal from = render(own);
  const Signal to = render(morph.at(Curve::constant(1)));
  const Signal middle = render(morph.at(Curve::constant(0.5)));
  for (const Seconds time : probesOver({0.35, 0.6}, 25)) {
    const TimeRange moment{time, time + 0.05};
    EXPECT_GT(levelOver(middle, moment), std::min(levelOver(from, moment), levelOver(to, moment)) - 1);
  }
}

TEST(NoteMorph, AStereoNoteKeepsItsChannelsAndAMonoOneStaysMono) {
  const Note mono = withPlainOvertones(reedyNote());
  Note right = mono;
  right.cycle.harmonics = scaled(right.cycle.harmonics, 0.25);
  for (Overtone& overtone : right.overtones) {
    overtone.level = withGain(overtone.level, 0.25);
  }
  const Note panned = stereoOf(mono, right);
  EXPECT_FALSE(isStereo(morphBy(heldNote(0), panned, 0.5)));
  EXPECT_NEAR(balanceOf(renderChannels(morphBy(panned, heldNote(0), 0.5))), -6, 0.2);
  const Sound centred = renderChannels(morphBy(panned, heldNote(0), 1));
  EXPECT_NEAR(balanceOf(centred), 0, 0.1);
  EXPECT_GT(correlationBetween(centred, 100, 4000), 0.99);
}

TEST(NoteMorph, AWidthThatIsKeptOutlastsAMonoSecondSound) {
  Note right = heldNote(0);
  for (Harmonic& harmonic : right.cycle.harmonics) {
    harmonic = {harmonic.level / 2, harmonic.phase + kPi / 3};
  }
  const Note wide = stereoOf(heldNote(0), right);
  for (const Note& other : {reedyNote(), withPlainOvertones(reedyNote())}) {
    for (const Note& morph :
         {morphBy(wide, other, 0.5, {.width = false}), withTraitOf(wide, other, Trait::Timbre)}) {
      EXPECT_NEAR(balanceOf(renderChannels(morph)), -6, 0.2);
      EXPECT_NEAR(correlationBetween(renderChannels(morph), 100, 4000), 0.5, 0.02);
    }
  }
}

TEST(NoteMorph, HalfwayToABellBothAreHeardAndItsTickStaysInItsOwnPartial) {
  Note bell = heldNote(0);
  bell.cycle.harmonics.clear();
  bell.resonances = {{3100, Curve::constant(0.35), Curve::constant(0)},
                     {9000, Curve({{1.499, 0}, {1.5, 1}, {1.501, 0}}), Curve::constant(0)}};
  const Note morph = morphBy(withPlainOvertones(heldNote(0)), bell, 0.5, kOnlyTimbre);
  const Signal sound = render(morph);
  EXPECT_NEAR(lineLevelOf(sound, {1, 1.4}, 220), lineLevelOf(sound, {1, 1.4}, 3100), 3);
  const auto fundamentalAt = [&](Seconds time) {
    return morph.meanGainAt(time) * morph.overtones[0].level.valueAt(time);
  };
  EXPECT_NEAR(decibelsOfGain(fundamentalAt(1.5) / fundamentalAt(1.2)), 0, 0.3);
}

TEST(NoteMorph, ANoteMorphedTowardItselfStaysAsItIs) {
  for (const Note& note : {withHiss(heldNote(20), 0.01), pluckedNote()}) {
    const Signal own = render(note);
    const Signal morph = render(morphBy(note, note, 0.5));
    for (const Seconds time : probesOver({0, 1.5}, 30)) {
      EXPECT_NEAR(levelOver(morph, {time, time + 0.05}), levelOver(own, {time, time + 0.05}), 0.3);
    }
  }
}

TEST(NoteMorph, NothingChangesWhereTheAmountIsZero) {
  for (const Note& note : {heldNote(20), withHiss(withPlainOvertones(heldNote(20)), 0.01), pluckedNote()}) {
    const Note other =
        withHiss(withPlainOvertones(adjusted(reedyNote(), {.vibratoRate = 7, .addedVibrato = 30})), 0.02);
    const Signal own = render(note);
    const Signal morph = render(NoteMorph(note, other).at(Curve({{0.5, 0}, {0.8, 1}, {1.1, 0}})));
    for (const TimeRange outside : {TimeRange{0, 0.48}, TimeRange{1.12, 2}}) {
      EXPECT_LT(largestDifference(excerpt(own, outside).samples, excerpt(morph, outside).samples), 0.005);
    }
    EXPECT_GT(largestDifference(own.samples, morph.samples), 0.1);
  }
}

TEST(NoteMorph, RandomNotesGiveValidNotesOfTheirOwnKind) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Note note = randomNoteToMorph(random);
    const Note other = randomNoteToMorph(random);
    const auto often = [&] { return random() % 4 != 0; };
    const NoteMorph morph(note, other, {often(), often(), often(), often(), often()},
                          often() ? Pace::Fitted : Pace::Own);
    EXPECT_EQ(morph.at(Curve::constant(0)), note);
    std::vector<Point> points(1 + random() % 4);
    Seconds time = -0.1 * note.duration();
    for (Point& point : points) {
      time += note.duration() * std::pow(10, uniform(random, -6, 0));
      point = {time, uniform(random, -0.5, 1.5)};
    }
    const Note result = morph.at(Curve(points));
    EXPECT_NO_THROW(validate(result));
    EXPECT_EQ(std::tuple(result.frames, result.sampleRate, result.cycle.frequency, isStereo(result)),
              std::tuple(note.frames, note.sampleRate, note.cycle.frequency, isStereo(note)));
    EXPECT_EQ(result.background, note.background);
  }
}

}  // namespace
}  // namespace wavematch::test
