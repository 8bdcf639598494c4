#pragma once

#include <QBoxLayout>
#include <QFrame>

#include "ui/widgets/controls.h"

namespace wavematch::ui {

/// A button of a notice.
struct Offer {
  QString text;
  std::function<void()> accepted;
};

/// A message above the lanes that does not stop the work. It may offer things to do.
class NoticeBar : public QFrame {
 public:
  NoticeBar();

  void post(const QString& text, const std::vector<Offer>& offers = {});

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  QLabel* text_;
  QBoxLayout* offers_;
};

}  // namespace wavematch::ui
