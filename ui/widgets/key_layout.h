#pragma once

#include <QKeyEvent>
#include <QString>
#include <memory>

struct xkb_keymap;

namespace wavematch::ui {

/// What is written on the user's keys. Qt does not tell, so X11, Wayland or Windows is asked; elsewhere the
/// layout is taken to be the US one.
class KeyLayout {
 public:
  void read();
  /// Wayland tells only Qt which of several layouts is in use, but a key that is pressed gives it away.
  void learnFrom(const QKeyEvent& press);

  /// In upper case. `place` is as `placeOf` gives it.
  QString letterAt(char place) const;

 private:
  bool gives(const QKeyEvent& press, quint32 layout) const;

  std::shared_ptr<xkb_keymap> keymap_;
  quint32 layout_ = 0;
};

}  // namespace wavematch::ui
