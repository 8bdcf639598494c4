#pragma once

#include <QDragEnterEvent>
#include <QDropEvent>
#include <QTimer>

#include "ui/controllers/keyboard.h"
#include "ui/widgets/controls.h"

namespace wavematch::ui {

/// The keys' second sound, and the slider that moves them toward it. A file may be dropped on it.
class LiveMorphBar : public QWidget {
 public:
  explicit LiveMorphBar(Keyboard& keyboard);

  void askForFile();

 protected:
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;

 private:
  void load(const Path& path);
  void showSecondSound();
  void followMorph();
  void showMorph(double morph);
  void showAmount();

  Keyboard* keyboard_;
  QSlider* slider_;
  QLabel* amount_ = new QLabel;
  QPushButton* choose_;
  QPushButton* clear_;
  QTimer watch_;
  double lastMorph_ = 0;
};

}  // namespace wavematch::ui
