#include "ui/widgets/drawing.h"

#include <QPaintEngine>
#include <bit>
#include <numeric>
#include <ranges>

#include "ui/widgets/column_raster.h"

namespace wavematch::ui {
namespace {

constexpr double kWaveWidth = 1.4;
// Narrower periods would be a thicket of lines, in which one wave hides the other.
constexpr double kPixelsToSeeAPeriod = 14;
constexpr double kPixelsToSeeASample = 7;
constexpr double kFramesOfWideColumn = 64;
constexpr double kGrainsInColumn = 8;

bool isScreen(const QPainter& painter) {
  return painter.paintEngine()->type() == QPaintEngine::Raster;
}

/// The extent of something in each column of device pixels.
struct Columns {
  Columns(const QPainter& painter, const PlotMap& plotMap)
      : map(plotMap),
        ratio(isScreen(painter) ? painter.device()->devicePixelRatioF() : 2),
        extents(nearestWhole(map.area.width() * ratio)) {}

  Index size() const { return std::ssize(extents); }
  double xOf(Index column) const { return map.area.left() + (column + 0.5) / ratio; }

  PlotMap map;
  double ratio;
  std::vector<Extent> extents;
};

void paintOnScreen(QPainter& painter, const Columns& columns, double width, const WaveStyle& style) {
  const PlotMap& map = columns.map;
  const auto rowOf = [&](double value) { return (map.yOf(value) - map.area.top()) * columns.ratio; };
  const double half = width * columns.ratio / 2;
  std::vector<ColumnRows> spans(columns.size());
  for (Index x = 0; x < columns.size(); ++x) {
    if (const Extent extent = columns.extents[x]; !extent.empty()) {
      const double top = rowOf(extent.high) - half;
      const double bottom = rowOf(extent.low) + half;
      spans[x] = {top, top + 2 * half, bottom - 2 * half, bottom};
    }
  }
  drawColumns(painter, map.area, spans, style);
}

void paintOnPaper(QPainter& painter, const Columns& columns, double width, const WaveStyle& style) {
  const PlotMap& map = columns.map;
  const auto yOf = [&](double value) {
    return std::clamp(map.yOf(value), map.area.top() - 4, map.area.bottom() + 4);
  };
  painter.save();
  painter.setClipRect(map.area, Qt::IntersectClip);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(Qt::NoPen);
  for (Index begin = 0, end = 0; begin < columns.size(); begin = end + 1) {
    for (end = begin; end < columns.size() && !columns.extents[end].empty();) {
      ++end;
    }
    // A ribbon between two offset edges.
    const auto ribbon = [&](float Extent::* upper, double above, float Extent::* lower, double below,
                            float alpha) {
      QPolygonF outline;
      for (Index x = begin; x < end; ++x) {
        outline << QPointF(columns.xOf(x), yOf(columns.extents[x].*upper) - above);
      }
      for (Index x = end - 1; x >= begin; --x) {
        outline << QPointF(columns.xOf(x), yOf(columns.extents[x].*lower) + below);
      }
      painter.setBrush(withAlpha(style.colour, alpha * style.colour.alphaF()));
      painter.drawPolygon(outline);
    };
    ribbon(&Extent::high, width / 2, &Extent::low, width / 2, style.fillAlpha);
    if (style.fillAlpha < 1) {
      ribbon(&Extent::high, width / 2, &Extent::high, width / 2, 1);
      ribbon(&Extent::low, width / 2, &Extent::low, width / 2, 1);
    }
  }
  painter.restore();
}

void paint(QPainter& painter, const Columns& columns, double width, const WaveStyle& style) {
  (isScreen(painter) ? paintOnScreen : paintOnPaper)(painter, columns, width, style);
}

/// The extent of the straight lines between the samples, from one fractional frame to another.
Extent extentBetween(const WaveSource& wave, double from, double to) {
  from = std::max(from, 0.0);
  to = std::min(to, wave.frames - 1.0);
  if (from > to) {
    return {};
  }
  if (to - from > kFramesOfWideColumn) {
    // Its ends are rounded outward, too little to show, so that whole blocks of cached peaks can serve.
    const auto grain =
        static_cast<Frames>(std::bit_floor(static_cast<std::size_t>((to - from) / kGrainsInColumn)));
    return wave.extent(static_cast<Frames>(from) / grain * grain,
                       (static_cast<Frames>(to) / grain + 1) * grain);
  }
  Extent extent = wave.extent(static_cast<Frames>(std::ceil(from)), static_cast<Frames>(to) + 1);
  for (const double position : {from, to}) {
    const auto before = static_cast<Frames>(position);
    const Extent left = wave.extent(before, before + 1);
    const Extent right = before + 1 < wave.frames ? wave.extent(before + 1, before + 2) : left;
    if (!left.empty() && !right.empty()) {
      const float value = std::lerp(left.low, right.low, static_cast<float>(position - before));
      extent.include({value, value});
    }
  }
  return extent;
}

void drawSampleDots(QPainter& painter, const PlotMap& map, const WaveSource& wave, const QColor& colour) {
  painter.save();
  painter.setClipRect(map.area, Qt::IntersectClip);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(Qt::NoPen);
  painter.setBrush(colour);
  const Frames end = std::min(wave.frames, static_cast<Frames>(map.x.high * wave.sampleRate) + 1);
  for (auto i = static_cast<Frames>(std::max(0.0, map.x.low * wave.sampleRate)); i < end; ++i) {
    if (const Extent sample = wave.extent(i, i + 1); !sample.empty()) {
      painter.drawEllipse(map.pointOf(static_cast<double>(i) / wave.sampleRate, sample.low), 2.4, 2.4);
    }
  }
  painter.restore();
}

}  // namespace

void drawWave(QPainter& painter, const PlotMap& map, const WaveSource& wave, Seconds period,
              const WaveStyle& style) {
  const int sampleRate = wave.sampleRate;
  Columns columns(painter, map);
  const bool resolved = period * map.xScale() >= kPixelsToSeeAPeriod;
  // A column that held part of a period would flicker with moiré.
  const double pixelFrames = sampleRate / map.xScale();
  const double reach =
      resolved ? 0.55 * pixelFrames : 0.5 * std::max(pixelFrames / columns.ratio, 1.05 * period * sampleRate);
  for (Index x = 0; x < columns.size(); ++x) {
    const double frame = map.valueAtX(columns.xOf(x)) * sampleRate;
    columns.extents[x] = extentBetween(wave, frame - reach, frame + reach);
  }
  paint(painter, columns, resolved ? kWaveWidth - 0.4 : kWaveWidth,
        {style.colour, resolved ? 1 : style.fillAlpha});
  if (1 / pixelFrames >= kPixelsToSeeASample) {
    drawSampleDots(painter, map, wave, style.colour);
  }
}

void drawFunction(QPainter& painter, const PlotMap& map, AxisRange domain,
                  const std::function<double(double)>& function, const QColor& colour, double width) {
  Columns columns(painter, map);
  const auto valueAtEdge = [&](Index column) {
    const double x = map.valueAtX(map.area.left() + column / columns.ratio);
    return x < domain.low || x > domain.high ? NAN : static_cast<float>(function(x));
  };
  float left = valueAtEdge(0);
  for (Index x = 0; x < columns.size(); ++x) {
    const float right = valueAtEdge(x + 1);
    if (std::isfinite(left) && std::isfinite(right)) {
      columns.extents[x] = {std::min(left, right), std::max(left, right)};
    }
    left = right;
  }
  paint(painter, columns, width, {colour, 1});
}

void drawDenseCurve(QPainter& painter, const PlotMap& map, const Curve& curve, double scale,
                    const QColor& colour, double width) {
  Columns columns(painter, map);
  const Seconds reach = 0.4 * width / map.xScale() + 0.5 / (columns.ratio * map.xScale());
  for (Index x = 0; x < columns.size() && !curve.empty(); ++x) {
    const Seconds time = map.valueAtX(columns.xOf(x));
    const auto include = [&](double value) {
      columns.extents[x].include({static_cast<float>(scale * value), static_cast<float>(scale * value)});
    };
    if (time + reach >= curve[0].time && time - reach <= curve.points().back().time) {
      include(curve.valueAt(time - reach));
      include(curve.valueAt(time + reach));
      for (Index i = curve.countUpTo(time - reach); i < curve.size() && curve[i].time < time + reach; ++i) {
        include(curve[i].value);
      }
    }
  }
  paint(painter, columns, width, {colour, 0.8F});
}

void drawLegend(QPainter& painter, const QRectF& area, const std::vector<LegendEntry>& entries,
                const Colours& colours, Qt::Alignment side) {
  if (auto* paper = dynamic_cast<Paper*>(painter.device())) {
    paper->legend.insert(paper->legend.end(), entries.begin(), entries.end());
    return;
  }
  constexpr double kPadding = 5;
  const QFontMetricsF metrics(painter.font());
  const auto widthOf = [&](const LegendEntry& entry) {
    return metrics.horizontalAdvance(entry.text) + 2 * kPadding;
  };
  double right = area.right() - 2;
  if (side == Qt::AlignLeft) {
    right = std::min(
        right, std::transform_reduce(entries.begin(), entries.end(), area.left() + 2, std::plus(), widthOf));
  }
  for (const LegendEntry& entry : entries | std::views::reverse) {
    const double width = widthOf(entry);
    const QRectF box(right - width, area.top() + 2, width, metrics.height() + 2);
    painter.fillRect(box, withAlpha(colours.background, 0.92F));
    painter.setPen(entry.colour);
    painter.drawText(box, Qt::AlignCenter, entry.text);
    right -= width;
  }
}

void drawVerticalLine(QPainter& painter, const QRectF& area, double x, const QColor& colour) {
  if (x >= area.left() && x <= area.right()) {
    painter.fillRect(QRectF(std::floor(x), area.top(), 1, area.height()), colour);
  }
}

}  // namespace wavematch::ui
