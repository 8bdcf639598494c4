#include "ui/widgets/plot.h"

#include <qcustomplot.h>

#include "ui/widgets/printed_plot.h"

namespace wavematch::ui {
namespace {

constexpr double kPixelsForFourTicks = 90;  // With three, a scale round zero may show nothing but zero.

/// Hands one of QCustomPlot's layers to a function.
class PaintedLayer : public QCPLayerable {
 public:
  PaintedLayer(QCustomPlot* plot, const QString& layer, std::function<void(QPainter&)> paint)
      : QCPLayerable(plot, layer), paint_(std::move(paint)) {}

 protected:
  void applyDefaultAntialiasingHint(QCPPainter* /*painter*/) const override {}
  QRect clipRect() const override { return parentPlot()->axisRect()->rect(); }
  void draw(QCPPainter* painter) override { paint_(*painter); }

 private:
  std::function<void(QPainter&)> paint_;
};

/// Round numbers, all with the decimals that their step needs, and a unit.
class UnitTicker : public QCPAxisTicker {
 public:
  explicit UnitTicker(QString unit) : unit_(std::move(unit)) {}

 protected:
  double getTickStep(const QCPRange& range) override {
    const double rough = range.size() / tickCount();
    const double decade = std::pow(10.0, std::floor(std::log10(rough)));
    step_ = 10 * decade;
    for (const double multiple : {5.0, 2.0, 1.0}) {
      step_ = 1.25 * multiple * decade >= rough ? multiple * decade : step_;
    }
    return step_;
  }

  QString getTickLabel(double tick, const QLocale& locale, QChar /*format*/, int /*precision*/) override {
    const int decimals = std::max(0, static_cast<int>(std::ceil(-std::log10(step_) - 1e-9)));
    return (std::abs(tick) < step_ / 2 ? QString("0") : locale.toString(tick, 'f', decimals)) + unit_;
  }

 private:
  QString unit_;
  double step_ = 1;
};

void styleAxis(QCPAxis& axis, AxisRange range, const AxisStyle& style, int tickCount,
               const Colours& colours) {
  axis.setRange(range.low, range.high);
  if (style.ticks.empty()) {
    axis.setTicker(QSharedPointer<UnitTicker>::create(style.unit));
    axis.ticker()->setTickCount(std::max(3, tickCount));
  } else {
    const auto ticker = QSharedPointer<QCPAxisTickerText>::create();
    for (const Tick& tick : style.ticks) {
      ticker->addTick(tick.value, tick.label);
    }
    axis.setTicker(ticker);
  }
  axis.setSubTicks(false);
  axis.setBasePen(Qt::NoPen);
  axis.setTickPen(Qt::NoPen);
  axis.setTickLabels(style.labels);
  axis.setTickLabelColor(colours.faintText);
  axis.setTickLabelPadding(4);
  axis.grid()->setVisible(style.grid);
  axis.grid()->setPen(QPen(colours.grid, 0));
  axis.grid()->setZeroLinePen(QPen(withAlpha(colours.text, 0.25F), 0));
}

/// Takes the labels off an axis. `pixelOf` says where each belongs.
std::vector<Tick> takeTicks(QCPAxis& axis, const std::function<double(double)>& pixelOf) {
  axis.setTickLabels(false);
  QVector<double> places;
  QVector<QString> labels;
  axis.ticker()->generate(axis.range(), QLocale(), 'g', 6, places, nullptr, &labels);
  std::vector<Tick> ticks;
  ticks.reserve(places.size());
  for (qsizetype i = 0; i < places.size(); ++i) {
    ticks.push_back({pixelOf(places[i]), labels[i]});
  }
  return ticks;
}

}  // namespace

class Plot::Surface : public QCustomPlot {
 public:
  explicit Surface(Plot* owner) : QCustomPlot(owner), owner_(owner) {
    setAttribute(Qt::WA_TransparentForMouseEvents);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setFocusPolicy(Qt::NoFocus);
    setLocale(QLocale());
    axisRect()->setAutoMargins(QCP::msNone);
    axisRect()->setMargins(owner->margins_);
    axisRect()->setMinimumSize(1, 1);
    new PaintedLayer(this, "main", [owner](QPainter& painter) { owner->paintBackdrop(painter); });
    new PaintedLayer(this, "background", [owner](QPainter& painter) {
      if (!owner->printing()) {
        painter.setClipping(false);
        painter.fillRect(owner->rect(), owner->colours().background);
      }
    });
  }

  void configure() {
    const Colours colours = owner_->colours();
    const PlotMap map = owner_->map();
    QFont small = owner_->font();
    small.setPointSizeF(0.9 * QFontInfo(small).pointSizeF());
    setFont(small);
    xAxis->setTickLabelFont(small);
    yAxis->setTickLabelFont(small);
    setBackground(owner_->printing() ? QBrush() : QBrush(colours.background));
    setBufferDevicePixelRatio(owner_->devicePixelRatioF());
    const double pixelsForTick = owner_->printing() ? 60 : 90;
    styleAxis(*xAxis, map.x, owner_->xStyle(), static_cast<int>(map.area.width() / pixelsForTick), colours);
    styleAxis(
        *yAxis, map.y, owner_->yStyle(),
        std::max(static_cast<int>(map.area.height() / 40), map.area.height() < kPixelsForFourTicks ? 0 : 4),
        colours);
  }

  void invalidateLive() { liveStale_ = true; }

 protected:
  // Quicker than the base class's, which fills the background and blends a buffer for the overlay too.
  void paintEvent(QPaintEvent* /*event*/) override {
    if (std::exchange(liveStale_, false)) {
      paintLiveLayer();
    }
    QCPPainter painter(this);
    painter.setCompositionMode(QPainter::CompositionMode_Source);
    painter.drawImage(0, 0, live_);
    painter.setCompositionMode(QPainter::CompositionMode_SourceOver);
    painter.setClipRect(axisRect()->rect());
    owner_->paintOverlay(painter);
    owner_->paintShownShare(painter);
  }

  // The base class would plot at once, with the old ranges.
  void resizeEvent(QResizeEvent* /*event*/) override {
    setViewport(rect());
    configure();
    replot(rpQueuedRefresh);
    invalidateLive();
  }

 private:
  /// The live layer is painted onto a copy of the backdrop, so that no whole layer is ever blended.
  void paintLiveLayer() {
    const double ratio = bufferDevicePixelRatio();
    if (live_.size() != size() * ratio) {
      live_ = QImage(size() * ratio, QImage::Format_ARGB32_Premultiplied);
    }
    live_.setDevicePixelRatio(ratio);
    QCPPainter painter(&live_);
    painter.setCompositionMode(QPainter::CompositionMode_Source);
    mPaintBuffers.first()->draw(&painter);
    painter.setCompositionMode(QPainter::CompositionMode_SourceOver);
    painter.setClipRect(axisRect()->rect());
    owner_->paintLive(painter);
  }

  Plot* owner_;
  QImage live_;
  bool liveStale_ = true;
};

Plot::Plot(QMargins margins, QWidget* parent)
    : QWidget(parent), margins_(margins), surface_(new Surface(this)) {
  setMouseTracking(true);
}

Colours Plot::colours() const {
  return printing_ ? paperColours() : Colours(palette());
}

PlotMap Plot::map() const {
  QRectF area = rect().marginsRemoved(margins_);
  area.setSize(area.size().expandedTo({1, 1}));
  const AxisRange whole = xRange();
  return {
      area,
      {std::lerp(whole.low, whole.high, shownShare_.low), std::lerp(whole.low, whole.high, shownShare_.high)},
      yRange(),
      levelScale()};
}

void Plot::showShare(double start, double length) {
  const double low = std::clamp(start, 0.0, 1 - length);
  shownShare_ = {low, low + length};
  redraw();
}

void Plot::paintShownShare(QPainter& painter) const {
  constexpr double kBarPixels = 3;
  constexpr double kAllButWhole = 0.999;
  if (shownShare_.length() < kAllButWhole) {
    const QRectF area = map().area;
    const QRectF track(area.left(), area.bottom() - kBarPixels, area.width(), kBarPixels);
    painter.fillRect(track, colours().grid);
    painter.fillRect(QRectF(track.left() + shownShare_.low * track.width(), track.top(),
                            std::max(kBarPixels, shownShare_.length() * track.width()), kBarPixels),
                     colours().faintText);
  }
}

void Plot::showWhole() {
  showShare(0, 1);
}

void Plot::zoom(double factor, double pixelX) {
  constexpr double kLeastShare = 1e-3;
  const QRectF area = map().area;
  const double anchor = std::clamp((pixelX - area.left()) / area.width(), 0.0, 1.0);
  const double length = std::clamp(shownShare_.length() / factor, kLeastShare, 1.0);
  showShare(shownShare_.low + anchor * (shownShare_.length() - length), length);
}

void Plot::pan(double pixels) {
  showShare(shownShare_.low - pixels / map().area.width() * shownShare_.length(),
            std::min(1.0, shownShare_.length()));
}

void Plot::scrolled(const Scroll& step) {
  constexpr double kZoomPerNotch = 1.5;
  constexpr double kWidthPerNotch = 0.1;
  if (step.sideways || step.modifiers.testFlag(Qt::ShiftModifier)) {
    pan(step.pixels != 0 ? step.pixels : kWidthPerNotch * step.notches * map().area.width());
  } else {
    zoom(std::pow(kZoomPerNotch, step.notches), step.position.x());
  }
}

void Plot::wheelEvent(QWheelEvent* event) {
  if (const Scroll step = scrollReader_.read(*event); step.notches != 0) {
    scrolled(step);
  }
}

bool Plot::event(QEvent* event) {
  if (event->type() != QEvent::NativeGesture) {
    return QWidget::event(event);
  }
  const auto& gesture = *static_cast<QNativeGestureEvent*>(event);
  if (gesture.gestureType() == Qt::ZoomNativeGesture && gesture.value() > -1) {
    zoom(1 + gesture.value(), mapFromGlobal(gesture.globalPosition()).x());
  } else if (gesture.gestureType() == Qt::PanNativeGesture) {
    pan(gesture.delta().x());
  }
  event->accept();
  return true;
}

void Plot::redraw(Layer layer) {
  if (stale_.empty()) {
    QMetaObject::invokeMethod(this, [this] { flush(); }, Qt::QueuedConnection);
  }
  stale_.insert(layer);
}

void Plot::flush() {
  const std::set<Layer> stale = std::exchange(stale_, {});
  if (!isVisible()) {
    return;
  }
  if (stale.contains(Layer::Backdrop)) {
    surface_->configure();
    surface_->replot(QCustomPlot::rpQueuedRefresh);
  }
  if (stale.contains(Layer::Backdrop) || stale.contains(Layer::Live)) {
    surface_->invalidateLive();
  }
  surface_->update();
}

PrintedPlot Plot::print(QSize size, Marks marks) {
  const QSize before = this->size();
  resize(size.grownBy(margins_));
  printing_ = true;
  marks_ = marks;
  surface_->configure();
  const PlotMap plot = map();
  PrintedPlot printed{plot.area};
  printed.xTicks = takeTicks(*surface_->xAxis, [&](double x) { return (x - plot.x.low) * plot.xScale(); });
  printed.yTicks = takeTicks(*surface_->yAxis, [&](double y) { return (plot.y.high - y) * plot.yScale(); });
  const auto record = [&](const std::function<void(QCPPainter&)>& paint) {
    Paper paper;
    QCPPainter recorder(&paper);
    recorder.setModes(QCPPainter::pmVectorized | QCPPainter::pmNoCaching | QCPPainter::pmNonCosmetic);
    paint(recorder);
    recorder.end();
    printed.legend.insert(printed.legend.end(), paper.legend.begin(), paper.legend.end());
    return QPicture(static_cast<const QPicture&>(paper));
  };
  printed.backdrop =
      record([this](QCPPainter& painter) { surface_->toPainter(&painter, width(), height()); });
  printed.live = record([&](QCPPainter& painter) {
    painter.setClipRect(plot.area);
    paintLive(painter);
    if (showsMarks()) {
      paintOverlay(painter);
    }
  });
  printing_ = false;
  marks_ = Marks::Shown;
  resize(before);
  redraw();
  return printed;
}

void Plot::resizeEvent(QResizeEvent* /*event*/) {
  surface_->setGeometry(rect());
}

void Plot::showEvent(QShowEvent* /*event*/) {
  redraw();
}

void Plot::changeEvent(QEvent* event) {
  if (event->type() == QEvent::PaletteChange || event->type() == QEvent::FontChange) {
    redraw();
  }
  QWidget::changeEvent(event);
}

}  // namespace wavematch::ui
