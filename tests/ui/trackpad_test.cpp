#include <gtest/gtest.h>

#include <QPointingDevice>
#include <QWindow>

#include "tests/driver/editor.h"
#include "tests/support/sounds.h"
#include "ui/widgets/chart.h"

namespace wavematch::test {
namespace {

QPointF middleOf(const ui::Plot& plot) {
  return plot.map().area.center();
}

/// Two fingers, in small moves. X11 gives no pixels and no phases.
void stroke(ui::Plot& plot, const std::vector<QPoint>& steps, bool onWayland = true,
            Qt::KeyboardModifiers modifiers = {}) {
  static quint64 timeMs = 0;
  timeMs += 1000;
  Qt::ScrollPhase phase = Qt::ScrollBegin;
  for (const QPoint step : steps) {
    QWheelEvent event(middleOf(plot), plot.mapToGlobal(middleOf(plot)), onWayland ? step : QPoint(), 4 * step,
                      {}, modifiers, onWayland ? std::exchange(phase, Qt::ScrollUpdate) : Qt::NoScrollPhase,
                      false);
    event.setTimestamp(timeMs += 10);
    QApplication::sendEvent(&plot, &event);
    if (step.x() != 0 && step.y() != 0) {  // As Qt does.
      QWheelEvent empty(event.position(), event.globalPosition(), {}, {}, {}, modifiers,
                        onWayland ? phase : Qt::NoScrollPhase, false);
      empty.setTimestamp(timeMs);
      QApplication::sendEvent(&plot, &empty);
    }
  }
}

void pinch(ui::Plot& plot, double growth) {
  const QPointF inWindow = plot.mapTo(plot.window(), middleOf(plot));
  QNativeGestureEvent event(Qt::ZoomNativeGesture, QPointingDevice::primaryPointingDevice(), 2, inWindow,
                            inWindow, plot.mapToGlobal(middleOf(plot)), growth, {});
  QApplication::sendEvent(plot.window()->windowHandle(), &event);
}

void expectToZoomAndPan(ui::Plot& plot) {
  SCOPED_TRACE(plot.accessibleName().toStdString());
  const ui::PlotMap whole = plot.map();
  pinch(plot, 0.25);
  pinch(plot, 0.6);
  const ui::PlotMap close = plot.map();
  const double pixel = 1 / close.xScale();
  EXPECT_NEAR(close.x.length(), whole.x.length() / 2, pixel);
  EXPECT_NEAR(close.valueAtX(middleOf(plot).x()), whole.valueAtX(middleOf(plot).x()), pixel);
  stroke(plot, std::vector(10, QPoint(-2, 0)));
  EXPECT_NEAR(plot.map().x.low, close.x.low + 20 * pixel, 0.1 * pixel);
  stroke(plot, std::vector(30, QPoint(0, 1)), false, Qt::ControlModifier);
  EXPECT_LT(plot.map().x.length(), 0.9 * close.x.length());
  pinch(plot, -0.9);
}

class Trackpad : public testing::Test, public Editor {
 protected:
  Trackpad() { open(steadyTone(2, 110, sawLevels(60))); }
};

TEST_F(Trackpad, EveryPlotOfTheWindowZoomsAndPans) {
  showTab("Cycle");
  for (const char* name : {"Waves and points", "Harmonic levels", "One period"}) {
    expectToZoomAndPan(dynamic_cast<ui::Plot&>(widget(name)));
  }
  showTool("descriptors").move(window().pos());  // Under Wayland, Qt takes all windows to lie in one place.
  for (ui::Lane* each : window().findChildren<ui::Lane*>()) {
    if (!each->isVisible()) {
      continue;
    }
    view().fit();
    const Seconds whole = view().visible().length();
    pinch(*each, 1);
    EXPECT_NEAR(view().visible().length(), whole / 2, 1e-6) << each->accessibleName().toStdString();
  }
}

TEST_F(Trackpad, SoDoTheChartsOfATool) {
  const auto charts = showTool("descriptors").findChildren<ui::GesturePlot*>();
  ASSERT_EQ(charts.size(), 3);
  for (ui::GesturePlot* chart : charts) {
    expectToZoomAndPan(*chart);
  }
}

TEST_F(Trackpad, FineStepsAddUpToANotch) {
  showTab("Cycle");
  auto& harmonics = dynamic_cast<ui::Plot&>(widget("Harmonic levels"));
  const double start = harmonics.map().x.low;
  turnWheel(harmonics, middleOf(harmonics), -1);
  const double notch = harmonics.map().x.low - start;
  EXPECT_GT(notch, 1);
  stroke(harmonics, std::vector(30, QPoint(0, -1)), false);
  EXPECT_NEAR(harmonics.map().x.low, start + 2 * notch, 1e-9);
}

TEST_F(Trackpad, ACrookedPanDoesNotZoom) {
  for (const bool onWayland : {true, false}) {
    view().setVisible({0.5, 1});
    stroke(waves(), {{-5, 1}, {-1, 3}, {0, 2}, {-6, 0}}, onWayland);
    EXPECT_NEAR(view().visible().length(), 0.5, 1e-9);
    EXPECT_GT(view().visible().start, 0.5);
    stroke(waves(), {{1, 5}, {3, 1}}, onWayland);
    EXPECT_LT(view().visible().length(), 0.49);
  }
}

}  // namespace
}  // namespace wavematch::test
