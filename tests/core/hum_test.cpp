#include <gtest/gtest.h>

#include "core/analysis/hum.h"
#include "core/analysis/measures/measures.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

Signal decay(Hertz pitch) {
  return shaped(steadyTone(3, pitch, sawLevels(4)), [](Seconds t) { return std::exp(-t); });
}

TEST(Hum, ItsLinesAreSubtractedFromUnderANote) {
  for (const Hertz mains : {50.0, 60.0}) {
    Signal sound = mixed(decay(331), steadyTone(3, mains + 0.02, {0.01, 0, 0.005}));
    EXPECT_EQ(removeHum(sound), mains);
    EXPECT_GT(matchOf(decay(331).samples, sound.samples), 40);
  }
}

TEST(Hum, ANoteAtTheMainsFrequencyIsNoHum) {
  for (const Hertz pitch : {49.0, 50.0, 60.0, 100.0, 120.0}) {
    for (const Signal& note : {decay(pitch), steadyTone(3, pitch, sawLevels(4)),
                               excerpt(steadyTone(3, pitch, sawLevels(4)), 0, 180000)}) {
      Signal sound = note;
      EXPECT_FALSE(removeHum(sound)) << pitch;
      EXPECT_EQ(sound.samples, note.samples);
    }
  }
}

}  // namespace

}  // namespace wavematch::test
