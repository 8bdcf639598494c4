#include "ui/lanes/wave_lane.h"

#include "core/analysis/guides.h"
#include "core/analysis/slips.h"
#include "core/model/edits/anchoring.h"
#include "ui/lanes/channel_switch.h"

namespace wavematch::ui {
namespace {

constexpr float kAlphaOfOutline = 0.75F;

}  // namespace

WaveLane::WaveLane(Document& document, ViewState& view, WaveRenderer& waves, Audition& audition,
                   StrokeController& strokes, CycleController& cycles)
    : PointLane(document, view, tr("Waves and points")),
      waves_(&waves),
      audition_(&audition),
      cycles_(&cycles),
      stroke_(*this, strokes) {
  setMinimumHeight(80);
  connect(&view, &ViewState::optionsChanged, this, [this] { redraw(); });
  connect(&document, &Document::recordingChanged, this, [this, &document] {
    fullScale_ = ownScale_ = document.fullScale();
    loudness_ = document.recording() ? loudnessOfChannels(*document.state().recording) : Curve();
  });
  connect(&document, &Document::opened, this, [this] { growsWithNote_ = false; });
  connect(&document, &Document::noteChanged, this, &WaveLane::followCycle);
  connect(&waves, &WaveRenderer::changed, this, [this] {
    makeRoom();
    redraw(Layer::Live);
  });
  connect(&document, &Document::historyChanged, this, &WaveLane::makeRoom, Qt::QueuedConnection);
  connect(&audition, &Audition::changed, this, [this] { redraw(Layer::Live); });
}

void WaveLane::makeRoom() {
  if (!growsWithNote_ || !document().isOpen() || document().inGesture() || !waves_->isComplete()) {
    return;
  }
  constexpr double kRoomAboveWave = 1.1;
  double scale = ownScale_;
  for (WaveRenderer* waves : {waves_, waves_->beneath()}) {
    if (waves != nullptr) {
      const Extent extent = waves->source(Wave::Synthetic).extent(0, document().note().frames);
      const double peak = std::max(extent.high, -extent.low);
      scale = std::max(scale, peak > ownScale_ ? kRoomAboveWave * peak : 0);
    }
  }
  if (std::exchange(fullScale_, scale) != scale) {
    redraw();
  }
}

void WaveLane::followCycle() {
  const Note& whole = document().note();
  const Harmonics& shown = shownNote().cycle.harmonics;
  const Harmonics& other = harmonicsOn(whole, otherSide(document().shownSide()));
  if (shown != measuredCycles_.front() || other != measuredCycles_.back()) {
    measuredCycles_ = {shown, other};
    const auto crestsOf = [](const Harmonics& cycle) {
      return rmsOf(cycle) > 1e-9 ? extentOf(cycle) : Extent{-1, 1};
    };
    otherExtent_ = crestsOf(other);
    // On a channel that is all but silent, the least drag would be a blast in the other.
    constexpr double kFaintestRidden = 0.01;
    cycleExtent_ =
        isStereo(whole) && rmsOf(shown) >= kFaintestRidden * rmsOf(other) ? crestsOf(shown) : otherExtent_;
  }
}

AxisRange WaveLane::yRange() const {
  const double top = axis().top;
  return {-top, isHalved() ? 3 * top : top};
}

AxisStyle WaveLane::yStyle() const {
  // A figure is low, and needs its labels closer together.
  constexpr double kDensityOnPaper = 1.7;
  const double pixels = height() * (printing() ? kDensityOnPaper : 1);
  AxisStyle style;
  if (isHalved()) {
    for (const double centre : {0.0, 2 * axis().top}) {
      std::ranges::copy(axis().ticks(pixels / 2, centre), std::back_inserter(style.ticks));
    }
  } else if (view().decibels()) {
    style.ticks = axis().ticks(pixels);
  }
  return style;
}

PlotMap WaveLane::halfOfMap(bool upper) const {
  PlotMap half = map();
  if (isHalved()) {
    const double middle = std::round(half.area.center().y());
    upper ? half.area.setBottom(middle) : half.area.setTop(middle);
    half.y.high = -half.y.low;
  }
  return half;
}

void WaveLane::paintBackdrop(QPainter& painter) {
  if (printing() && isHalved()) {
    const QRectF lower = halfOfMap(false).area;
    painter.fillRect(QRectF(lower.topLeft(), QSizeF(lower.width(), 0.7)), colours().text);
  }
  if (document().recording()) {
    drawWave(painter, recordingMap(), waves_->source(Wave::Recording), 1 / shownNote().cycle.frequency,
             {colours().recording, 0.3F * fillShare()});
    if (WaveRenderer* right = waves_->beneath()) {
      drawWave(painter, halfOfMap(false), right->source(Wave::Recording), 1 / shownNote().cycle.frequency,
               {colours().recording, 0.3F * fillShare()});
    }
  }
}

void WaveLane::paintLive(QPainter& painter) {
  const Colours colour = colours();
  // While something else is heard, the note's own curves and points step back.
  const bool auditioning = audition_->chosen().has_value() || document().hearsKept();
  paintSynthetic(painter, auditioning ? 0.25F : 1);
  std::vector<LegendEntry> curves = auditionedCurves().paint(painter, colour, printing());
  if (printing()) {
    curves.push_back({tr("Amplitude curve"), withAlpha(colour.text, kAlphaOfOutline)});
    drawLegend(painter, map().area, legendOfWaves(document().recording() != nullptr), colour);
    drawLegend(painter, map().area, curves, colour);
  } else {
    paintLegend(painter, std::move(curves));
  }
  if (!auditioning && !printing()) {
    paintLevelGuide(painter);
    cycleStrip().paint(painter, colour);
    cycleStrip().paintInvitation(painter, colour);
  } else if (!auditioning && showsMarks()) {
    cycleStrip().paint(painter, colour);
  }
  painter.setOpacity(auditioning ? 0.3 : 1);
  paintHandles(painter);
  painter.setOpacity(1);
  if (showsMarks()) {
    auditionedCurves().paintGrips(painter, colour);
  }
}

void WaveLane::paintLegend(QPainter& painter, std::vector<LegendEntry> legend) const {
  const Colours colour = colours();
  // The top belongs to the points, and the foot to the cycles.
  const auto bottomOf = [this](QRectF area) {
    area.setBottom(std::min(area.bottom(), cycleStrip().area().top()));
    return area.adjusted(0, area.height() - fontMetrics().height() - 6, 0, 0);
  };
  const Qt::Alignment side = Qt::AlignRight;
  if (showsBoth()) {
    drawLegend(painter, bottomOf(recordingMap().area), {{nameOf(ChannelView::Left), colour.faintText}},
               colour, side);
  }
  if (document().recording()) {
    legend.push_back({tr("Recording"), colour.recording});
  }
  if (isStacked()) {
    drawLegend(painter, bottomOf(recordingMap().area), std::exchange(legend, {}), colour, side);
  }
  legend.push_back(
      {document().hearsKept() ? tr("Kept version (X switches back)") : tr("Synthetic"), colour.synthetic});
  if (isStereo(document().note())) {
    legend.push_back({nameOf(showsBoth() ? ChannelView::Right : document().channelView()), colour.faintText});
  }
  drawLegend(painter, bottomOf(map().area), legend, colour, side);
}

void WaveLane::paintOverlay(QPainter& painter) {
  PointLane::paintOverlay(painter);
  stroke_.paint(painter);
}

void WaveLane::paintWaveAndOutline(QPainter& painter, const PlotMap& plot, WaveRenderer& waves, Extent cycle,
                                   float alpha) {
  const Colours colour = colours();
  drawWave(painter, plot, waves.source(Wave::Synthetic), 1 / shownNote().cycle.frequency,
           {withAlpha(colour.synthetic, audition_->chosen() && !document().hearsKept() ? 0.45F : 0.9F),
            0.19F * fillShare()});
  for (const CurveId id : curvesOf(shownNote())) {
    if (id != CurveId::Frequency) {
      const Curve& curve = curveOf(shownNote(), id);
      const double crest = id == CurveId::Amplitude ? cycle.high : cycle.low;
      drawFunction(
          painter, plot, {0, shownNote().duration()},
          [&](Seconds time) { return crest * curve.valueAt(time); },
          withAlpha(colour.text,
                    alpha * (printing() || view().mode() != EditMode::Frequency ? kAlphaOfOutline : 0.3F)),
          1);
    }
  }
}

void WaveLane::paintSynthetic(QPainter& painter, float alpha) {
  const Colours colour = colours();
  const PlotMap plot = syntheticMap();
  paintWaveAndOutline(painter, plot, *waves_, cycleExtent_, alpha);
  if (WaveRenderer* right = waves_->beneath()) {
    paintWaveAndOutline(painter, halfOfMap(false), *right, otherExtent_, alpha);
  }
  if (view().mode() == EditMode::Frequency && showsPointLines()) {
    for (const Point& point : shownNote().frequency.points()) {
      drawVerticalLine(painter, map().area, plot.xOf(point.time), withAlpha(colour.text, 0.22F));
    }
  }
}

void WaveLane::paintLevelGuide(QPainter& painter) const {
  // As the timbre changes, the level that a point snaps to parts from the recording's crests.
  const double cycleLevel = cycleLevelOf(document().note());
  const bool aimsAtLevel =
      view().mode() == EditMode::Trace || (view().mode() == EditMode::Amplitude && view().snapping());
  if (loudness_.empty() || !aimsAtLevel || cycleLevel == 0 || !shownNote().overtones.empty() ||
      shownNote().lowerAmplitude) {
    return;
  }
  const auto level = [&](Seconds time) { return loudness_.valueAt(time) * cycleExtent_.high / cycleLevel; };
  drawFunction(painter, syntheticMap(), {0, shownNote().duration()}, level,
               withAlpha(colours().recording, colours().dark ? 0.55F : 0.3F), 3);
}

std::vector<CurveId> WaveLane::shownCurves() const {
  std::vector<CurveId> curves = curvesOf(shownNote());
  curves.push_back(CurveId::Cycle);
  return curves;
}

std::vector<CurveId> WaveLane::editedCurves() const {
  std::vector<CurveId> curves = curvesOf(shownNote());
  std::erase_if(curves, [this](CurveId id) {
    return (id == CurveId::Frequency) != (view().mode() == EditMode::Frequency);
  });
  return curves;
}

double WaveLane::crestOf(CurveId curve) const {
  return curve == CurveId::Amplitude ? cycleExtent_.high : cycleExtent_.low;
}

double WaveLane::yOfValue(CurveId curve, double value) const {
  if (curve == CurveId::Cycle) {
    return cycleStrip().area().center().y();
  }
  return syntheticMap().yOf(curve == CurveId::Frequency ? 0 : value * crestOf(curve));
}

std::optional<double> WaveLane::valueAtY(CurveId curve, double y) const {
  return curve == CurveId::Frequency || curve == CurveId::Cycle
             ? std::nullopt
             : std::optional(syntheticMap().valueAtY(y) / crestOf(curve));
}

Point WaveLane::snapped(const Note& moved, PointId id) const {
  const Recording& recording = *document().recording();
  Point point = pointOf(moved, id);
  if (id.curve == CurveId::Cycle) {
    return point;
  }
  if (id.curve != CurveId::Frequency) {
    // One curve serves both channels, so it aims at their level together.
    const double gain = gainOfRecording(*document().state().recording,
                                        withAmplitudeOf(document().note(), moved), id.curve, point.time);
    const double pixels = std::abs(yOfValue(id.curve, gain) - yOfValue(id.curve, point.value));
    // A pixel is much more in decibels. Silence stays within reach beside a quiet recording.
    point.value = pixels <= kSnapPixels / (view().decibels() ? 2 : 1) && point.value > 0 ? gain : point.value;
    return point;
  }
  // Zoomed out, many alignments are near. The best is the one that slips no cycle.
  const Seconds nearest = nearestAlignedTime(recording, moved, point.value, point.time);
  for (const Seconds target : {unslippedTime(recording, moved, id.index).value_or(nearest), nearest}) {
    if (std::abs(target - point.time) * map().xScale() <= kSnapPixels) {
      point.time = target;
      break;
    }
  }
  return point;
}

Note WaveLane::settled(const Note& moved, PointId id) const {
  return id.curve == CurveId::Frequency ? withoutSlipsBeside(moved, id.index, *document().recording())
                                        : moved;
}

bool WaveLane::isOnSyntheticWave(const Pointer& pointer) const {
  constexpr double kSlack = 8;
  const Seconds time = timeAt(pointer);
  const double y = pointer.position.y();
  return view().mode() == EditMode::Frequency && time >= 0 && time <= shownNote().duration() &&
         !pointer.modifiers.testFlag(Qt::ControlModifier) &&
         y >= yOfValue(CurveId::Amplitude, shownNote().amplitude.valueAt(time)) - kSlack &&
         y <= yOfValue(CurveId::LowerAmplitude, curveOf(shownNote(), CurveId::LowerAmplitude).valueAt(time)) +
                  kSlack;
}

Hint WaveLane::hintAt(const Pointer& pointer) {
  if (const auto hint = auditionedCurves().hintAt(pointer)) {
    return *hint;
  }
  if (const auto hint = hintOnFrame(pointer)) {
    return *hint;
  }
  if (isInCycleStrip(pointer)) {
    const auto id = handleAt(pointer.position);
    return id ? cycleStrip().hintOnPoint(id->index) : cycleStrip().hintAt(pointer);
  }
  if (view().mode() == EditMode::Trace) {
    return {snaps(pointer) ? tr("Drag along a stretch, and the level will follow the recording's. Alt: draw "
                                "it freely. A: drag points again.")
                           : tr("Draw the outline that you want. A: drag points again."),
            Qt::CrossCursor};
  }
  if (const auto id = handleAt(pointer.position)) {
    if (id->curve == CurveId::Frequency) {
      return {tr("Drag sideways to line up the waves here. Shift: finely. Alt: no snap. Del removes it."),
              Qt::SizeHorCursor};
    }
    return {tr("Drag to set the level here. Shift: finely. Alt: no snap. Del removes it."),
            Qt::SizeAllCursor};
  }
  if (pointer.position.x() < kLeftMargin) {
    return {tr("Turn the wheel here to zoom vertically.")};
  }
  if (isOnSyntheticWave(pointer)) {
    return {tr("Drag the synthetic wave onto the recording: it adds a frequency point. Wheel: zoom in to see "
               "the crests."),
            Qt::OpenHandCursor};
  }
  return {view().mode() == EditMode::Amplitude
              ? tr("Double-click to put an amplitude point here. T: trace a stretch. Drag to select. Wheel: "
                   "zoom.")
              : tr("Double-click to add a frequency point. Drag to select. Wheel: zoom.")};
}

Drag WaveLane::beginLeftDrag(const Pointer& pointer) {
  if (const auto drag = auditionedCurves().dragAt(pointer)) {
    return *drag;
  }
  if (const auto drag = dragOnFrame(pointer)) {
    return *drag;
  }
  if (isInCycleStrip(pointer)) {
    return dragInCycleStrip(pointer);
  }
  if (view().mode() == EditMode::Trace) {
    return dragStroke(pointer);
  }
  if (!handleAt(pointer.position) && isOnSyntheticWave(pointer)) {
    const Insertion added = withAnchoredPointAt(shownNote(), CurveId::Frequency, timeAt(pointer));
    return dragPoints(tr("Pull Wave"), added.note, added.point, {added.point}, pointer);
  }
  return PointLane::beginLeftDrag(pointer);
}

Drag WaveLane::beginRightDrag(const Pointer& pointer) {
  return isInCycleStrip(pointer) ? cycleStrip().dragNewPoint() : PointLane::beginRightDrag(pointer);
}

void WaveLane::doubleClick(const Pointer& pointer) {
  if (!isInCycleStrip(pointer)) {
    PointLane::doubleClick(pointer);
  } else if (!handleAt(pointer.position)) {
    cycles_->addPoint(timeAt(pointer));
  }
}

bool WaveLane::isInCycleStrip(const Pointer& pointer) const {
  const auto id = handleAt(pointer.position);
  return id ? id->curve == CurveId::Cycle : cycleStrip().area().contains(pointer.position);
}

Drag WaveLane::dragInCycleStrip(const Pointer& pressed) {
  const CycleStrip strip = cycleStrip();
  const auto id = handleAt(pressed.position);
  if (!id) {
    return strip.markTab().contains(pressed.position) ? strip.dragMark(pressed)
                                                      : PointLane::beginLeftDrag(pressed);
  }
  const PointIds& selection = document().selection();
  const bool alone =
      !pressed.modifiers.testFlag(Qt::ControlModifier) && (selection.size() < 2 || !selection.contains(*id));
  // Shift only slows the drag here: the wave must not change with the pace.
  const auto retakes = [this](const Pointer& moved) {
    return view().snapping() && !moved.modifiers.testFlag(Qt::AltModifier);
  };
  return alone && strip.followsRecording(id->index) ? strip.dragPoint(id->index, pressed, retakes)
                                                    : PointLane::beginLeftDrag(pressed);
}

Drag WaveLane::dragStroke(const Pointer& pressed) {
  // The stroke may run along either half of the lane. The side on which it begins counts as up.
  const bool upper = pressed.position.y() < halfOfMap(false).area.top();
  const PlotMap plot = halfOfMap(upper);
  const Extent cycle = showsBoth() && !upper ? otherExtent_ : cycleExtent_;
  const bool below = plot.valueAtY(pressed.position.y() - kGraspPixels) < 0;
  const CurveId curve = below && shownNote().lowerAmplitude ? CurveId::LowerAmplitude : CurveId::Amplitude;
  const double crest = below ? cycle.low : cycle.high;
  return stroke_.begin(
      pressed, {curve, shownNote().duration(), [plot, crest](double y) { return plot.valueAtY(y) / crest; },
                [this](const Pointer& moved) { return snaps(moved); }});
}

}  // namespace wavematch::ui
