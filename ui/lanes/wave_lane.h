#pragma once

#include "ui/controllers/audition.h"
#include "ui/controllers/wave_renderer.h"
#include "ui/lanes/auditioned_curves.h"
#include "ui/lanes/cycle_strip.h"
#include "ui/lanes/level_axis.h"
#include "ui/lanes/point_lane.h"
#include "ui/lanes/stroke.h"
#include "ui/widgets/drawing.h"

namespace wavematch::ui {

/// The recording and the synthetic wave, with the amplitude, frequency and cycle points.
class WaveLane : public PointLane {
 public:
  WaveLane(Document& document, ViewState& view, WaveRenderer& waves, Audition& audition,
           StrokeController& strokes, CycleController& cycles);

  /// Where the recording and the synthetic wave are drawn: the same place, unless they are stacked. With both
  /// channels shown, these are the left's, and the right lies beneath.
  PlotMap recordingMap() const { return halfOfMap(true); }
  PlotMap syntheticMap() const { return halfOfMap(showsBoth()); }
  /// Until another note is opened, the scale grows for a note that has become louder than it.
  void growWithNote() { growsWithNote_ = true; }

  CycleStrip cycleStrip() const { return {document(), *cycles_, map(), fontMetrics()}; }
  AuditionedCurves auditionedCurves() const { return {*audition_, recordingMap(), shownNote().duration()}; }

 protected:
  AxisRange yRange() const override;
  LevelScale levelScale() const override { return axis().scale; }
  AxisStyle yStyle() const override;
  void paintBackdrop(QPainter& painter) override;
  void paintLive(QPainter& painter) override;
  void paintOverlay(QPainter& painter) override;

  std::vector<CurveId> shownCurves() const override;
  std::vector<CurveId> editedCurves() const override;
  double yOfValue(CurveId curve, double value) const override;
  std::optional<double> valueAtY(CurveId curve, double y) const override;
  QRectF pointArea() const override { return syntheticMap().area; }
  Point snapped(const Note& moved, PointId id) const override;
  Note settled(const Note& moved, PointId id) const override;
  Hint hintAt(const Pointer& pointer) override;
  Drag beginLeftDrag(const Pointer& pointer) override;
  Drag beginRightDrag(const Pointer& pointer) override;
  void doubleClick(const Pointer& pointer) override;

 private:
  bool showsBoth() const { return document().channelView() == ChannelView::Both; }
  bool isStacked() const { return view().stacked() && document().recording() && !showsBoth(); }
  bool isHalved() const { return isStacked() || showsBoth(); }
  /// In decibels the waves cover most of the lane, so they are filled more faintly.
  float fillShare() const { return view().decibels() ? 0.55F : 1; }
  LevelAxis axis() const { return {fullScale_, view()}; }
  PlotMap halfOfMap(bool upper) const;
  /// The sample that an amplitude curve's handles ride, at a gain of 1.
  double crestOf(CurveId curve) const;
  bool isOnSyntheticWave(const Pointer& pointer) const;
  Drag dragStroke(const Pointer& pressed);
  /// In the strip, and on no handle but a cycle point's.
  bool isInCycleStrip(const Pointer& pointer) const;
  Drag dragInCycleStrip(const Pointer& pressed);
  void paintSynthetic(QPainter& painter, float alpha);
  void paintWaveAndOutline(QPainter& painter, const PlotMap& plot, WaveRenderer& waves, Extent cycle,
                           float alpha);
  /// `legend` names the auditioned curves.
  void paintLegend(QPainter& painter, std::vector<LegendEntry> legend) const;
  void paintLevelGuide(QPainter& painter) const;
  void followCycle();
  void makeRoom();

  WaveRenderer* waves_;
  Audition* audition_;
  CycleController* cycles_;
  Stroke stroke_;
  double fullScale_ = 1;
  double ownScale_ = 1;  ///< What suits the note as it was opened.
  bool growsWithNote_ = false;
  Curve loudness_;
  std::array<Harmonics, 2> measuredCycles_;  ///< The shown channel's, and the other's.
  Extent cycleExtent_{-1, 1};
  Extent otherExtent_{-1, 1};
};

}  // namespace wavematch::ui
