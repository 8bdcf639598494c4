#pragma once

#include "ui/panels/recorded_cycle.h"
#include "ui/widgets/gesture_plot.h"

namespace wavematch::ui {

/// The cycle's harmonic levels as bars to drag or draw across, with the recording's behind them. The wheel
/// moves to higher harmonics, and zooms with Ctrl; the arrow keys choose a bar and change it.
class HarmonicsPlot : public GesturePlot {
 public:
  HarmonicsPlot(Document& document, const ViewState& view, const RecordedCycle& recorded);

 protected:
  AxisRange xRange() const override { return {left_, left_ + width_}; }
  AxisRange yRange() const override { return {top_ - kRange, top_}; }
  AxisStyle xStyle() const override;
  AxisStyle yStyle() const override { return {.unit = " dB"}; }
  void paintLive(QPainter& painter) override;
  Hint hintAt(const Pointer& pointer) override;
  Drag beginDrag(const Pointer& pointer, Qt::MouseButton button) override;
  void click(const Pointer& pointer) override;
  void doubleClick(const Pointer& pointer) override;
  void zoom(double factor, double pixelX) override;
  void pan(double pixels) override;
  void scrolled(const Scroll& step) override;
  void keyPressEvent(QKeyEvent* event) override;
  void focusInEvent(QFocusEvent* event) override;
  void focusOutEvent(QFocusEvent* event) override;

 private:
  static constexpr double kUsualWidth = 20;  ///< In harmonics.
  static constexpr double kLeftmost = 0.5;
  static constexpr Decibels kRange = 78;

  int harmonicAt(const Pointer& pointer) const;
  int highestHarmonic() const;
  /// No lower than the plot's floor, which stands for silence.
  Decibels levelIn(const Harmonics& harmonics, int harmonic) const;
  Decibels levelOf(int harmonic) const { return levelIn(wave_, harmonic); }
  /// The recording's level instead, if snapping is on and that is near.
  Decibels snapped(int harmonic, Decibels level, const Pointer& pointer) const;
  /// The shown channel, and the cycle point whose bars are edited, if it has any.
  struct Edit {
    Note note;
    std::optional<Index> point{};

    std::optional<PointIds> selection() const {
      return point ? std::optional(PointIds{{CurveId::Cycle, *point}}) : std::nullopt;
    }
  };

  /// Between cycle points, an edit adds one.
  Edit beginEdit() const;
  /// Sets the bars from the one under `from` to the one under `to`, along the line between them.
  void drawAcross(Edit& edit, QPointF from, const Pointer& to) const;
  Edit withLevel(Edit edit, int harmonic, Decibels level) const;
  void setLevel(const QString& step, int harmonic, Decibels level, bool merge);
  void followWave();
  void choose(int harmonic);
  void showFrom(double left);
  int firstShown() const;
  int lastShown() const;

  Document* document_;
  const ViewState* view_;
  const RecordedCycle* recorded_;
  Harmonics wave_;
  double left_ = kLeftmost;
  double width_ = kUsualWidth;
  int chosen_ = 1;
  Decibels top_ = 6;
};

}  // namespace wavematch::ui
