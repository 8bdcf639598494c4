#include "ui/dialogs/figure_page.h"

#include <QBuffer>
#include <QFontMetricsF>
#include <QPainter>
#include <QPdfWriter>
#include <algorithm>

namespace wavematch::ui {
namespace {

constexpr double kPageMm = 170;
constexpr double kMmInInch = 25.4;

// In the pixels of the layout. At this width, the lettering comes to 9 points on paper.
constexpr int kPageWidth = 696;
constexpr int kLetterSize = 13;
constexpr int kTextLine = 17;
constexpr int kSheetMargin = 8;
constexpr int kFirstGutter = 100;  // For a title of two lines and labels with a unit.
constexpr int kInnerGutter = 72;
constexpr int kLastGutter = 22;  // For half a label.
constexpr int kHeadingRoom = 28;
constexpr int kTickLength = 4;
constexpr int kLabelGap = 3;
constexpr int kSwatchWidth = 20;
constexpr int kLegendGap = 16;

QFont pageFont(bool bold = false) {
  QFont font;
  font.setPixelSize(kLetterSize);
  font.setBold(bold);
  // Hinted letters would be spaced differently at each resolution.
  font.setHintingPreference(QFont::PreferNoHinting);
  return font;
}

double widthOfText(const QString& text, bool bold = false) {
  return QFontMetricsF(pageFont(bold)).horizontalAdvance(text);
}

QString withMinusSign(QString label) {
  return label.replace('-', "−");
}

double widestYLabelOf(const FigurePanel& panel) {
  double widest = 0;
  for (const Tick& tick : panel.plot.yTicks) {
    widest = std::max(widest, widthOfText(withMinusSign(tick.label)));
  }
  return widest;
}

/// Labels one axis, and leaves out any label that would touch the one before it or the page's edge.
class TickLabeller {
 public:
  explicit TickLabeller(QPainter& painter) : painter_(&painter) {}

  void write(const QRectF& box, const QString& label) {
    if (!label.isEmpty() && box.left() >= 0 && box.right() <= kPageWidth &&
        !box.adjusted(-kLabelGap, 0, kLabelGap, 0).intersects(last_)) {
      painter_->drawText(box, Qt::AlignCenter | Qt::TextDontClip, label);
      last_ = box;
    }
  }

 private:
  QPainter* painter_;
  QRectF last_;
};

void paintXAxis(QPainter& painter, const FigurePanel& panel, const QRectF& area) {
  const double top = area.bottom() + kTickLength;
  TickLabeller labeller(painter);
  for (const Tick& tick : panel.plot.xTicks) {
    const double x = area.left() + tick.value;
    painter.drawLine(QLineF(x, area.bottom(), x, top));
    if (!panel.xTitle.isEmpty()) {
      const QString label = withMinusSign(tick.label);
      labeller.write({x - widthOfText(label) / 2, top, widthOfText(label), kTextLine}, label);
    }
  }
  painter.drawText(QRectF(area.left(), top + kTextLine, area.width(), kTextLine),
                   Qt::AlignCenter | Qt::TextDontClip, panel.xTitle);
}

void paintYAxis(QPainter& painter, const FigurePanel& panel, const QRectF& area, double labelRoom) {
  const double right = area.left() - kTickLength - kLabelGap;
  TickLabeller labeller(painter);
  for (const Tick& tick : panel.plot.yTicks) {
    const double y = area.top() + tick.value;
    painter.drawLine(QLineF(area.left() - kTickLength, y, area.left(), y));
    const QString label = withMinusSign(tick.label);
    labeller.write({right - widthOfText(label), y - kLetterSize / 2.0, widthOfText(label), kLetterSize},
                   label);
  }
  const QStringList lines = panel.yTitle.split('\n');
  const auto depth = static_cast<double>(kTextLine * lines.size());
  painter.save();
  painter.translate(std::max(0.0, right - labelRoom - kLabelGap - depth), area.bottom());
  painter.rotate(-90);
  for (const QString& line : lines) {
    painter.drawText(QRectF(0, 0, area.height(), kTextLine), Qt::AlignCenter | Qt::TextDontClip, line);
    painter.translate(0, kTextLine);
  }
  painter.restore();
}

void paintHeading(QPainter& painter, const FigurePanel& panel, const QRectF& area) {
  const QRectF line(area.left(), area.top() - kTextLine - kLabelGap, area.width(), kTextLine);
  const auto write = [&](const QString& text, double room, bool bold, Qt::Alignment side) {
    painter.setFont(pageFont(bold));
    painter.drawText(line, static_cast<int>(side | Qt::AlignVCenter) | Qt::TextDontClip,
                     QFontMetricsF(pageFont(bold)).elidedText(text, Qt::ElideRight, std::max(0.0, room)));
  };
  write(panel.heading, line.width(), true, Qt::AlignLeft);
  write(panel.remark, line.width() - widthOfText(panel.heading, true) - kLegendGap, false, Qt::AlignRight);
}

void paintPanel(QPainter& painter, const FigurePanel& panel, QPointF corner, double labelRoom) {
  const PrintedPlot& plot = panel.plot;
  const QRectF area(corner, plot.area.size());
  paintPicture(painter, corner - plot.area.topLeft(), plot.backdrop);
  paintPicture(painter, corner - plot.area.topLeft(), plot.live);
  painter.setPen(QPen(Qt::black, 0.7));
  painter.setBrush(Qt::NoBrush);
  painter.drawRect(area);
  paintXAxis(painter, panel, area);
  paintYAxis(painter, panel, area, labelRoom);
  paintHeading(painter, panel, area);
}

void paintLegendEntry(QPainter& painter, const LegendEntry& entry, QPointF corner) {
  const QPointF middle = corner + QPointF(kSwatchWidth / 2.0, kTextLine / 2.0);
  if (entry.mark.isNull()) {
    painter.fillRect(QRectF(corner.x(), middle.y() - 1.5, kSwatchWidth, 3), entry.colour);
  } else {
    paintPicture(painter, middle, entry.mark);
  }
  painter.drawText(QRectF(corner + QPointF(kSwatchWidth + 2 * kLabelGap, 0), QSizeF(kPageWidth, kTextLine)),
                   Qt::AlignVCenter | Qt::TextDontClip, entry.text);
}

std::vector<LegendEntry> legendOfRows(const std::vector<FigurePage::Row>& rows) {
  std::vector<LegendEntry> legend;
  for (const FigurePage::Row& row : rows) {
    for (const FigurePanel& panel : row) {
      for (const LegendEntry& entry : panel.plot.legend) {
        if (std::ranges::count(legend, entry.text, &LegendEntry::text) == 0) {
          legend.push_back(entry);
        }
      }
    }
  }
  std::ranges::stable_partition(legend, [](const LegendEntry& entry) { return entry.mark.isNull(); });
  return legend;
}

}  // namespace

int FigurePage::plotWidthIn(int columns) {
  return (kPageWidth - kFirstGutter - kLastGutter - (columns - 1) * kInnerGutter) / columns;
}

FigurePage::FigurePage(std::vector<Row> rows) : rows_(std::move(rows)), legend_(legendOfRows(rows_)) {
  QPointF place(kFirstGutter, kSheetMargin);
  for (const LegendEntry& entry : legend_) {
    const double width = kSwatchWidth + 2 * kLabelGap + widthOfText(entry.text);
    if (place.x() + width > kPageWidth - kSheetMargin) {
      place = {kFirstGutter, place.y() + kTextLine + kLabelGap};
    }
    legendPlaces_.push_back(place);
    place.rx() += width + kLegendGap;
  }
  height_ = legend_.empty() ? 0 : place.y() + kTextLine;
  for (const Row& row : rows_) {
    rowTops_.push_back(height_ + kHeadingRoom);
    height_ = rowTops_.back() + row.front().plot.area.height() + kTickLength +
              (row.front().xTitle.isEmpty() ? 0 : 2 * kTextLine);
  }
  height_ += kSheetMargin;
}

QSizeF FigurePage::sizeInMm() const {
  return {kPageMm, kPageMm * height_ / kPageWidth};
}

void FigurePage::paint(QPaintDevice& device) const {
  QPainter painter(&device);
  const double scale = static_cast<double>(device.width()) / kPageWidth;
  painter.scale(scale, scale);
  painter.setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform |
                         QPainter::LosslessImageRendering);
  painter.setFont(pageFont());
  painter.setPen(Qt::black);
  for (std::size_t i = 0; i < legend_.size(); ++i) {
    paintLegendEntry(painter, legend_[i], legendPlaces_[i]);
  }
  double firstLabelRoom = 0;  // The titles of the first column line up.
  for (const Row& row : rows_) {
    firstLabelRoom = std::max(firstLabelRoom, widestYLabelOf(row.front()));
  }
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    double left = kFirstGutter;
    for (const FigurePanel& panel : rows_[i]) {
      paintPanel(painter, panel, {left, rowTops_[i]},
                 &panel == &rows_[i].front() ? firstLabelRoom : widestYLabelOf(panel));
      left += panel.plot.area.width() + kInnerGutter;
    }
  }
}

QImage FigurePage::image(int width) const {
  QImage picture(width, std::max(1, qRound(width * height_ / kPageWidth)), QImage::Format_RGB32);
  picture.fill(Qt::white);
  paint(picture);
  return picture;
}

QImage FigurePage::imageForPrint() const {
  constexpr double kDotsPerMm = kDotsPerInch / kMmInInch;
  QImage picture = image(qRound(kPageMm * kDotsPerMm));
  picture.setDotsPerMeterX(qRound(1000 * kDotsPerMm));
  picture.setDotsPerMeterY(qRound(1000 * kDotsPerMm));
  return picture;
}

QByteArray FigurePage::pdf() const {
  QBuffer buffer;
  buffer.open(QIODevice::WriteOnly);
  QPdfWriter writer(&buffer);
  writer.setCreator("Wavematch");
  writer.setResolution(96);
  writer.setPageLayout(
      {QPageSize(sizeInMm(), QPageSize::Millimeter, {}, QPageSize::ExactMatch), QPageLayout::Portrait, {}});
  paint(writer);
  return buffer.data();
}

}  // namespace wavematch::ui
