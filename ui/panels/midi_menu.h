#pragma once

#include <QPushButton>

#include "ui/controllers/keyboard.h"

namespace wavematch::ui {

/// Its menu says what to listen to, and how.
QPushButton* makeMidiButton(Keyboard& keyboard);

}  // namespace wavematch::ui
