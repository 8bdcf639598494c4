#include "ui/widgets/cell_map.h"

#include <QImage>

namespace wavematch::ui {

void drawCells(QPainter& painter, const QRectF& area, const Rows& cells, double scale,
               const Colours& colours) {
  constexpr int kMostColumns = 4096;
  if (cells.empty() || cells.front().empty()) {
    return;
  }
  QImage image(static_cast<int>(std::min<Index>(kMostColumns, std::ssize(cells.front()))),
               static_cast<int>(cells.size()), QImage::Format_ARGB32);
  for (int row = 0; row < image.height(); ++row) {
    for (int column = 0; column < image.width(); ++column) {
      const double value = cells[row][column * cells[row].size() / image.width()];
      image.setPixelColor(column, image.height() - 1 - row,
                          withAlpha(value > 0 ? colours.recording : colours.synthetic,
                                    static_cast<float>(std::min(1.0, std::abs(value) / scale))));
    }
  }
  painter.setRenderHint(QPainter::SmoothPixmapTransform, false);
  // Zoomed in, the whole may be wider than Qt can paint.
  const QRectF shown = painter.hasClipping() ? area.intersected(painter.clipBoundingRect()) : area;
  const QTransform toCells =
      QTransform::fromTranslate(-area.left(), -area.top()) *
      QTransform::fromScale(image.width() / area.width(), image.height() / area.height());
  if (!shown.isEmpty()) {
    painter.drawImage(shown, image, toCells.mapRect(shown));
  }
}

Rows trajectoriesOf(const Mfcc& mfcc, Index first, Index count) {
  Rows rows(count, Row(mfcc.size()));
  for (Index q = 0; q < count; ++q) {
    std::ranges::transform(mfcc.frames, rows[q].begin(),
                           [&](const Cepstrum& frame) { return frame.at(first + q); });
  }
  return rows;
}

}  // namespace wavematch::ui
