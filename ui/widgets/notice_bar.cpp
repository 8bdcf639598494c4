#include "ui/widgets/notice_bar.h"

#include <QHBoxLayout>
#include <QPainter>

#include "ui/widgets/colours.h"

namespace wavematch::ui {

NoticeBar::NoticeBar() : text_(makeText()), offers_(new QHBoxLayout) {
  text_->setAccessibleName(tr("Notice"));
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins(10, 4, 6, 4);
  layout->addWidget(text_, 1);
  layout->addLayout(offers_);
  layout->addWidget(makeButton(tr("Dismiss"), tr("Hide this message"), [this] { hide(); }));
  hide();
}

void NoticeBar::post(const QString& text, const std::vector<Offer>& offers) {
  text_->setText(text);
  while (const std::unique_ptr<QLayoutItem> old{offers_->takeAt(0)}) {
    // Its own click may have brought this notice.
    old->widget()->hide();
    old->widget()->deleteLater();
  }
  for (const Offer& offer : offers) {
    offers_->addWidget(makeButton(offer.text, offer.text, offer.accepted));
  }
  setVisible(!text.isEmpty());
}

void NoticeBar::paintEvent(QPaintEvent* /*event*/) {
  QPainter(this).fillRect(rect(), withAlpha(Colours(palette()).selection, 0.25F));
}

}  // namespace wavematch::ui
