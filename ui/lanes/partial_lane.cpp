#include "ui/lanes/partial_lane.h"

#include "ui/widgets/drawing.h"

namespace wavematch::ui {
namespace {

constexpr int kProbes = 300;

}  // namespace

PartialLane::PartialLane(Document& document, ViewState& view, const LayerController& layers,
                         Messages& messages)
    : PointLane(document, view, tr("Overtones lane")),
      layers_(&layers),
      job_(messages.failureOf(tr("The recording's partial"))) {
  setMinimumHeight(44);
  connect(&view, &ViewState::optionsChanged, this, [this] { redraw(); });
  connect(&document, &Document::historyChanged, this, &PartialLane::trace);
  connect(&document, &Document::recordingChanged, this, &PartialLane::trace);
  connect(&layers, &LayerController::changed, this, [this] {
    if (partial() != traced_) {
      course_ = {};
      trace();
    }
  });
}

void PartialLane::showEvent(QShowEvent* event) {
  PointLane::showEvent(event);
  trace();
}

void PartialLane::trace() {
  job_.cancel();
  const auto id = traced_ = partial();
  if (!isVisible()) {
    return;
  }
  fitRanges();
  if (id && document().recording()) {
    job_.start([recording = document().recording(), shown = shownNote(),
                picked = *id](Progress&) { return partialCourse(recording->signal, shown, picked); },
               [this](PartialCourse course) {
                 course_ = std::move(course);
                 redraw();
               });
  } else {
    course_ = {};
  }
}

void PartialLane::fitRanges() {
  if (const auto id = partial()) {
    // By percentiles, since both run wild where the note is all but silent.
    std::vector<double> levels;
    std::vector<Cents> cents;
    for (int i = 0; i < kProbes; ++i) {
      const Seconds time = (i + 0.5) * shownNote().duration() / kProbes;
      levels.push_back(curveOf(shownNote(), levelCurveOf(*id)).valueAt(time));
      cents.push_back(detuningAt(shownNote(), *id, time));
    }
    std::ranges::sort(levels);
    std::ranges::sort(cents);
    topLevel_ = std::max({1.35 * levels[kProbes * 96 / 100], 0.6 * levels.back(), 1e-6});
    const Cents margin = std::max(6.0, cents[kProbes * 85 / 100] - cents[kProbes * 15 / 100]);
    detunings_ = {cents[kProbes * 15 / 100] - margin, cents[kProbes * 85 / 100] + margin};
  }
  redraw();
}

AxisRange PartialLane::yRange() const {
  return showsDetuning() ? detunings_ : AxisRange{-0.1 * topLevel_, topLevel_};
}

std::vector<CurveId> PartialLane::shownCurves() const {
  const auto id = partial();
  if (!id) {
    return {};
  }
  return {showsDetuning() ? phaseCurveOf(*id) : levelCurveOf(*id)};
}

double PartialLane::yOfValue(CurveId curve, double value) const {
  return isPhaseCurve(curve) ? map().area.bottom() - 8 : map().yOf(value);
}

std::optional<double> PartialLane::valueAtY(CurveId curve, double y) const {
  return isPhaseCurve(curve) ? std::nullopt : std::optional(map().valueAtY(y));
}

void PartialLane::paintBackdrop(QPainter& painter) {
  drawDenseCurve(painter, map(), showsDetuning() ? course_.detuning : course_.level, 1,
                 withAlpha(colours().recording, 0.8F), 1.2);
}

void PartialLane::paintLive(QPainter& painter) {
  const Colours colour = colours();
  const auto id = partial();
  if (!id) {
    drawLegend(painter, map().area,
               {{tr("Switch on Overtones in the Layers tab to see them here"), colour.faintText}}, colour);
    return;
  }
  const Curve& level = curveOf(shownNote(), levelCurveOf(*id));
  drawFunction(
      painter, map(), {0, shownNote().duration()},
      [&](Seconds time) {
        return showsDetuning() ? detuningAt(shownNote(), *id, time) : level.valueAt(time);
      },
      colour.synthetic);
  drawLegend(painter, map().area,
             {{showsDetuning() ? tr("Detuning (A: level)") : tr("Level (R: detuning)"), colour.faintText}},
             colour);
  paintHandles(painter);
}

Point PartialLane::snapped(const Note& moved, PointId id) const {
  Point point = pointOf(moved, id);
  if (!isPhaseCurve(id.curve) && !course_.level.empty() && point.value > 0) {
    const double recorded = course_.level.valueAt(point.time);
    point.value =
        std::abs(recorded - point.value) * map().yScale() <= kSnapPixels / 2 ? recorded : point.value;
  }
  return point;
}

Hint PartialLane::hintAt(const Pointer& pointer) {
  if (const auto hint = hintOnFrame(pointer)) {
    return *hint;
  }
  if (handleAt(pointer.position)) {
    return {tr("Drag this point of the partial. Shift: finely. Del removes it."),
            showsDetuning() ? Qt::SizeHorCursor : Qt::SizeAllCursor};
  }
  if (showsDetuning()) {
    return {tr("Drag up or down to retune this stretch of the partial. Double-click to add a point. "
               "Ctrl+drag selects."),
            Qt::SizeVerCursor};
  }
  return {tr("Double-click to add a point to the partial's level. Drag to select.")};
}

Drag PartialLane::beginLeftDrag(const Pointer& pointer) {
  if (const auto drag = dragOnFrame(pointer)) {
    return *drag;
  }
  const auto id = partial();
  if (!id || !showsDetuning() || handleAt(pointer.position) ||
      pointer.modifiers.testFlag(Qt::ControlModifier)) {
    return PointLane::beginLeftDrag(pointer);
  }
  const CurveId curve = phaseCurveOf(*id);
  const Insertion stretch = withStretchAt(shownNote(), timeAt(pointer), curve);
  if (stretch.point.index < 1) {
    return {};
  }
  const Curve& phase = curveOf(stretch.note, curve);
  const Radians turns = kTwoPi * frequencyOf(shownNote(), *id) *
                        (phase[stretch.point.index].time - phase[stretch.point.index - 1].time);
  const Cents present = detuningAt(shownNote(), *id, timeAt(pointer));
  return editDrag(document(), tr("Retune Partial"), [=, this](const Pointer& moved) {
    const Cents interval =
        stepWithin(detunings_, present, (pointer.position.y() - moved.position.y()) / map().yScale());
    document().preview(
        ShownChannel(withPhaseAdvanced(stretch.note, stretch.point, turns * (ratioOfCents(interval) - 1))));
  });
}

}  // namespace wavematch::ui
