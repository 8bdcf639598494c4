#pragma once

#include <QPicture>
#include <vector>

#include "ui/widgets/plot.h"

namespace wavematch::ui {

struct LegendEntry {
  QString text;
  QColor colour;
  QPicture mark =
      QPicture();  ///< In a figure, it is drawn round the origin in place of a line of the colour.
};

/// What a plot is printed on. `drawLegend` lists its entries here, and does not draw over the data.
struct Paper : QPicture {
  std::vector<LegendEntry> legend;
};

/// A plot as vectors, without axes. It does not change with the plot.
struct PrintedPlot {
  QRectF area;  ///< Of the data, in the pixels of the pictures.
  QPicture backdrop = QPicture();
  QPicture live = QPicture();
  std::vector<Tick> xTicks{};  ///< Each value is a number of pixels from the area's top left corner.
  std::vector<Tick> yTicks{};
  std::vector<LegendEntry> legend{};
};

/// One plot of a figure, with its words.
struct FigurePanel {
  PrintedPlot plot;
  QString heading{};
  QString yTitle{};  ///< Of one line or two.
  QString xTitle{};  ///< Empty if it shares the axis of the panel below.
  QString remark{};  ///< Beside the heading.
};

Colours paperColours();

/// The entries of a plot that shows the synthetic note, and perhaps the recording.
std::vector<LegendEntry> legendOfWaves(bool hasRecording);

/// Paints a picture with one of its pixels to a unit of the painter, whatever the device's resolution.
void paintPicture(QPainter& painter, QPointF origin, const QPicture& picture);

}  // namespace wavematch::ui
