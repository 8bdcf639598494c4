#pragma once

#include <QPainter>

#include "core/dsp/peaks.h"
#include "core/model/curve.h"
#include "ui/widgets/plot.h"
#include "ui/widgets/printed_plot.h"

/// What the plots draw with. On screen, waves and curves are rasterised column by column, since
/// QPainter is far too slow with wide pens; on paper they are vectors.
namespace wavematch::ui {

struct WaveStyle {
  QColor colour;
  float fillAlpha = 0.3F;  ///< Between the crests and the troughs, when single periods are too fine to see.
};

/// Samples to draw, wherever they are kept.
struct WaveSource {
  Frames frames = 0;
  int sampleRate = 44100;
  /// Of the frames from `begin` up to `end`. It is empty where they are not known yet.
  std::function<Extent(Frames begin, Frames end)> extent;
};

/// Draws a wave at any zoom. `map` has seconds across; `period` is the wave's own.
void drawWave(QPainter& painter, const PlotMap& map, const WaveSource& wave, Seconds period,
              const WaveStyle& style);

/// Draws y(x) over `domain`, with gaps where it is NaN. `width` is in pixels.
void drawFunction(QPainter& painter, const PlotMap& map, AxisRange domain,
                  const std::function<double(double)>& function, const QColor& colour, double width = 1.5);

/// Draws `scale` times a curve that may have many points to a pixel.
void drawDenseCurve(QPainter& painter, const PlotMap& map, const Curve& curve, double scale,
                    const QColor& colour, double width);

/// Coloured words in a row, in a top corner of `area`. On `Paper` they are only listed.
void drawLegend(QPainter& painter, const QRectF& area, const std::vector<LegendEntry>& entries,
                const Colours& colours, Qt::Alignment side = Qt::AlignRight);

void drawVerticalLine(QPainter& painter, const QRectF& area, double x, const QColor& colour);

}  // namespace wavematch::ui
