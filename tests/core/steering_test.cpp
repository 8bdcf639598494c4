#include <gtest/gtest.h>

#include <numeric>

#include "core/analysis/measures/measures.h"
#include "core/dsp/statistics.h"
#include "core/instrument/steering.h"
#include "core/model/pitch_name.h"
#include "core/play/offline.h"
#include "core/synth/shaped_table.h"
#include "tests/support/placed_notes.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

/// From 0.2 to 0.7 s.
Signal steadyPartOf(const Sound& sound) {
  return excerpt(sound.on(Side::Left), sound.sampleRate() / 5, sound.sampleRate() / 2);
}

Decibels harmonicLevelIn(const Signal& sound, double key, int harmonic) {
  return decibelsOfGain(levelAt(sound.samples, sound.sampleRate, harmonic * pitchOfKey(key)));
}

TEST(Steering, ARecordedKeyAtItsVelocityIsTheNoteItself) {
  const PlayableInstrument instrument(twoKeysOfTwoLayers(), 48000);
  const Signal sound = steadyPartOf(soundOfKey(instrument, pitchOfKey(60), 32));
  const Harmonics harmonics = formantNote(60, -12).cycle.harmonics;
  for (int k = 1; k <= 20; ++k) {
    EXPECT_NEAR(harmonicLevelIn(sound, 60, k), decibelsOfGain(square(32 / 127.0) * harmonics[k - 1].level),
                0.05)
        << k;
  }
}

TEST(Steering, BetweenTheNotesTheFormantStaysAndTheTiltIsBlended) {
  const PlayableInstrument instrument(twoKeysOfTwoLayers(), 44100);
  const double midway = std::sqrt(32 * 95.5);
  for (const double key : {44.0, 51.0, 54.0, 54.5, 58.0, 64.0}) {
    const Signal sound = steadyPartOf(soundOfKey(instrument, pitchOfKey(key), midway));
    const Note wanted = formantNote(key, -8, 0.1 * square(midway / 127));
    EXPECT_NEAR(decibelsOfGain(rmsOf(sound.samples) / rmsOf(wanted.cycle.harmonics)), 0, 0.1) << key;
    const auto missOf = [&](int k) {
      return harmonicLevelIn(sound, key, k) - decibelsOfGain(wanted.cycle.harmonics[k - 1].level);
    };
    for (int k = 4; k * pitchOfKey(key) < 6000; ++k) {
      EXPECT_NEAR(missOf(k), missOf(4), 2) << key << " " << k;
    }
  }
}

TEST(Steering, FarFromAnyNoteAKeyIsStillAsLoudAndATone) {
  const PlayableInstrument instrument({{placedAt(withAllKindsOfPart(formantNote(36, -18)), 36)}}, 44100);
  const double own = rmsOf(steadyPartOf(soundOfKey(instrument, pitchOfKey(36), 127)).samples);
  for (const int key : {72, 96, 108}) {
    const Signal sound = steadyPartOf(soundOfKey(instrument, pitchOfKey(key), 127));
    EXPECT_NEAR(decibelsOfGain(rmsOf(sound.samples) / own), 0, 1) << key;
    EXPECT_GT(harmonicLevelIn(sound, key, 1), decibelsOfGain(own)) << key;
  }
}

TEST(Steering, AHollowNoteStaysHollow) {
  Instrument instrument;
  for (const int key : {48, 60}) {
    Note note = formantNote(key);
    for (std::size_t k = 1; k < note.cycle.harmonics.size(); k += 2) {
      note.cycle.harmonics[k].level /= 10;
    }
    instrument.notes.push_back(placedAt(note, key));
  }
  const Signal sound = steadyPartOf(soundOfKey({instrument, 44100}, pitchOfKey(54), 127));
  EXPECT_NEAR(
      (harmonicLevelIn(sound, 54, 15) + harmonicLevelIn(sound, 54, 17)) / 2 - harmonicLevelIn(sound, 54, 16),
      20, 1);
}

TEST(Steering, LevelAndBrightnessRiseEvenlyEvenWhereTheLayersDecayDifferently) {
  Instrument instrument = twoKeysOfTwoLayers();
  Note swelling = *instrument.notes[0].note;
  swelling.amplitude = Curve({{0, 0.3}, {0.8, 1.5}, {0.95, 1.5}, {1, 0}});
  const PlayableInstrument playable(withNoteReplaced(instrument, 0, swelling), 16000);
  Decibels level = -200;
  std::optional<Decibels> tilt;
  for (int velocity = 1; velocity <= 127; ++velocity) {
    const Signal sound = steadyPartOf(soundOfKey(playable, pitchOfKey(50), velocity));
    const Decibels now = harmonicLevelIn(sound, 50, 16) - harmonicLevelIn(sound, 50, 4);
    EXPECT_GT(decibelsOfGain(rmsOf(sound.samples)), level) << velocity;
    EXPECT_NEAR(now - tilt.value_or(now), 0.2, 0.35) << velocity;
    level = decibelsOfGain(rmsOf(sound.samples));
    tilt = now;
  }
}

TEST(Steering, AKeyWithoutItsLoudLayerGrowsBrightAtItsOwnLevel) {
  const Instrument sparse{
      {placedAt(formantNote(48, -12), 48, {1, 63}), placedAt(formantNote(52, -4, 0.02), 52, {64, 127})}};
  const PlayableInstrument instrument(sparse, 44100);
  for (const auto& [velocity, tilt] : {std::pair(32, -12), std::pair(127, -4)}) {
    const Signal sound = steadyPartOf(soundOfKey(instrument, pitchOfKey(48), velocity));
    EXPECT_NEAR(decibelsOfGain(rmsOf(sound.samples) / (0.1 * square(velocity / 127.0))), 0, 0.1);
    EXPECT_NEAR(
        harmonicLevelIn(sound, 48, 16) - harmonicLevelIn(sound, 48, 4),
        decibelsOfGain(formantLevelAt(16 * pitchOfKey(48), tilt) / formantLevelAt(4 * pitchOfKey(48), tilt)),
        1);
  }
}

TEST(Steering, ASteeredNoteSoundsLikeTheKey) {
  const PlayableInstrument instrument(twoKeysOfTwoLayers(), 44100);
  const Signal played = steadyPartOf(soundOfKey(instrument, pitchOfKey(55), 50));
  const NearNotes near = instrument.neighboursOf(pitchOfKey(55), 50, 0);
  const Signal written = steadyPartOf(renderChannels(steeredNoteOf(near)));
  for (int k = 1; k <= 20; ++k) {
    EXPECT_NEAR(harmonicLevelIn(played, 55, k),
                harmonicLevelIn(written, 55, k) + near.front().gain + 40 * std::log10(50 / 127.0), 0.05)
        << k;
  }
}

TEST(Steering, AMovedNoteSoundsAsItDidOnItsOwnKey) {
  const Instrument moved = withNoteMoved({{placedAt(formantNote(48.2), 48)}}, 0, {60});
  EXPECT_GT(harmonicLevelIn(steadyPartOf(soundOfKey({moved, 44100}, pitchOfKey(60), 127)), 48, 1), -40);
}

TEST(Steering, OnlyAChangedNoteIsPreparedAgain) {
  const Instrument instrument = twoKeysOfTwoLayers();
  const PlayableInstrument before(instrument, 44100);
  const PlayableInstrument after(withNoteReplaced(instrument, 3, formantNote(60, 0)), 44100, &before);
  const auto noteOf = [](const PlayableInstrument& playable, int key) {
    return playable.neighboursOf(pitchOfKey(key), 127, 0).front().note;
  };
  EXPECT_EQ(noteOf(before, 48), noteOf(after, 48));
  EXPECT_NE(noteOf(before, 60), noteOf(after, 60));
}

TEST(BriefNoise, ItHasTheBandsLevelAndPlaceAndDoesNotRepeat) {
  Note note = sineNote(100, 0, 4);
  note.amplitude = Curve::constant(1);
  note.cycle.harmonics = {{0, 0}};
  note.noise.bands = {{4000, 5000, Curve::constant(0.1), {0, -10}, NoiseFollows::Nothing}};
  Signal sound{std::vector<float>(note.frames), 44100};
  Synth(note, 44100, {100, 100}, NoiseLoops::Brief).render(-1000, sound.samples);
  EXPECT_NEAR(rmsOf(sound.samples), 0.1, 0.003);
  EXPECT_NEAR(powerBetween(sound, 4000, 4500) / powerBetween(sound, 4500, 5000), 10, 1.5);
  EXPECT_LT(powerBetween(sound, 0, 3800) + powerBetween(sound, 5200, 22050), 1e-4 * 0.01);
  // A loop that came round would have all its power in lines, several hertz apart.
  std::vector<double> lines(300);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    lines[i] = square(levelAt(sound.samples, 44100, 4200 + 0.25 * i));
  }
  EXPECT_GT(median(lines), 0.3 * std::reduce(lines.begin(), lines.end()) / lines.size());
}

TEST(BriefNoise, ALoopUnderWideStepsIsShorterAndStillHasEachOfThem) {
  Note note = sineNote(100, 0, 4);
  note.amplitude = Curve::constant(1);
  note.cycle.harmonics = {{0, 0}};
  NoiseBand band{8000, 9000, Curve::constant(0.1), std::vector<Decibels>(200), NoiseFollows::Nothing};
  const Index usual = shapedTable(1, band, NoiseLoops::Brief)->size;
  band.spectrum.resize(40);
  std::fill_n(band.spectrum.begin() + 16, 8, -15);
  EXPECT_LT(shapedTable(1, band, NoiseLoops::Brief)->size, usual / 2);
  note.noise.bands = {band};
  Signal sound{std::vector<float>(note.frames), 44100};
  Synth(note, 44100, {100, 100}, NoiseLoops::Brief).render(0, sound.samples);
  EXPECT_NEAR(rmsOf(sound.samples), 0.1, 0.003);
  EXPECT_NEAR(10 * std::log10(powerBetween(sound, 8450, 8550) / powerBetween(sound, 8150, 8250)), -15, 1);
  EXPECT_LT(powerBetween(sound, 0, 7800) + powerBetween(sound, 9200, 22050), 1e-4 * 0.01);
}

TEST(BriefNoise, TheLowestBandsAreTheLongOnesButForTheirRounding) {
  Note note = sineNote(100, 0, 2);
  note.amplitude = Curve::constant(1);
  note.cycle.harmonics = {{0, 0}};
  note.noise.bands = {{300, 500, Curve::constant(0.1), {0, -10}, NoiseFollows::Nothing}};
  std::vector<float> rounded(note.frames);
  Synth(note, note.sampleRate, {100, 100}, NoiseLoops::Brief).render(0, rounded);
  EXPECT_GT(matchOf(render(note).samples, rounded), 85);
}

}  // namespace

}  // namespace wavematch::test
