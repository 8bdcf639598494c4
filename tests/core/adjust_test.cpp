#include <gtest/gtest.h>

#include <array>

#include "core/adjust/adjustments.h"
#include "core/adjust/formants.h"
#include "core/model/edits/retiming.h"
#include "core/synth/rendering.h"
#include "core/synth/voice.h"
#include "core/workflow/adjusting.h"
#include "tests/support/adjustable_notes.h"
#include "tests/support/stereo_sounds.h"

namespace wavematch::test {
namespace {

Decibels levelDuring(const Note& note, TimeRange times, Hertz frequency) {
  return decibelsOfGain(levelAt(excerpt(render(note), times).samples, note.sampleRate, frequency));
}

/// To each side, of the frequency curve's swing at `rate`, between 0.5 and 2.3 s unless told.
Cents pitchSwingOf(const Note& note, Hertz rate, TimeRange times = {0.5, 2.3}) {
  const auto centsAt = [&](Seconds t) {
    return centsBetween(220,
                        (note.cyclesAt(times.start + t + 0.001) - note.cyclesAt(times.start + t)) / 0.001);
  };
  return levelAt(signalOf(times.length(), centsAt, 1000).samples, 1000, rate);
}

double levelSwingOf(const Note& note, Hertz rate) {
  return levelAt(
      signalOf(1.8, [&](Seconds t) { return note.meanGainAt(0.5 + t) - 1; }, 1000).samples, 1000, rate);
}

/// 24 harmonics of 110 Hz, with one formant of 24 dB at 880 Hz.
Note vowelNote() {
  Note note = sineNote(110, 1, 1);
  note.cycle.harmonics.clear();
  for (int k = 1; k <= 24; ++k) {
    note.cycle.harmonics.push_back(
        {0.01 * gainOfDecibels(24 * std::exp(-square((k - 8) / 3.0))), 1.0 * k * k});
  }
  return note;
}

int loudestHarmonicOf(const Signal& sound, Hertz pitch) {
  std::vector<double> levels(20);
  for (int k = 1; k < 20; ++k) {
    levels[k] = levelAt(sound.samples, sound.sampleRate, k * pitch);
  }
  return static_cast<int>(std::ranges::max_element(levels) - levels.begin());
}

Adjustments randomAdjustments(std::mt19937& random, Seconds duration) {
  Adjustments all;
  const auto pick = [&](double& control, ControlLimits limits) {
    // Each limit is as likely as all that lies between them.
    const std::array choices{control, control, limits.low, limits.high,
                             uniform(random, limits.low, limits.high)};
    control = choices.at(random() % choices.size());
  };
  for (double* factor : {&all.vibrato, &all.inharmonicity, &all.width}) {
    pick(*factor, kDepthLimits);
  }
  pick(all.addedVibrato, kAddedVibratoLimits);
  pick(all.attack, kTimeLimits);
  pick(all.decay, kTimeLimits);
  pick(all.brightness, kBrightnessLimits);
  pick(all.evenHarmonics, kEvenHarmonicsLimits);
  pick(all.formants, kFormantLimits);
  all.attackTime = random() % 4 == 0 ? std::optional(std::pow(10, uniform(random, -3, 0.7))) : std::nullopt;
  all.vibratoRate = random() % 2 == 0 ? std::optional(uniform(random, 2, 12)) : std::nullopt;
  if (random() % 2 == 0) {
    all.range.start = uniform(random, -0.1, duration);
    all.range.end = all.range.start + duration * std::pow(10, uniform(random, -5, 0));
  }
  return all;
}

Note randomNoteToAdjust(std::mt19937& random) {
  const Seconds duration = std::pow(10, uniform(random, -3, 0.3));
  const std::array notes{randomStereoNote(random, duration),
                         randomNote(random, CurveShape::Smooth, 30, duration),
                         randomNote(random, CurveShape::Linear, 3, duration),
                         heldNote(uniform(random, 0, 100)),
                         pluckedNote(),
                         sineNote(440, random() % 2, duration)};
  return notes.at(random() % notes.size());
}

TEST(Adjust, WithNoSettingOrNoneOfTheNoteInRangeNothingChanges) {
  std::mt19937 random(1);
  const Note note = randomStereoNote(random);
  EXPECT_EQ(adjusted(note, {}), note);
  EXPECT_EQ(adjusted(note, {.vibrato = 0, .brightness = 3, .range = {5, 6}}), note);
}

TEST(Adjust, TheCharacterIsMeasured) {
  const Character held = characterOf(heldNote(20));
  EXPECT_NEAR(held.vibratoDepth, 20, 1.5);
  EXPECT_NEAR(held.vibratoRate.value_or(0), 5.5, 0.1);
  EXPECT_NEAR(held.slope.value_or(0), -6.02, 0.05);
  EXPECT_TRUE(held.held);
  EXPECT_NEAR(characterOf(heldNote(0)).attack, 0.08, 0.003);
  const Character plucked = characterOf(pluckedNote());
  EXPECT_FALSE(plucked.held || plucked.vibratoRate || plucked.sideShare);
  EXPECT_NEAR(plucked.decay.value_or(0), 1.4, 0.1);
  EXPECT_NEAR(plucked.inharmonicity.value_or(0), 0.001, 0.0001);
}

TEST(Adjust, VibratoScalesThePitchsSwingAndTheLevels) {
  const Note note = heldNote(20);
  for (const double factor : {0.0, 0.5, 2.0}) {
    const Note result = adjusted(note, {.vibrato = factor});
    EXPECT_NEAR(pitchSwingOf(result, 5.5), 20 * factor, 0.7);
    EXPECT_NEAR(levelSwingOf(result, 5.5), 0.1 * factor, 0.015);
    EXPECT_NEAR(centsBetween(220, (result.cyclesAt(2.4) - result.cyclesAt(0.4)) / 2), 0, 0.5);
  }
}

TEST(Adjust, VibratoTakesAnotherRateOrIsAdded) {
  const Note quicker = adjusted(heldNote(20), {.vibratoRate = 8});
  EXPECT_NEAR(pitchSwingOf(quicker, 8), 20, 2);
  EXPECT_NEAR(levelSwingOf(quicker, 8), 0.1, 0.025);
  EXPECT_LT(pitchSwingOf(quicker, 5.5), 1);
  EXPECT_NEAR(pitchSwingOf(adjusted(heldNote(0), {.vibratoRate = 7, .addedVibrato = 30}), 7), 30, 1.5);
  EXPECT_NEAR(pitchSwingOf(adjusted(heldNote(20), {.addedVibrato = 30}), 5.5), 50, 2.5);
}

TEST(Adjust, AttackScalesTheRiseAndLeavesThePitchAndTheRest) {
  const Note note = heldNote(0);
  for (const double factor : {0.25, 3.0}) {
    const Note result = adjusted(note, {.attack = factor});
    EXPECT_NEAR(result.meanGainAt(0.08 * factor) - result.meanGainAt(0.02 * factor), 0.6, 0.002);
    EXPECT_EQ(result.frames, note.frames);
    EXPECT_EQ(result.frequency, note.frequency);
    EXPECT_LT(
        largestDifference(excerpt(render(result), {1.2, 3}).samples, excerpt(render(note), {1.2, 3}).samples),
        1e-5);
  }
}

TEST(Adjust, DecayScalesEachPartialInProportion) {
  for (const double factor : {0.5, 2.0}) {
    const Note result = adjusted(pluckedNote(), {.decay = factor});
    EXPECT_NEAR(result.duration(), 2 * std::max(1.0, factor), 0.1);
    for (const int k : {1, 3}) {
      const Hertz frequency = 220 * result.overtones[k - 1].ratio;
      EXPECT_NEAR(levelDuring(result, {0.2, 0.3}, frequency) - levelDuring(result, {0.4, 0.5}, frequency),
                  0.2 * 20 * k / factor, 0.2);
    }
  }
}

TEST(Adjust, DecayScalesOnlyTheReleaseOfAHeldNote) {
  const Note result = adjusted(heldNote(0), {.decay = 4});
  EXPECT_NEAR(result.meanGainAt(2.45), 1, 1e-6);
  EXPECT_NEAR(result.meanGainAt(3) - result.meanGainAt(3.3), 0.25, 0.01);
  EXPECT_GT(result.duration(), 3.5);
}

TEST(Adjust, BrightnessTiltsAndHoldsTheLoudness) {
  for (const Note& note : {heldNote(0), pluckedNote()}) {
    const Note result = adjusted(note, {.brightness = 4});
    const auto riseAt = [&](Hertz frequency) {
      return levelDuring(result, {0.1, 0.2}, frequency) - levelDuring(note, {0.1, 0.2}, frequency);
    };
    EXPECT_NEAR(riseAt(880) - riseAt(220), 8, 0.05);
    EXPECT_NEAR(decibelsOfGain(rmsOfSound(renderChannels(result)) / rmsOfSound(renderChannels(note))), 0,
                0.1);
  }
}

TEST(Adjust, EvenHarmonicsChangeAgainstTheOddAndTheLoudnessStays) {
  const Note result = adjusted(heldNote(0), {.evenHarmonics = -20});
  const Decibels makeUp = levelDuring(result, {1, 2}, 220) - decibelsOfGain(0.3);
  for (int k = 2; k <= 8; ++k) {
    EXPECT_NEAR(levelDuring(result, {1, 2}, 220 * k),
                decibelsOfGain(0.3 / k) + makeUp - (k % 2 == 0 ? 20 : 0), 0.01);
  }
  EXPECT_NEAR(rmsOf(render(result).samples) / rmsOf(render(heldNote(0)).samples), 1, 0.002);
}

TEST(Adjust, InharmonicityScalesEachDistanceFromTheHarmonic) {
  const Note note = pluckedNote();
  for (const double factor : {0.0, 3.0}) {
    const Note result = adjusted(note, {.inharmonicity = factor});
    for (int k = 1; k <= 6; ++k) {
      EXPECT_NEAR(result.overtones[k - 1].ratio - k, factor * (note.overtones[k - 1].ratio - k), 1e-9);
    }
  }
}

TEST(Adjust, FormantsMoveAndThePitchStays) {
  const Note result = adjusted(vowelNote(), {.formants = 7});
  EXPECT_EQ(loudestHarmonicOf(render(result), 110), 12);
  EXPECT_EQ(result.frequency, vowelNote().frequency);
  EXPECT_NEAR(rmsOfSound(renderChannels(result)), rmsOfSound(renderChannels(vowelNote())), 1e-3);
}

TEST(Adjust, KeptFormantsStayInATransposedNoteAndOnAKey) {
  EXPECT_EQ(loudestHarmonicOf(render(withPitch(vowelNote(), 220)), 220), 8);
  EXPECT_EQ(loudestHarmonicOf(render(withPitchKeepingFormants(vowelNote(), 220)), 220), 4);
  for (const auto& [formants, loudest] : {std::pair(Formants::Moved, 8), std::pair(Formants::Kept, 4)}) {
    const PlayableNote playable(vowelNote(), 44100, formants);
    Signal heard{std::vector<float>(20000)};
    Voice(playable, 220, 1).addTo(heard.samples, 1);
    EXPECT_EQ(loudestHarmonicOf(heard, 220), loudest);
  }
}

TEST(Adjust, KeptFormantsDoNotSmoothTheSpectrum) {
  Note note = heldNote(0);
  note.cycle.harmonics[3].level /= 10;
  const Note higher = withPitchKeepingFormants(note, 440);
  EXPECT_NEAR(levelDuring(higher, {1, 2}, 880) - levelDuring(higher, {1, 2}, 1320),
              decibelsOfGain(0.1 * 6 / 4), 0.1);
}

TEST(Adjust, WidthScalesTheSidesAndAtZeroIsMono) {
  const Note left = heldNote(0);
  const Note note = stereoOf(left, withCyclesScaled(left, 0.5));
  // The sum is 1.5 and the difference 0.5, which becomes 1.
  EXPECT_NEAR(balanceOf(renderChannels(adjusted(note, {.width = 2}))), decibelsOfGain(0.5 / 2.5), 0.01);
  EXPECT_NEAR(characterOf(note).sideShare.value_or(0), 0.1, 1e-6);
  std::mt19937 random(2);
  const Note wide = randomStereoNote(random);
  const Sound narrow = renderChannels(adjusted(wide, {.width = 0}));
  EXPECT_LT(largestDifference(narrow.on(Side::Left).samples, narrow.on(Side::Right).samples), 1e-6);
  EXPECT_NEAR(decibelsOfGain(rmsOfSound(narrow) / rmsOfSound(renderChannels(wide))), 0, 0.5);
}

TEST(Adjust, ARangeChangesOnlyWhatLiesInItAndDoesNotClick) {
  const Note note = heldNote(20);
  const Note result =
      adjusted(note, {.vibrato = 0, .brightness = -6, .evenHarmonics = -30, .range = {0.8, 2}});
  EXPECT_LT(pitchSwingOf(result, 5.5, {1, 1.8}), 1);
  EXPECT_LT(levelDuring(result, {1, 1.8}, 440), decibelsOfGain(0.15) - 30);
  // New points bend the smooth frequency curve beside them, by a thousandth of a cycle at most.
  for (const TimeRange outside : {TimeRange{0, 0.75}, TimeRange{2.05, 3}}) {
    EXPECT_LT(
        largestDifference(excerpt(render(result), outside).samples, excerpt(render(note), outside).samples),
        0.01);
  }
  EXPECT_LT(powerBetween(render(result), 4000, 22000), 1e-10);
}

TEST(Adjust, EachTraitIsTakenFromAnotherNote) {
  EXPECT_NEAR(pitchSwingOf(withTraitOf(heldNote(0), heldNote(25), Trait::Vibrato), 5.5), 25, 2);
  const Note struck = withTraitOf(heldNote(0), pluckedNote(), Trait::AttackAndDecay);
  EXPECT_NEAR(levelDuring(struck, {0.8, 0.9}, 220) - levelDuring(struck, {1.3, 1.4}, 220), 10, 0.3);
  EXPECT_EQ(loudestHarmonicOf(render(withTraitOf(heldNote(0), vowelNote(), Trait::Timbre)), 220), 8);
}

TEST(Adjust, ALinkNamesOnlyWhatWasRecorded) {
  const Note plucked = pluckedNote();
  const Note longer = adjusted(plucked, {.decay = 2});
  const auto link = linkAfterChange(RecordingLink{.path = "take.wav"}, plucked, longer);
  EXPECT_EQ(link.value_or(RecordingLink{}).frames, plucked.frames);
  EXPECT_EQ(linkAfterChange(link, longer, plucked), RecordingLink{.path = "take.wav"});
}

TEST(Adjust, RandomSettingsLeaveRandomNotesValid) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Note note = randomNoteToAdjust(random);
    const Adjustments settings = randomAdjustments(random, note.duration());
    const Note result = adjusted(note, settings);
    EXPECT_NO_THROW(validate(result));
    EXPECT_GE(result.frames, note.frames);
    EXPECT_EQ(isStereo(result), isStereo(note));
    const Character character = characterOf(result);
    EXPECT_TRUE(
        std::isfinite(character.vibratoDepth + character.attack + character.evenExcess + character.centre));
    EXPECT_NO_THROW(validate(
        withTraitOf(note, randomNoteToAdjust(random), static_cast<Trait>(seed % 3), settings.range)));
    EXPECT_NO_THROW(validate(withPitchKeepingFormants(note, note.cycle.frequency * uniform(random, 0.5, 2))));
  }
}

TEST(Adjust, RandomFadesLengthsAndPitchesLeaveRandomNotesValid) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Note note = randomNoteToAdjust(random);
    Adjustments settings = randomAdjustments(random, note.duration());
    const auto perhaps = [&](double low, double high) {
      return random() % 3 == 0 ? std::nullopt
                               : std::optional(low * std::pow(high / low, uniform(random, 0, 1)));
    };
    settings.duration = perhaps(0.0005, 4);
    settings.pitch = perhaps(5, 30000);
    settings.fades = {perhaps(0.0001, 5), perhaps(0.0001, 5)};
    EXPECT_NO_THROW(validate(adjusted(note, settings)));
    EXPECT_NO_THROW(validate(
        withTraitOf(note, heldNote(9), static_cast<Trait>(seed % 3), settings.range, settings.fades)));
  }
}

TEST(Adjust, ALengthHoldsWhateverTheDecayAndARangeIsInItsTime) {
  EXPECT_EQ(adjusted(pluckedNote(), {.decay = 3, .duration = 1.5}).duration(), 1.5);
  EXPECT_EQ(ownDurationOf(pluckedNote(), {.decay = 3, .duration = 1.5}),
            adjusted(pluckedNote(), {.decay = 3}).duration());
  const Note note =
      adjusted(heldNote(0), {.evenHarmonics = -40, .range = {4, 5}, .duration = 6, .pitch = 330});
  EXPECT_NEAR(levelDuring(note, {3.2, 3.8}, 660) - levelDuring(note, {3.2, 3.8}, 330), -6, 0.2);
  EXPECT_NEAR(levelDuring(note, {4.2, 4.8}, 660) - levelDuring(note, {4.2, 4.8}, 330), -46, 0.2);
}

TEST(Adjust, ItsOwnLengthAndPitchLeaveANoteWithItsRecording) {
  Note note = heldNote(20);
  note.namedKey = 57;
  const Adjustments own{.duration = 3, .pitch = 220};
  EXPECT_EQ(adjusted(note, own), note);
  EXPECT_FALSE(leavesRecording(note, own));
  EXPECT_TRUE(leavesRecording(note, {.pitch = 233}) && leavesRecording(note, {.duration = 2.9}));
  EXPECT_EQ(keyOf(233, adjusted(note, {.pitch = 233}).namedKey), 58);
}

TEST(Adjusting, AMarkedLoopMovesWithItsSoundAndNoControlRemovesIt) {
  Note note = heldNote(20);
  note.sustain = {true, {1, 2}};
  for (const Adjustments& control : std::vector<Adjustments>{{.vibrato = 2},
                                                             {.vibratoRate = 7},
                                                             {.addedVibrato = 9},
                                                             {.attack = 0.3},
                                                             {.attack = 2},
                                                             {.decay = 0.3},
                                                             {.decay = 3},
                                                             {.brightness = 3},
                                                             {.evenHarmonics = -6},
                                                             {.formants = 2}}) {
    const Sustain after = adjusted(note, control).sustain;
    EXPECT_EQ(after.held, true);
    EXPECT_NEAR(after.loop.start, 1, 1e-9);
    EXPECT_NEAR(after.loop.end, 2, 1e-9);
  }
  for (const Trait trait : {Trait::Vibrato, Trait::AttackAndDecay, Trait::Timbre}) {
    EXPECT_FALSE(withTraitOf(note, heldNote(5), trait).sustain.loop.empty());
  }

  Note plucked = pluckedNote();
  plucked.sustain.loop = {0.4, 0.7};
  const Note slower = adjusted(plucked, {.decay = 2});
  EXPECT_NEAR(slower.sustain.loop.length(), 0.6, 1e-9);
  EXPECT_NEAR(slower.meanGainAt(slower.sustain.loop.start) / plucked.meanGainAt(0.4), 1, 0.01);
}

}  // namespace

}  // namespace wavematch::test
