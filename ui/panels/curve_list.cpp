#include "ui/panels/curve_list.h"

#include <QKeyEvent>
#include <QPainter>
#include <QStyledItemDelegate>

#include "core/model/curve_peak.h"
#include "ui/widgets/drawing.h"

namespace wavematch::ui {
namespace {

constexpr Decibels kThumbnailRange = 80;

QString errorText(const TracedCurve* curve) {
  return curve == nullptr || std::isnan(curve->levelError)
             ? QString()
             : QString("%L1 dB").arg(curve->levelError, 0, 'f', 2);
}

class CurveRow : public QStyledItemDelegate {
 public:
  CurveRow(const Audition& audition, const ViewState& view, QObject* parent)
      : QStyledItemDelegate(parent), audition_(&audition), view_(&view) {}

  QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& /*index*/) const override {
    return {0, 2 * option.fontMetrics.height() + 8};
  }

  void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
    QStyleOptionViewItem plain = option;
    plain.state &= ~(QStyle::State_Selected | QStyle::State_HasFocus);
    const Colours colours(option.palette);
    if (audition_->chosen() == index.row()) {
      painter->fillRect(option.rect,
                        withAlpha(option.palette.color(QPalette::Active, QPalette::Highlight), 0.25F));
    }
    QStyledItemDelegate::paint(painter, plain, index);  // The tick box.

    const EnvelopeMethod& method = envelopeMethods().at(index.row());
    const TracedCurve* curve = audition_->traced(index.row());
    const int line = option.fontMetrics.height();
    const QRect thumbnail(option.rect.left() + line + 10, option.rect.top() + 4, 3 * line, 2 * line);
    const QRect text(thumbnail.right() + 7, thumbnail.top(), option.rect.right() - thumbnail.right() - 10,
                     line);
    painter->save();
    if (curve != nullptr) {
      const Curve& upper = curve->drawn.upper;
      const double peak = peakValueOf(upper) + 1e-30;
      const LevelScale scale{view_->decibels() ? peak * gainOfDecibels(-kThumbnailRange) : 0};
      const double top = scale.placeOf(peak);
      drawDenseCurve(*painter, {thumbnail, {0, curve->heard.duration()}, {-0.05 * top, 1.05 * top}, scale},
                     upper, 1, colours.curve(index.row()), 1.3);
    }
    painter->setPen(colours.text);
    painter->drawText(text, Qt::AlignRight, errorText(curve));
    QFont font = option.font;
    font.setBold(true);
    painter->setFont(font);
    const QString title = QString::fromStdString(method.title);
    painter->drawText(text, Qt::AlignLeft, title);
    const QRect besideTitle = text.adjusted(QFontMetrics(font).horizontalAdvance(title + "  "), 0,
                                            -option.fontMetrics.horizontalAdvance(" " + errorText(curve)), 0);
    font.setBold(false);
    font.setPointSizeF(0.85 * QFontInfo(font).pointSizeF());
    painter->setFont(font);
    if (audition_->closest() == index.row()) {
      painter->setPen(colours.mark);
      painter->drawText(besideTitle, Qt::AlignBottom,
                        QFontMetrics(font).elidedText(tr("closest"), Qt::ElideRight, besideTitle.width()));
    }
    painter->setPen(colours.faintText);
    painter->drawText(
        text.translated(0, line), Qt::AlignVCenter,
        QFontMetrics(font).elidedText(QString::fromStdString(method.summary), Qt::ElideRight, text.width()));
    painter->restore();
  }

 private:
  const Audition* audition_;
  const ViewState* view_;
};

}  // namespace

CurveList::CurveList(Audition& audition, const ViewState& view) : audition_(&audition) {
  setAccessibleName(tr("Curve methods"));
  setItemDelegate(new CurveRow(audition, view, this));
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  for (const EnvelopeMethod& method : envelopeMethods()) {
    auto* row = new QListWidgetItem(this);
    row->setCheckState(Qt::Unchecked);
    row->setToolTip(tr("%1. Tick it to keep it drawn. On the command line it is called “%2”.")
                        .arg(QString::fromStdString(method.summary), QString::fromStdString(method.name)));
  }
  connect(this, &QListWidget::itemPressed, this,
          [this](const QListWidgetItem* pressed) { audition_->choose(row(pressed)); });
  connect(this, &QListWidget::itemChanged, this, [this](const QListWidgetItem* ticked) {
    audition_->setStaysDrawn(row(ticked), ticked->checkState() == Qt::Checked);
  });
  connect(&view, &ViewState::optionsChanged, this, &CurveList::refresh);
  connect(&audition, &Audition::changed, this, &CurveList::refresh);
  refresh();
}

void CurveList::keyPressEvent(QKeyEvent* event) {
  const auto chosen = audition_->chosen();
  switch (event->key()) {
    case Qt::Key_Down:
    case Qt::Key_Right:
      audition_->step(1);
      break;
    case Qt::Key_Up:
    case Qt::Key_Left:
      audition_->step(-1);
      break;
    case Qt::Key_Escape:
      audition_->choose(std::nullopt);
      break;
    case Qt::Key_Return:
      if (chosen) {
        audition_->setStaysDrawn(*chosen, !audition_->staysDrawn(*chosen));
      }
      break;
    default:
      event->ignore();
  }
}

void CurveList::refresh() {
  {
    const QSignalBlocker quiet(this);
    for (int i = 0; i < count(); ++i) {
      setRowHidden(i, !audition_->isListed(i));
      item(i)->setCheckState(audition_->staysDrawn(i) ? Qt::Checked : Qt::Unchecked);
      item(i)->setData(Qt::AccessibleTextRole, QString::fromStdString(envelopeMethods()[i].title) + " " +
                                                   errorText(audition_->traced(i)));
    }
  }
  setCurrentRow(static_cast<int>(audition_->chosen().value_or(-1)));
  viewport()->update();
}

}  // namespace wavematch::ui
