#include "ui/lanes/pitch_lane.h"

#include "core/analysis/guides.h"
#include "core/model/cycle_course.h"
#include "core/model/edits/easing.h"
#include "ui/lanes/pitch_axis.h"
#include "ui/widgets/drawing.h"

namespace wavematch::ui {
namespace {

constexpr Cents kNarrowestPitchRange = 4;
constexpr Cents kWidestPitchRange = 12000;
constexpr double kMostSpareRange = 2;  // Times the range that is needed.

}  // namespace

PitchLane::PitchLane(Document& document, ViewState& view, StrokeController& strokes)
    : Lane(document, view, tr("Pitch lane")), stroke_(*this, strokes) {
  setMinimumHeight(48);
  connect(&document, &Document::recordingChanged, this, &PitchLane::fitRange);
  connect(&document, &Document::keptChanged, this, [this] { redraw(Layer::Live); });
  connect(&document, &Document::historyChanged, this, &PitchLane::followEdit);
  connect(&document, &Document::noteChanged, this, [this, drawn = Curve()]() mutable {
    if (shownNote().cycle.frequency != reference_) {
      fitRange();
    }
    if (std::exchange(drawn, shownNote().frequency) != shownNote().frequency) {
      redraw(Layer::Live);
    }
  });
  // The bends of cycle points are slight, and would slow down a drag by a third.
  connect(&document, &Document::historyChanged, this, [this, drawn = CyclePoints()]() mutable {
    if (std::exchange(drawn, shownNote().cyclePoints) != shownNote().cyclePoints) {
      redraw(Layer::Live);
    }
  });
}

AxisRange PitchLane::loudPitches() const {
  const AxisRange own = loudPitchesOf(shownNote());
  const AxisRange recorded =
      document().recording() ? loudPitchesOf(document().recording()->course, reference_) : own;
  return {std::min(own.low, recorded.low), std::max(own.high, recorded.high)};
}

void PitchLane::fitRange() {
  reference_ = shownNote().cycle.frequency;
  range_ = pitchRangeRound(loudPitches());
  zoomed_ = false;
  redraw();
}

void PitchLane::followEdit() {
  if (zoomed_ || document().inGesture()) {
    return;
  }
  const AxisRange pitches = loudPitches();
  const AxisRange wanted = pitchRangeRound(pitches);
  // A pitch that was dragged to the edge needs room to be dragged further.
  const Cents room = (pitches.low - wanted.low) / 2;
  if (pitches.low - room < range_.low || pitches.high + room > range_.high ||
      range_.high - range_.low > kMostSpareRange * (wanted.high - wanted.low)) {
    fitRange();
  }
}

void PitchLane::zoomVertically(double factor, double pixelY) {
  const Cents span = range_.high - range_.low;
  const double share =
      std::clamp(span / factor, kNarrowestPitchRange, std::max(span, kWidestPitchRange)) / span;
  const Cents pivot = std::clamp(map().valueAtY(pixelY), range_.low, range_.high);
  range_ = {std::lerp(pivot, range_.low, share), std::lerp(pivot, range_.high, share)};
  zoomed_ = true;
  redraw();
}

AxisStyle PitchLane::yStyle() const {
  return {.unit = " ¢", .ticks = noteTicksOf(range_, reference_, height())};
}

void PitchLane::paintBackdrop(QPainter& painter) {
  if (const auto& recording = document().recording()) {
    const PitchCourse& course = recording->course;
    const double loudest = std::ranges::max(course.levels);
    const auto cents = [&](Seconds time) {
      const Index step = std::min<Index>(nearestWhole(time / course.step), course.size() - 1);
      return isHeard(course, step, loudest) ? centsBetween(reference_, course.pitchAt(time)) : NAN;
    };
    drawFunction(painter, map(), {0, shownNote().duration()}, cents, colours().recording);
  }
}

void PitchLane::paintLive(QPainter& painter) {
  const PlotMap plot = map();
  const Colours colour = colours();
  if (showsPointLines()) {
    for (const Point& point : shownNote().frequency.points()) {
      drawVerticalLine(painter, plot.area, plot.xOf(point.time), withAlpha(colour.text, 0.22F));
    }
  }
  // A pitch beyond the lane runs along its edge, so that it is never lost from sight.
  const double inset = 1.5 / plot.yScale();
  const Note played = document().playedNote();
  // Overtones sound in place of the cycle points.
  const CyclePoints bends = played.overtones.empty() ? shownNote().cyclePoints : CyclePoints();
  const auto cents = [&](Seconds time) {
    return std::max(
        range_.low + inset,
        std::min(centsBetween(reference_, std::max(played.pitchAt(time) + bendAt(bends, time), 1e-3)),
                 range_.high - inset));
  };
  drawFunction(painter, plot, {0, shownNote().duration()}, cents, colour.synthetic, 2);
  drawLegend(painter, plot.area, {{tr("Pitch"), colour.faintText}}, colour);
}

void PitchLane::paintOverlay(QPainter& painter) {
  Lane::paintOverlay(painter);
  stroke_.paint(painter);
}

Hint PitchLane::hintAt(const Pointer& pointer) {
  if (pointer.position.x() < kLeftMargin) {
    return {tr("Turn the wheel here to zoom the pitch. Double-click to see all of it.")};
  }
  if (view().mode() == EditMode::Trace) {
    return {snaps(pointer)
                ? tr("Drag along a stretch, and the pitch will follow the recording's. Alt: draw it freely.")
                : tr("Draw the pitch that you want."),
            Qt::CrossCursor};
  }
  return {tr("Drag up or down to retune this stretch. Double-click to split it with a frequency point. T: "
             "trace."),
          Qt::SizeVerCursor};
}

Drag PitchLane::beginLeftDrag(const Pointer& pointer) {
  if (pointer.position.x() < kLeftMargin && view().mode() != EditMode::Trace) {
    return {};
  }
  if (view().mode() == EditMode::Trace) {
    return stroke_.begin(pointer, {CurveId::Frequency, shownNote().duration(),
                                   [this](double y) { return reference_ * ratioOfCents(map().valueAtY(y)); },
                                   [this](const Pointer& moved) { return snaps(moved); }});
  }
  const Insertion stretch = withStretchAt(shownNote(), timeAt(pointer));
  const Index last = stretch.point.index;
  if (last < 1) {
    return {};
  }
  const Point end = stretch.note.frequency[last];
  const Cycles cycles = end.value - stretch.note.frequency[last - 1].value;
  const Cents present = centsBetween(reference_, cycles / (end.time - stretch.note.frequency[last - 1].time));
  return editDrag(document(), tr("Retune"), [=, this](const Pointer& moved) {
    const Cents interval =
        stepWithin(range_, present, (pointer.position.y() - moved.position.y()) / map().yScale());
    Cycles extra = cycles * (ratioOfCents(interval) - 1);
    if (snaps(moved)) {
      const Recording& recording = *document().recording();
      for (const Cycles target :
           {unslippedCycles(recording, stretch.note, last),
            nearestAlignedCycles(recording, stretch.note, end.value + extra, end.time)}) {
        const Cents away = centsBetween(cycles + extra, std::max(cycles + target - end.value, 1e-9));
        if (std::abs(away) * map().yScale() <= kSnapPixels) {
          extra = target - end.value;
          break;
        }
      }
    }
    document().preview(ShownChannel(withStretchRetunedEvenly(stretch.note, last, extra).note));
  });
}

void PitchLane::doubleClick(const Pointer& pointer) {
  pointer.position.x() < kLeftMargin ? fitRange() : addPoint(CurveId::Frequency, timeAt(pointer));
}

}  // namespace wavematch::ui
