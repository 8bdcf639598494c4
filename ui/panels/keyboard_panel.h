#pragma once

#include <QDockWidget>

#include "ui/panels/live_morph_bar.h"
#include "ui/panels/piano_keys.h"
#include "ui/widgets/style_fields.h"

namespace wavematch::ui {

/// The dock of keys on which the note or an instrument is played.
class KeyboardPanel : public QDockWidget {
 public:
  /// `style` lies above the keys, and `extra`, if there is one, beside the buttons.
  KeyboardPanel(Keyboard& keyboard, StyleFields* style, QWidget* extra = nullptr);

  /// Moves the letters to the octave that holds `pitch`.
  void centreOn(Hertz pitch) { keys_->centreOn(pitch); }
  /// A window may lay them out elsewhere.
  PianoKeys& keys() { return *keys_; }
  void askForSecondSound() { morph_->askForFile(); }

 private:
  PianoKeys* keys_;
  LiveMorphBar* morph_;
};

/// The editor's, which is hidden at first.
KeyboardPanel* makeNoteKeys(const Document& document, Keyboard& keyboard);

}  // namespace wavematch::ui
