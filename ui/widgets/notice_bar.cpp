#include "ui/widgets/notice_bar.h"

#include <QHBoxLayout>
#include <QPainter>

#include "ui/widgets/colours.h"

namespace wavematch::ui {

NoticeBar::NoticeBar(const QString& name) : text_(makeText()), offers_(new QHBoxLayout) {
  text_->setAccessibleName(name);
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins(10, 4, 6, 4);
  layout->addWidget(text_, 1);
  layout->addLayout(offers_);
  layout->addWidget(makeButton(tr("Dismiss"), tr("Hide this message"), [this] { hide(); }));
  hide();
}

void NoticeBar::lieOver(QWidget& host, NoticeBar* beneath) {
  host_ = &host;
  beneath_ = beneath;
  setParent(&host);
  hide();
  host.installEventFilter(this);
  if (beneath != nullptr) {
    beneath->installEventFilter(this);
  }
}

void NoticeBar::leaveRoomFor(QWidget& widget, int pixels) {
  uncovered_ = &widget;
  room_ = pixels;
  widget.installEventFilter(this);
}

bool NoticeBar::eventFilter(QObject* watched, QEvent* event) {
  const bool roomChanges =
      watched == uncovered_ && (event->type() == QEvent::Show || event->type() == QEvent::Hide);
  if (roomChanges || event->type() == QEvent::Resize || event->type() == QEvent::ShowToParent ||
      event->type() == QEvent::HideToParent) {
    place();
  }
  return false;
}

void NoticeBar::place() {
  if (host_ != nullptr) {
    layout()->invalidate();
    const int tall = heightForWidth(host_->width());
    const int taken = beneath_ != nullptr && !beneath_->isHidden() ? beneath_->height() : 0;
    const int room = uncovered_ != nullptr && uncovered_->isVisible() ? room_ : 0;
    setGeometry(0, host_->height() - room - taken - tall, host_->width(), tall);
    raise();
  }
}

void NoticeBar::post(const QString& text, const std::vector<Offer>& offers) {
  text_->setText(text);
  while (const std::unique_ptr<QLayoutItem> old{offers_->takeAt(0)}) {
    // Its own click may have brought this notice.
    old->widget()->hide();
    old->widget()->deleteLater();
  }
  for (const Offer& offer : offers) {
    QPushButton* button = makeButton(offer.text, offer.text, offer.accepted);
    offers_->addWidget(button);
    button->show();  // Now, so that it counts in the height.
  }
  place();
  setVisible(!text.isEmpty());
}

void NoticeBar::paintEvent(QPaintEvent* /*event*/) {
  const Colours colours(palette());
  QPainter painter(this);
  painter.fillRect(rect(), palette().window());
  painter.fillRect(rect(), withAlpha(colours.selection, 0.25F));
  painter.fillRect(QRect(0, 0, width(), 1), withAlpha(colours.text, 0.3F));
}

}  // namespace wavematch::ui
