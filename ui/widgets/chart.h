#pragma once

#include <QPainter>
#include <cstdint>

#include "core/timbre/principal_axes.h"
#include "ui/widgets/gesture_plot.h"

namespace wavematch::ui {

/// A colour that follows the theme: a named one, or else a numbered one.
struct Ink {
  QColor Colours::* named = nullptr;
  Index number = 0;
};

struct Series {
  enum class Kind : std::uint8_t { Line, Bars, Shade, Dots, Rings };

  QString name;  ///< For the legend, unless it is empty.
  Ink ink;
  Row y;
  Row x{};  ///< If empty, as for a line: `first`, `first + step` and so on.
  double first = 0;
  double step = 1;
  Kind kind = Kind::Line;
  Row low{};                  ///< Where bars and shades begin, if not at zero.
  std::vector<Index> inks{};  ///< A numbered colour for each point; a negative one is faint.

  double xAt(std::size_t i) const { return x.empty() ? first + step * i : x[i]; }
};

struct ChartContent {
  std::vector<Series> series{};
  std::optional<AxisRange> x{};  ///< By default, what the series need.
  std::optional<AxisRange> y{};
  AxisStyle xStyle{};
  AxisStyle yStyle{};
  Rows cells{};  ///< Under the series, as for `drawCells`.
  double cellScale = 1;
};

/// The plot of the tool windows: a title over lines, bars, dots or a grid of cells.
class Chart : public GesturePlot {
 public:
  Chart(const QString& title, QString hint);

  void display(ChartContent content);
  virtual void reset() { display({}); }
  const ChartContent& content() const { return content_; }
  void setMarker(std::optional<double> x);
  /// Called with the values at a click, and along a drag with those at the pointer and at its last place.
  void onPoint(std::function<void(QPointF here, QPointF before)> pointed) { pointed_ = std::move(pointed); }

 protected:
  AxisRange xRange() const override { return content_.x.value_or(AxisRange{}); }
  AxisRange yRange() const override { return content_.y.value_or(AxisRange{}); }
  AxisStyle xStyle() const override { return content_.x ? content_.xStyle : AxisStyle{false, false}; }
  AxisStyle yStyle() const override { return content_.y ? content_.yStyle : AxisStyle{false, false}; }
  void paintBackdrop(QPainter& painter) override;
  void paintOverlay(QPainter& painter) override;
  Hint hintAt(const Pointer& /*pointer*/) override {
    return {hint_, pointed_ ? Qt::CrossCursor : Qt::ArrowCursor};
  }
  Drag beginDrag(const Pointer& pointer, Qt::MouseButton button) override;
  void click(const Pointer& pointer) override;
  QPointF valuesAt(const Pointer& pointer) const;

 private:
  void paintSeries(QPainter& painter, const Series& series) const;

  QString hint_;
  ChartContent content_;
  std::optional<double> marker_;
  std::function<void(QPointF, QPointF)> pointed_;
};

/// Ticks at 1, 1 + `every` and so on.
AxisStyle countingAxis(Index count, Index every, const QString& prefix = {});

}  // namespace wavematch::ui
