#pragma once

#include <QFrame>

#include "ui/widgets/controls.h"

namespace wavematch::ui {

/// A message above the lanes that does not stop the work. It may offer one thing to do.
class NoticeBar : public QFrame {
 public:
  NoticeBar();

  void post(const QString& text, const QString& offer = {}, std::function<void()> accepted = {});

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  QLabel* text_;
  QPushButton* offer_;
  std::function<void()> accepted_;
};

}  // namespace wavematch::ui
