#include "ui/widgets/column_raster.h"

namespace wavematch::ui {
namespace {

constexpr double kJoinOverlap = 0.5;  // Pixels.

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
  ColumnPicture(std::span<QRgb> pixels, Index width, const WaveStyle& style)
      : pixels_(pixels), width_(width), height_(std::ssize(pixels) / width), fillAlpha_(style.fillAlpha) {
    const QRgb solid = style.colour.rgba();
    for (int i = 0; i <= kShades; ++i) {
      shades_.at(i) =
          qPremultiply(qRgba(qRed(solid), qGreen(solid), qBlue(solid), i * qAlpha(solid) / kShades));
    }
  }

  /// Writes every pixel. Each row starts as a copy of the last, since going down the columns is slow.
  void fill(std::span<const ColumnRows> columns) {
    constexpr Index kNone = -1;
    // For each row, a linked list of the changes that it makes: 2x fills column x, and 2x + 1 clears it.
    std::vector<Index> firstChange(height_ + 1, kNone);
    std::vector<Index> nextChange(2 * width_);
    for (Index x = 0; x < width_; ++x) {
      if (const auto [begin, end] = insideOf(columns[x]); begin < end) {
        nextChange[2 * x] = std::exchange(firstChange[begin], 2 * x);
        nextChange[2 * x + 1] = std::exchange(firstChange[end], 2 * x + 1);
      }
    }
    std::vector<QRgb> row(width_);
    for (Index y = 0; y < height_; ++y) {
      for (Index change = firstChange[y]; change != kNone; change = nextChange[change]) {
        row[change / 2] = change % 2 == 0 ? shade(fillAlpha_) : 0;
      }
      std::ranges::copy(row, &pixels_[y * width_]);
    }
  }

  /// Partly covered pixels are fainter.
  void outline(Index x, const ColumnRows& column) {
    const auto paintRows = [&](Index begin, Index end) {
      for (Index y = begin; y < end; ++y) {
        const auto covered = [y](double from, double to) {
          return std::max(0.0, std::min(y + 1.0, to) - std::max<double>(y, from));
        };
        pixels_[y * width_ + x] = shade(covered(column.top, column.bottom) -
                                        (1 - fillAlpha_) * covered(column.innerTop, column.innerBottom));
      }
    };
    const auto [begin, end] = insideOf(column);
    const Index last = rowAt(column.bottom + 1);
    paintRows(rowAt(column.top), std::min(begin, last));
    paintRows(std::max(begin, end), last);
  }

 private:
  static constexpr int kShades = 64;

  Index rowAt(double y) const { return static_cast<Index>(std::clamp<double>(y, 0, height_)); }
  std::pair<Index, Index> insideOf(const ColumnRows& column) const {
    return {rowAt(column.innerTop + 1), rowAt(column.innerBottom)};
  }
  QRgb shade(double share) const { return shades_[static_cast<std::size_t>(std::lrint(share * kShades))]; }

  std::span<QRgb> pixels_;
  Index width_;
  Index height_;
  double fillAlpha_;
  std::array<QRgb, kShades + 1> shades_{};
};

}  // namespace

void rasterise(std::span<ColumnRows> columns, const WaveStyle& style, std::span<QRgb> pixels) {
  joinOutlines(columns);
  ColumnPicture picture(pixels, std::ssize(columns), style);
  picture.fill(columns);
  for (Index x = 0; x < std::ssize(columns); ++x) {
    if (!columns[x].empty()) {
      picture.outline(x, columns[x]);
    }
  }
}

}  // namespace wavematch::ui
