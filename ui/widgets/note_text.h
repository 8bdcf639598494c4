#pragma once

#include <QString>

#include "core/model/pitch_name.h"

namespace wavematch::ui {

inline bool isBlackKey(int key) {
  return std::string_view("-#-#--#-#-#-").at(key % 12) == '#';
}

/// The nearest note's name, with a proper sharp sign.
inline QString noteText(Hertz pitch) {
  return QString::fromStdString(noteName(pitch)).replace('#', "♯");
}

}  // namespace wavematch::ui
