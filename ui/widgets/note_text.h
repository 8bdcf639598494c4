#pragma once

#include <QStringList>
#include <algorithm>
#include <vector>

#include "core/model/pitch_name.h"

namespace wavematch::ui {

inline bool isBlackKey(int key) {
  return std::string_view("-#-#--#-#-#-").at(key % 12) == '#';
}

/// The nearest note's name, with a proper sharp sign.
inline QString noteText(Hertz pitch) {
  return QString::fromStdString(noteName(pitch)).replace('#', "♯");
}

/// For the messages of `core`.
inline QStringList textsOf(const std::vector<std::string>& lines) {
  QStringList texts;
  std::ranges::transform(lines, std::back_inserter(texts), &QString::fromStdString);
  return texts;
}

}  // namespace wavematch::ui
