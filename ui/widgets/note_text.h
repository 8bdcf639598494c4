#pragma once

#include <QString>

#include "core/model/pitch_name.h"

namespace wavematch::ui {

/// The nearest note's name, with a proper sharp sign.
inline QString noteText(Hertz pitch) {
  return QString::fromStdString(noteName(pitch)).replace('#', "♯");
}

}  // namespace wavematch::ui
