#pragma once

#include <QBoxLayout>
#include <QFrame>
#include <QPointer>

#include "ui/widgets/controls.h"

namespace wavematch::ui {

/// A button of a notice.
struct Offer {
  QString text;
  std::function<void()> accepted;
};

/// A message that does not stop the work. It may offer things to do.
class NoticeBar : public QFrame {
 public:
  explicit NoticeBar(const QString& name = tr("Notice"));

  /// It lies over the bottom of `host`, so that nothing moves when it comes or goes. It stays clear of
  /// any bar `beneath`.
  void lieOver(QWidget& host, NoticeBar* beneath = nullptr);
  /// While `widget` is in sight, the bar leaves so many pixels free at the bottom: for a scale, say.
  void leaveRoomFor(QWidget& widget, int pixels);
  void post(const QString& text, const std::vector<Offer>& offers = {});
  QString text() const { return text_->text(); }

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;

 private:
  void place();

  const QWidget* host_ = nullptr;  ///< Null if a layout places it.
  const NoticeBar* beneath_ = nullptr;
  QPointer<QWidget> uncovered_;
  int room_ = 0;
  QLabel* text_;
  QBoxLayout* offers_;
};

}  // namespace wavematch::ui
