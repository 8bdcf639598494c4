#include "ui/widgets/chart.h"

#include <QApplication>
#include <QFontMetrics>
#include <QPolygonF>
#include <QSizeF>
#include <utility>

#include "core/dsp/spline.h"
#include "ui/widgets/cell_map.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/drawing.h"

namespace wavematch::ui {
namespace {

int lineHeight() {
  return QFontMetrics(QApplication::font()).height();
}

QColor colourOf(Ink ink, const Colours& colours) {
  if (ink.named != nullptr) {
    return colours.*ink.named;
  }
  return ink.number < 0 ? withAlpha(colours.text, 0.2F) : colours.curve(static_cast<int>(ink.number % 12));
}

/// What the series span, with bars whole and room for the legend.
std::pair<AxisRange, AxisRange> rangesOf(const std::vector<Series>& all) {
  AxisRange x{1e300, -1e300};
  AxisRange y{0, 1e-12};
  const auto widen = [](AxisRange& range, double value, double margin = 0) {
    range = std::isfinite(value)
                ? AxisRange{std::min(range.low, value - margin), std::max(range.high, value + margin)}
                : range;
  };
  for (const Series& series : all) {
    for (std::size_t i = 0; i < series.y.size(); ++i) {
      widen(x, series.xAt(i), series.step / 2);
      widen(y, series.y[i]);
      widen(y, series.low.empty() ? 0 : series.low[i]);
    }
  }
  const double height = y.high - y.low;
  return {x, {y.low - 0.04 * height, y.high + 0.15 * height}};
}

}  // namespace

AxisStyle countingAxis(Index count, Index every, const QString& prefix) {
  AxisStyle style{.grid = false};
  for (Index number = 1; number <= count; number += every) {
    style.ticks.push_back({static_cast<double>(number), prefix + QString::number(number)});
  }
  return style;
}

Chart::Chart(const QString& title, QString hint)
    : GesturePlot({4 * lineHeight(), lineHeight() + 8, 14, lineHeight() + 8}), hint_(std::move(hint)) {
  setAccessibleName(title);
  setMinimumSize(14 * lineHeight(), 6 * lineHeight());
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
  QLabel* heading = makeHeading(title);
  heading->setParent(this);
  heading->move(8, 3);
}

void Chart::display(ChartContent content) {
  const AxisRange before = Chart::xRange();
  content_ = std::move(content);
  if (const auto [x, y] = rangesOf(content_.series); x.low < x.high) {
    content_.x = content_.x.value_or(x);
    content_.y = content_.y.value_or(y);
  }
  if (const AxisRange now = Chart::xRange(); now.low != before.low || now.high != before.high) {
    showWhole();
  }
  redraw();
}

void Chart::setMarker(std::optional<double> x) {
  marker_ = x;
  redraw(Layer::Overlay);
}

void Chart::paintSeries(QPainter& painter, const Series& series) const {
  const PlotMap plot = map();
  const Colours theme = colours();
  const QColor colour = colourOf(series.ink, theme);
  if (series.kind == Series::Kind::Line && !series.y.empty()) {
    drawFunction(
        painter, plot, {series.first, series.xAt(series.y.size() - 1)},
        [&](double x) { return valueBetween(series.y, (x - series.first) / series.step); }, colour);
    return;
  }
  const double width = std::max(
      1.0, series.step * plot.xScale() * (series.kind == Series::Kind::Bars && series.low.empty() ? 0.6 : 1));
  painter.setRenderHint(QPainter::Antialiasing, series.kind >= Series::Kind::Dots && series.y.size() < 5000);
  for (std::size_t i = 0; i < series.y.size(); ++i) {
    const QPointF point = plot.pointOf(series.xAt(i), series.y[i]);
    const QColor own = series.inks.empty() ? colour : colourOf({nullptr, series.inks[i]}, theme);
    if (series.kind == Series::Kind::Dots) {
      painter.setPen(Qt::NoPen);
      painter.setBrush(own);
      painter.drawEllipse(point, 3, 3);
    } else if (series.kind == Series::Kind::Rings) {
      painter.setPen(QPen(own, 0));
      painter.setBrush(own);
      painter.drawEllipse(point, 4, 4);
    } else {
      const QRectF bar(point.x() - width / 2, point.y(), width,
                       plot.yOf(series.low.empty() ? 0 : series.low[i]) - point.y());
      painter.fillRect(bar.normalized().adjusted(0, -0.5, 0, 0.5),
                       series.kind == Series::Kind::Shade ? withAlpha(own, 0.2F) : own);
    }
  }
}

void Chart::paintBackdrop(QPainter& painter) {
  const PlotMap plot = map();
  drawCells(painter, {plot.pointOf(xRange().low, plot.y.high), plot.pointOf(xRange().high, plot.y.low)},
            content_.cells, content_.cellScale, colours());
  std::vector<LegendEntry> legend;
  for (const Series& series : content_.series) {
    paintSeries(painter, series);
    if (!series.name.isEmpty()) {
      legend.push_back({series.name, colourOf(series.ink, colours())});
    }
  }
  if (!legend.empty()) {
    drawLegend(painter, map().area, legend, colours());
  }
}

void Chart::paintOverlay(QPainter& painter) {
  if (marker_) {
    drawVerticalLine(painter, map().area, map().xOf(*marker_), colours().text);
  }
}

QPointF Chart::valuesAt(const Pointer& pointer) const {
  const PlotMap plot = map();
  return {std::clamp(plot.valueAtX(pointer.position.x()), plot.x.low, plot.x.high),
          std::clamp(plot.valueAtY(pointer.position.y()), plot.y.low, plot.y.high)};
}

Drag Chart::beginDrag(const Pointer& pointer, Qt::MouseButton /*button*/) {
  return {[this, before = valuesAt(pointer)](const Pointer& moved) mutable {
    if (pointed_ && content_.x) {
      pointed_(valuesAt(moved), std::exchange(before, valuesAt(moved)));
    }
  }};
}

void Chart::click(const Pointer& pointer) {
  beginDrag(pointer, Qt::LeftButton).move(pointer);
}

}  // namespace wavematch::ui
