#include "ui/widgets/notice_bar.h"

#include <QHBoxLayout>
#include <QPainter>

#include "ui/widgets/colours.h"

namespace wavematch::ui {

NoticeBar::NoticeBar()
    : text_(makeText()), offer_(makeButton({}, {}, [this] {
        const auto accepted = accepted_;  // It may post another notice.
        accepted();
      })) {
  text_->setAccessibleName(tr("Notice"));
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins(10, 4, 6, 4);
  layout->addWidget(text_, 1);
  layout->addWidget(offer_);
  layout->addWidget(makeButton(tr("Dismiss"), tr("Hide this message"), [this] { hide(); }));
  hide();
}

void NoticeBar::post(const QString& text, const QString& offer, std::function<void()> accepted) {
  text_->setText(text);
  offer_->setText(offer);
  describe(*offer_, offer, offer);
  offer_->setVisible(accepted != nullptr);
  accepted_ = std::move(accepted);
  setVisible(!text.isEmpty());
}

void NoticeBar::paintEvent(QPaintEvent* /*event*/) {
  QPainter(this).fillRect(rect(), withAlpha(Colours(palette()).selection, 0.25F));
}

}  // namespace wavematch::ui
