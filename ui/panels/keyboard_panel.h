#pragma once

#include <QDockWidget>

#include "ui/controllers/keyboard.h"

namespace wavematch::ui {

/// The dock in which the note is played as an instrument.
class KeyboardPanel : public QDockWidget {
 public:
  KeyboardPanel(const Document& document, Keyboard& keyboard);
};

}  // namespace wavematch::ui
