#include "core/model/background.h"

#include "core/model/curve_points.h"

namespace wavematch {

Decibels partLevelOf(const Note& note, Part part) {
  return part == Part::Background ? note.background.level
                                  : note.partLevels.at(static_cast<std::size_t>(part));
}

Note withoutBackground(Note note) {
  note.background = {};
  if (note.right) {
    note.right->background = {};
  }
  return note;
}

Note backgroundAsNote(const Note& note) {
  Note alone;
  alone.sampleRate = note.sampleRate;
  alone.frames = note.frames;
  alone.cycle.harmonics.clear();
  alone.resonances = note.background.rumble;
  alone.noise = note.background.hiss;
  return alone;
}

Background withGain(Background background, double gain) {
  const auto scaleAll = [gain](auto& items) {
    for (auto& item : items) {
      item.level = mapped(item.level, [gain](double value) { return limitedLevel(gain * value); });
    }
  };
  scaleAll(background.rumble);
  scaleAll(background.hiss.bands);
  return background;
}

}  // namespace wavematch
