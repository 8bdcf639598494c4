#include "ui/lanes/cycle_strip.h"

#include <QPainter>

#include "core/match/cycle/starting_note.h"
#include "core/match/cycle_points/taken_cycle.h"
#include "ui/widgets/drawing.h"

namespace wavematch::ui {
namespace {

constexpr double kLeastGapPixels = 10;  // Both handles then stay in sight.

/// Points that are already closer than `gap` can still part.
Seconds stepShortOfNeighbours(const CyclePoints& points, Index index, Seconds step, Seconds gap) {
  const Seconds time = points[index].time;
  if (step < 0 && index > 0) {
    return std::max(step, std::min(0.0, points[index - 1].time + gap - time));
  }
  return index + 1 < points.size() ? std::min(step, std::max(0.0, points[index + 1].time - gap - time))
                                   : step;
}

}  // namespace

CycleStrip::CycleStrip(Document& document, CycleController& cycles, const PlotMap& lane,
                       const QFontMetrics& metrics)
    : document_(&document),
      cycles_(&cycles),
      lane_(lane),
      area_(lane.area.adjusted(0, lane.area.height() - metrics.height(), 0, 0)),
      labelWidth_(metrics.horizontalAdvance(QObject::tr("Cycle")) + 8) {}

QRectF CycleStrip::markTab() const {
  const Note& note = document_->note();
  const auto source = note.cycle.sourceTime;
  if (!source || !note.cyclePoints.empty() || !document_->recording() || *source < lane_.x.low ||
      *source > lane_.x.high) {
    return {};
  }
  const double left =
      std::max(area_.left(), std::min(lane_.xOf(*source) - labelWidth_ / 2.0, area_.right() - labelWidth_));
  return {left, area_.top(), static_cast<double>(labelWidth_), area_.height()};
}

void CycleStrip::paint(QPainter& painter, const Colours& colours) const {
  const Note& note = document_->note();
  painter.fillRect(area_, withAlpha(colours.mark, 0.13F));
  const auto paintPeriod = [&](Seconds time, float alpha) {
    const double width = std::max(1.0, lane_.xScale() / std::max(1.0, note.pitchAt(time)));
    const QRectF band(lane_.xOf(time) - width / 2, lane_.area.top(), width, lane_.area.height());
    painter.fillRect(band.intersected(lane_.area).toRect(),
                     withAlpha(colours.mark, width < 3 ? alpha : 0.16F));
  };
  for (Index i = 0; i < note.cyclePoints.size(); ++i) {
    paintPeriod(note.cyclePoints[i].time,
                document_->selection().contains({CurveId::Cycle, i}) ? 0.8F : 0.25F);
  }
  const QRectF tab = markTab();
  if (!tab.isNull()) {
    paintPeriod(note.cycle.sourceTime.value_or(0), 0.7F);
    painter.fillRect(tab, colours.mark);
    painter.setPen(colours.background);
    painter.drawText(tab, Qt::AlignCenter, QObject::tr("Cycle"));
  }
}

void CycleStrip::paintInvitation(QPainter& painter, const Colours& colours) const {
  if (document_->note().cyclePoints.empty()) {
    const QRectF tab = markTab();
    const bool atLeft = tab.isNull() || tab.center().x() > area_.center().x();
    const QRectF room = atLeft
                            ? QRectF(area_.topLeft(), tab.isNull() ? area_.bottomRight() : tab.bottomLeft())
                            : QRectF(tab.topRight(), area_.bottomRight());
    const QString text = QObject::tr("Double-click here to add a cycle");
    if (painter.fontMetrics().horizontalAdvance(text) + area_.height() < room.width()) {
      painter.setPen(colours.mark);
      painter.drawText(room.adjusted(6, 0, -6, 0),
                       Qt::AlignVCenter | (atLeft ? Qt::AlignLeft : Qt::AlignRight), text);
    }
  }
}

Hint CycleStrip::hintAt(const Pointer& pointer) const {
  if (markTab().contains(pointer.position)) {
    return {QObject::tr("Drag to take another period of the recording as the cycle."), Qt::SizeHorCursor};
  }
  return {document_->recording()
              ? QObject::tr("Double-click to add a cycle point: the wave takes the recording's shape here.")
              : QObject::tr("Double-click to add a cycle point, and shape its wave in the Cycle tab.")};
}

bool CycleStrip::followsRecording(Index index) const {
  const CyclePoint& point = document_->shown().mono.cyclePoints[index];
  return point.recorded && !point.locked && document_->recording();
}

Hint CycleStrip::hintOnPoint(Index index) const {
  return {
      followsRecording(index)
          ? QObject::tr("Drag to take the cycle from another time. Alt: carry this wave along. Click: edit "
                        "it in the Cycle tab. Del removes it.")
          : QObject::tr("Drag to move this wave in time. Click: edit it in the Cycle tab. Del removes it."),
      Qt::SizeHorCursor};
}

Drag CycleStrip::dragMark(const Pointer& pressed) const {
  const Seconds offset =
      document_->note().cycle.sourceTime.value_or(0) - lane_.valueAtX(pressed.position.x());
  return editDrag(*document_, QObject::tr("Take Another Cycle"),
                  [*this, offset, start = document_->state()](const Pointer& pointer) {
                    document_->preview(withCycleFrom(start.note, *start.recording,
                                                     lane_.valueAtX(pointer.position.x()) + offset));
                  });
}

Drag CycleStrip::dragPoint(Index index, const Pointer& pressed,
                           std::function<bool(const Pointer&)> snaps) const {
  const PointIds chosen{{CurveId::Cycle, index}};
  document_->select(chosen);
  return editDrag(
      *document_, QObject::tr("Move Cycle Point"),
      [*this, index, chosen, pressed, snaps = std::move(snaps),
       start = document_->state()](const Pointer& pointer) {
        const Seconds step = stepShortOfNeighbours(
            start.note.cyclePoints, index, (pointer.position.x() - pressed.position.x()) / lane_.xScale(),
            kLeastGapPixels / lane_.xScale());
        document_->preview(snaps(pointer) ? withCycleRetakenAt(start.note, *start.recording, index,
                                                               start.note.cyclePoints[index].time + step)
                                          : withPointsMoved(start.note, chosen, step, 0));
      });
}

Drag CycleStrip::dragNewPoint() const {
  Drag drag = editDrag(*document_, QObject::tr("Add Cycle Point"),
                       [*this, start = document_->state()](const Pointer& pointer) {
                         const Insertion added =
                             withRecordedCycleAt(start, lane_.valueAtX(pointer.position.x()));
                         document_->preview(added.note, PointIds{added.point});
                       });
  drag.finish = [*this, finish = drag.finish] {
    finish();
    if (const auto index = selectedCyclePoint(*document_)) {
      cycles_->remarkOnPoint(document_->note().cyclePoints[*index].time);
    }
  };
  return drag;
}

}  // namespace wavematch::ui
