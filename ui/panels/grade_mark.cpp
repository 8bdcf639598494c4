#include "ui/panels/grade_mark.h"

#include <QPainter>

#include "ui/widgets/colours.h"

namespace wavematch::ui {
namespace {

QString wordOf(Grade grade) {
  return std::array{QObject::tr("poor"), QObject::tr("fair"), QObject::tr("close")}.at(
      static_cast<std::size_t>(grade));
}

QColor colourOf(Grade grade, const Colours& colours) {
  const bool dark = colours.dark;
  return std::array{QColor(dark ? 0xFF7B7B : 0xC22727), QColor(dark ? 0xE8C547 : 0x8A6500), colours.mark}.at(
      static_cast<std::size_t>(grade));
}

}  // namespace

GradeMark::GradeMark() {
  setFixedHeight(fontMetrics().height());
}

void GradeMark::setGrade(std::optional<Grade> grade) {
  if (std::exchange(grade_, grade) != grade) {
    setAccessibleDescription(grade ? wordOf(*grade) : QString());
    update();
  }
}

void GradeMark::paintEvent(QPaintEvent* /*event*/) {
  if (!grade_) {
    return;
  }
  constexpr int kDots = 3;
  const QColor colour = colourOf(*grade_, Colours(palette()));
  const double step = 0.55 * height();
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(colour);
  for (int dot = 0; dot < kDots; ++dot) {
    painter.setBrush(dot <= static_cast<int>(*grade_) ? QBrush(colour) : QBrush());
    painter.drawEllipse(QPointF((dot + 0.5) * step, height() / 2.0 + 0.5), 0.32 * step, 0.32 * step);
  }
  painter.drawText(QRectF(rect()).adjusted((kDots + 0.4) * step, 0, 0, 0), Qt::AlignVCenter, wordOf(*grade_));
}

}  // namespace wavematch::ui
