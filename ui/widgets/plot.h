#pragma once

#include <QWidget>
#include <optional>
#include <set>
#include <vector>

#include "core/dsp/units.h"
#include "ui/widgets/colours.h"
#include "ui/widgets/scrolling.h"

namespace wavematch::ui {

/// The values from one edge of a plot to the other.
struct AxisRange {
  double low = 0;
  double high = 1;

  double length() const { return high - low; }
};

/// Turns values into places on an axis and back. They are the same, unless it counts in decibels: a place is
/// then the level above `floor`, with the value's sign.
struct LevelScale {
  double floor = 0;

  bool inDecibels() const { return floor > 0; }
  double placeOf(double value) const {
    return inDecibels() ? std::copysign(decibelsOfGain(std::max(1.0, std::abs(value) / floor)), value)
                        : value;
  }
  double valueAt(double place) const {
    return inDecibels() && place != 0 ? std::copysign(floor * gainOfDecibels(std::abs(place)), place) : place;
  }
};

/// Turns values into pixels and back.
struct PlotMap {
  QRectF area;
  AxisRange x;
  AxisRange y;  ///< In places of `levels`.
  LevelScale levels{};

  double xOf(double value) const { return area.left() + (value - x.low) * xScale(); }
  double yOf(double value) const { return area.bottom() - (levels.placeOf(value) - y.low) * yScale(); }
  double valueAtX(double pixel) const { return x.low + (pixel - area.left()) / xScale(); }
  double valueAtY(double pixel) const { return levels.valueAt(y.low + (area.bottom() - pixel) / yScale()); }
  QPointF pointOf(double xValue, double yValue) const { return {xOf(xValue), yOf(yValue)}; }
  /// Pixels a unit.
  double xScale() const { return area.width() / (x.high - x.low); }
  double yScale() const { return area.height() / (y.high - y.low); }
};

struct Tick {
  double value = 0;
  QString label;
};

struct AxisStyle {
  bool grid = true;
  bool labels = true;
  QString unit{};             ///< After each number.
  std::vector<Tick> ticks{};  ///< Chosen automatically if empty.
};

struct PrintedPlot;

/// Axes and a grid by QCustomPlot, under three layers that subclasses paint. The lower two are buffered, so
/// a drag repaints only the live one, and the playhead only the overlay. The wheel, two fingers and a pinch
/// zoom and pan along x. Only plot.cpp includes qcustomplot.h, which is slow to compile.
class Plot : public QWidget {
 public:
  enum class Layer : std::uint8_t { Backdrop, Live, Overlay };
  /// Handles, the selection, the cursor and whatever else serves editing.
  enum class Marks : std::uint8_t { Hidden, Shown };

  explicit Plot(QMargins margins, QWidget* parent = nullptr);

  PlotMap map() const;
  Colours colours() const;

  /// Repaints a layer, or with the backdrop all three, once, when the event loop is next free.
  void redraw(Layer layer = Layer::Backdrop);

  /// In the colours of paper, with the data in an area of `size`, or the least that the widget allows.
  PrintedPlot print(QSize size, Marks marks);

 protected:
  /// While `print` runs: hints stay off the paper.
  bool printing() const { return printing_; }
  /// Always so on the screen.
  bool showsMarks() const { return marks_ == Marks::Shown; }

  virtual AxisRange xRange() const = 0;
  virtual AxisRange yRange() const = 0;
  virtual LevelScale levelScale() const { return {}; }
  virtual AxisStyle xStyle() const { return {}; }
  virtual AxisStyle yStyle() const { return {}; }
  virtual void paintBackdrop(QPainter& /*painter*/) {}
  virtual void paintLive(QPainter& /*painter*/) {}
  virtual void paintOverlay(QPainter& /*painter*/) {}

  /// Comes closer by `factor`, around a place on the screen. By default it looks into `xRange`; a plot that
  /// keeps its own view overrides this and `pan`.
  virtual void zoom(double factor, double pixelX);
  /// Moves the picture to the right.
  virtual void pan(double pixels);
  virtual void scrolled(const Scroll& step);
  void showWhole();

  bool event(QEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void showEvent(QShowEvent* event) override;
  void changeEvent(QEvent* event) override;

 private:
  class Surface;

  void flush();
  /// Like a scroll bar, so that a part is not taken for the whole.
  void paintShownShare(QPainter& painter) const;
  void showShare(double start, double length);

  QMargins margins_;
  Surface* surface_;
  std::set<Layer> stale_;
  bool printing_ = false;
  Marks marks_ = Marks::Shown;
  AxisRange shownShare_;  ///< Of `xRange`.
  ScrollReader scrollReader_;
};

}  // namespace wavematch::ui
