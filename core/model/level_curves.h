#pragma once

#include "core/model/note.h"

namespace wavematch {

/// Replaces the amplitude curve by `change(curve)`, and the lower one too if there is one.
template <typename Change>
void changeAmplitude(Note& note, Change change) {
  note.amplitude = change(note.amplitude);
  if (note.lowerAmplitude) {
    note.lowerAmplitude = change(*note.lowerAmplitude);
  }
}

/// Replaces each curve of levels of one channel by `change(curve)`: the amplitude's, the partials' and the
/// noise's.
template <typename Change>
void changeLevels(Note& note, Change change) {
  changeAmplitude(note, change);
  const auto changeAll = [&](auto& items) {
    for (auto& item : items) {
      item.level = change(item.level);
    }
  };
  changeAll(note.overtones);
  changeAll(note.resonances);
  changeAll(note.noise.bands);
}

}  // namespace wavematch
