#include "core/workflow/point_values.h"

#include <gtest/gtest.h>

#include "core/model/stereo.h"
#include "core/synth/synth.h"
#include "core/workflow/clipping.h"
#include "tests/support/placed_notes.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

TEST(TypedValue, AGainIsReadInDecibelsOrAsAFactor) {
  const Note note = sineNote(440, 1, 1);
  for (const char* text : {"-6 dB", "−6,0dB", " -6 ", "0.501x", "× 0,501", "50.1 %", "-6DB"}) {
    EXPECT_NEAR(parseQuantity(text, note, {}).value_or(0), -6, 0.01) << text;
  }
  for (const char* text : {"-inf", "−∞ dB", "0x"}) {
    EXPECT_EQ(withQuantityAt(note, {}, parseQuantity(text, note, {}).value_or(0)).note.amplitude[0].value, 0)
        << text;
  }
  for (const char* text : {"", "loud", "6 Hz", "-2x", "nan", "inf", "600 dB", "1.2.3", "+-3", "3 dB more"}) {
    EXPECT_FALSE(parseQuantity(text, note, {})) << text;
  }
}

TEST(TypedValue, APitchIsReadInHertzInCentsOrByName) {
  const Note note = withStretchAt(sineNote(440, 1, 1), 0.5).note;
  const PointId id{CurveId::Frequency, 1};
  for (const char* text : {"880", "880 Hz", "0,88 kHz", "A5", "+1200 cents", "1200¢"}) {
    EXPECT_NEAR(parseQuantity(text, note, id).value_or(0), 880, 1e-9) << text;
  }
  for (const char* text : {"-5", "0 Hz", "30 kHz", "-6 dB", "H9", "1e999"}) {
    EXPECT_FALSE(parseQuantity(text, note, id)) << text;
  }
}

TEST(TypedValue, ATimeIsReadInSecondsOrMilliseconds) {
  for (const char* text : {"0.75", "0,75 s", "750ms"}) {
    EXPECT_EQ(parseTime(text), 0.75) << text;
  }
  for (const char* text : {"-1", "3 dB", "soon", "inf"}) {
    EXPECT_FALSE(parseTime(text)) << text;
  }
}

TEST(TypedValue, APitchChangesOnlyItsOwnStretch) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 30; ++trial) {
    const Note note = randomNote(random, CurveShape::Linear);
    const PointId id{CurveId::Frequency, trial % note.frequency.size()};
    const Hertz wanted = quantityAt(note, id) * uniform(random, 0.5, 2);
    const Note edited = withQuantityAt(note, id, wanted).note;
    for (Index i = 1; i < note.frequency.size(); ++i) {
      const PointId other{CurveId::Frequency, i};
      EXPECT_NEAR(quantityAt(edited, other),
                  i == std::max<Index>(1, id.index) ? wanted : quantityAt(note, other), 1e-6);
    }
  }
}

TEST(TypedValue, ALongStretchOfASmoothCurveTakesItsPitchEvenly) {
  Note note = sineNote(100, 1, 2);
  note.frequency = Curve({{0, 0}, {0.01, 1}, {1, 100}, {2, 200}}, CurveShape::Smooth);
  const Insertion edited = withQuantityAt(note, {CurveId::Frequency, 2}, 150);
  EXPECT_EQ(pointOf(edited.note, edited.point).time, 1);
  for (const auto& [time, pitch] : {std::pair(0.1, 150), {0.5, 150}, {0.9, 150}, {1.1, 100}, {1.6, 100}}) {
    EXPECT_NEAR(edited.note.pitchAt(time), pitch, 1e-6) << time;
  }
  const Note back = withQuantityAt(edited.note, {CurveId::Frequency, edited.point.index - 1}, 100).note;
  EXPECT_EQ(back.frequency.size(), edited.note.frequency.size());
  for (int i = 0; i < 200; ++i) {
    EXPECT_NEAR(back.pitchAt(i / 100.0), 100, 1e-6) << i;
  }
}

TEST(Clipping, IsFoundInEitherChannelAndTurnedDownInAllLayers) {
  EXPECT_FALSE(clippingPeakOf(sineNote(440, 0.99, 1)));
  EXPECT_NEAR(clippingPeakOf(sineNote(440, 2, 1)).value_or(0), 2, 0.001);
  const Note layered = withAllKindsOfPart(sineNote(440, 0.3, 1));
  const Note loud = withLowerCurve(stereoOf(layered, withCyclesScaled(layered, 20)), true);
  const double peak = clippingPeakOf(loud).value_or(0);
  ASSERT_GT(peak, 1);
  EXPECT_NEAR(decibelsOfGain(peakOfSound(renderChannels(withPeakTurnedDown(loud, peak)))), -0.3, 0.01);
}

}  // namespace
}  // namespace wavematch::test
