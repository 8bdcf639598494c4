#pragma once

#include <gtest/gtest.h>

#include "core/model/pitch_name.h"
#include "core/play/performer.h"
#include "tests/support/placed_notes.h"
#include "tests/support/sounds.h"

namespace wavematch::test {

inline constexpr int kStageRate = 48000;

inline MidiMessage onChannel(int channel, int kind, int first, int second = 0) {
  return {static_cast<std::uint8_t>(kind + channel), static_cast<std::uint8_t>(first),
          static_cast<std::uint8_t>(second)};
}

class Performance : public testing::Test {
 protected:
  Performance() { performer.setInstrument(&sine); }

  void press(int channel, int key, int velocity = 127) {
    performer.obey(onChannel(channel, 0x90, key, velocity));
  }
  void control(int channel, int controller, int value) {
    performer.obey(onChannel(channel, 0xB0, controller, value));
  }
  /// From −1 to just under 1.
  void bend(int channel, double share) {
    performer.obey(onChannel(channel, 0xE0, 0, static_cast<int>(64 + 64 * share)));
  }
  void setParameter(int channel, int number, int value) {
    control(channel, 101, 0);
    control(channel, 100, number);
    control(channel, 6, value);
  }
  /// After the changes have settled.
  std::vector<float> hear(Seconds duration = 0.4, Index mostParts = Performer::kAllParts) {
    std::vector<float> sound(kStageRate / 4);
    performer.addTo(sound, {}, mostParts);
    sound.assign(nearestWhole(duration * kStageRate), 0);
    parts = performer.addTo(sound, {}, mostParts);
    return sound;
  }
  /// From now on.
  std::vector<float> next(Seconds duration) {
    std::vector<float> sound(nearestWhole(duration * kStageRate));
    performer.addTo(sound);
    return sound;
  }
  /// The RMS of each `window`, at steps of a quarter of it.
  static std::vector<Decibels> levelsOver(std::span<const float> sound, Seconds window) {
    const auto frames = static_cast<std::size_t>(window * kStageRate);
    std::vector<Decibels> levels;
    for (std::size_t first = 0; first + frames <= sound.size(); first += frames / 4) {
      levels.push_back(decibelsOfGain(rmsOf(sound.subspan(first, frames))));
    }
    return levels;
  }
  static double levelOfKey(const std::vector<float>& sound, double key) {
    return levelAt(sound, kStageRate, pitchOfKey(key));
  }

  PlayableInstrument sine{sineNote(440, 0.1, 1), kStageRate};
  PlayableInstrument layered{twoKeysOfTwoLayers(), kStageRate};
  Performer performer;
  Index parts = 0;
};

}  // namespace wavematch::test
