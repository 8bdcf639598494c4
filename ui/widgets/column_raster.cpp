#include "ui/widgets/column_raster.h"

namespace wavematch::ui {
namespace {

constexpr double kJoinOverlap = 0.5;  // Pixels.
// Each strip is only as high as what it holds, so a sloping line costs little. It also fits the processor's
// cache.
constexpr Index kColumnsInStrip = 64;

/// Each outline reaches those of the columns beside it, or a steep one would break up into dots.
void joinOutlines(std::span<ColumnRows> columns) {
  for (Index x = 0; x + 1 < std::ssize(columns); ++x) {
    if (!columns[x].empty() && !columns[x + 1].empty()) {
      for (const auto& [own, other] : {std::pair(x, x + 1), std::pair(x + 1, x)}) {
        columns[own].innerTop = std::max(columns[own].innerTop, columns[other].top + kJoinOverlap);
        columns[own].innerBottom = std::min(columns[own].innerBottom, columns[other].bottom - kJoinOverlap);
      }
    }
  }
}

/// Pixels in rows, painted column by column.
class ColumnPicture {
 public:
  explicit ColumnPicture(const WaveStyle& style) : fillAlpha_(style.fillAlpha) {
    const QRgb solid = style.colour.rgba();
    for (int i = 0; i <= kShades; ++i) {
      shades_.at(i) =
          qPremultiply(qRgba(qRed(solid), qGreen(solid), qBlue(solid), i * qAlpha(solid) / kShades));
    }
  }

  /// The image is valid until the next call.
  QImage paint(std::span<const ColumnRows> columns, Index firstRow, Index endRow) {
    width_ = std::ssize(columns);
    firstRow_ = firstRow;
    endRow_ = endRow;
    pixels_.resize(width_ * (endRow - firstRow));
    fill(columns);
    for (Index x = 0; x < width_; ++x) {
      if (!columns[x].empty()) {
        outline(x, columns[x]);
      }
    }
    return {reinterpret_cast<uchar*>(pixels_.data()), static_cast<int>(width_),
            static_cast<int>(endRow - firstRow), QImage::Format_ARGB32_Premultiplied};
  }

 private:
  static constexpr int kShades = 64;

  /// Writes every pixel. Each row starts as a copy of the last, since going down the columns is slow.
  void fill(std::span<const ColumnRows> columns) {
    constexpr Index kNone = -1;
    // For each row, a linked list of the changes that it makes: 2x fills column x, and 2x + 1 clears it.
    std::vector<Index> firstChange(endRow_ + 1, kNone);
    std::vector<Index> nextChange(2 * width_);
    for (Index x = 0; x < width_; ++x) {
      if (const auto [begin, end] = insideOf(columns[x]); begin < end) {
        nextChange[2 * x] = std::exchange(firstChange[begin], 2 * x);
        nextChange[2 * x + 1] = std::exchange(firstChange[end], 2 * x + 1);
      }
    }
    std::vector<QRgb> row(width_);
    for (Index y = firstRow_; y < endRow_; ++y) {
      for (Index change = firstChange[y]; change != kNone; change = nextChange[change]) {
        row[change / 2] = change % 2 == 0 ? shade(fillAlpha_) : 0;
      }
      std::ranges::copy(row, &pixels_[(y - firstRow_) * width_]);
    }
  }

  /// Partly covered pixels are fainter.
  void outline(Index x, const ColumnRows& column) {
    const auto paintRows = [&](Index begin, Index end) {
      for (Index y = begin; y < end; ++y) {
        const auto covered = [y](double from, double to) {
          return std::max(0.0, std::min(y + 1.0, to) - std::max<double>(y, from));
        };
        pixels_[(y - firstRow_) * width_ + x] =
            shade(covered(column.top, column.bottom) -
                  (1 - fillAlpha_) * covered(column.innerTop, column.innerBottom));
      }
    };
    const auto [begin, end] = insideOf(column);
    const Index last = rowAt(column.bottom + 1);
    paintRows(rowAt(column.top), std::min(begin, last));
    paintRows(std::max(begin, end), last);
  }

  Index rowAt(double y) const { return static_cast<Index>(std::clamp<double>(y, firstRow_, endRow_)); }
  std::pair<Index, Index> insideOf(const ColumnRows& column) const {
    return {rowAt(column.innerTop + 1), rowAt(column.innerBottom)};
  }
  QRgb shade(double share) const { return shades_[static_cast<std::size_t>(share * kShades)]; }

  std::vector<QRgb> pixels_;
  Index width_ = 0;
  Index firstRow_ = 0;
  Index endRow_ = 0;
  double fillAlpha_;
  std::array<QRgb, kShades + 1> shades_{};
};

}  // namespace

void drawColumns(QPainter& painter, const QRectF& area, std::span<ColumnRows> columns,
                 const WaveStyle& style) {
  joinOutlines(columns);
  const double ratio = painter.device()->devicePixelRatioF();
  const double rows = area.height() * ratio;
  // On whole device pixels, so that the strips meet at any scale.
  const QPointF corner = (area.topLeft() * ratio).toPoint();
  ColumnPicture picture(style);
  for (Index first = 0; first < std::ssize(columns); first += kColumnsInStrip) {
    const auto strip = columns.subspan(first, std::min(kColumnsInStrip, std::ssize(columns) - first));
    double top = rows;
    double bottom = 0;
    for (const ColumnRows& column : strip) {
      top = column.empty() ? top : std::min(top, column.top);
      bottom = column.empty() ? bottom : std::max(bottom, column.bottom);
    }
    const auto firstRow = static_cast<Index>(std::max(top, 0.0));
    const auto endRow = static_cast<Index>(std::ceil(std::min(bottom, rows)));
    if (firstRow < endRow) {
      QImage image = picture.paint(strip, firstRow, endRow);
      image.setDevicePixelRatio(ratio);
      painter.drawImage((corner + QPointF(first, firstRow)) / ratio, image);
    }
  }
}

}  // namespace wavematch::ui
