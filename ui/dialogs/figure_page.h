#pragma once

#include <QByteArray>
#include <QImage>
#include <vector>

#include "ui/widgets/printed_plot.h"

namespace wavematch::ui {

/// Panels under one legend, with their axes and titles: black on white whatever the theme, and 170 mm wide.
/// The preview and every format are painted from one of these.
class FigurePage {
 public:
  using Row = std::vector<FigurePanel>;

  static constexpr int kDotsPerInch = 600;

  /// How wide each plot must be printed, for a row of so many.
  static int plotWidthIn(int columns);

  FigurePage() = default;
  explicit FigurePage(std::vector<Row> rows);

  bool empty() const { return rows_.empty(); }
  const std::vector<Row>& rows() const { return rows_; }
  /// The panels' entries, each once.
  const std::vector<LegendEntry>& legend() const { return legend_; }
  QSizeF sizeInMm() const;

  QImage image(int width) const;
  /// At `kDotsPerInch`.
  QImage imageForPrint() const;
  /// As vectors.
  QByteArray pdf() const;

 private:
  void paint(QPaintDevice& device) const;

  std::vector<Row> rows_;
  std::vector<LegendEntry> legend_;
  std::vector<QPointF> legendPlaces_;
  std::vector<double> rowTops_;  ///< Of their plots.
  double height_ = 1;
};

}  // namespace wavematch::ui
