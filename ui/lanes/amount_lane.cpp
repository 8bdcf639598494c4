#include "ui/lanes/amount_lane.h"

#include <QKeyEvent>
#include <QPainter>
#include <map>
#include <numeric>

#include "ui/lanes/handles.h"
#include "ui/widgets/drawing.h"

namespace wavematch::ui {
namespace {

constexpr int kLinesOfAmountLane = 6;
constexpr double kMarginOfAmount = 0.17;
constexpr double kClosestShares = 1e-4;  // Of the note's length.
constexpr double kPixelsOfStrokeStep = 28;
constexpr double kStepOfAmountKey = 0.05;
constexpr double kStepOfShareKey = 0.01;

/// The point stays between its neighbours, and within the lane.
Curve withAmountPointAt(const Curve& amount, Index index, Point wanted) {
  std::vector<Point> points = amount.copyOfPoints();
  const double earliest =
      index > 0 ? std::min(points[index - 1].time + kClosestShares, points[index].time) : 0;
  const double latest =
      index + 1 < amount.size() ? std::max(points[index + 1].time - kClosestShares, points[index].time) : 1;
  points[index] = {std::clamp(wanted.time, earliest, latest), std::clamp(wanted.value, 0.0, 1.0)};
  return Curve(std::move(points));
}

/// The points take the place of those that lie between the first and the last of them.
Curve withAmountDrawn(const Curve& amount, const std::map<double, double>& drawn) {
  std::vector<Point> points = amount.copyOfPoints();
  std::erase_if(points, [&](const Point& point) {
    return point.time > drawn.begin()->first - kClosestShares &&
           point.time < drawn.rbegin()->first + kClosestShares;
  });
  for (const auto& [share, value] : drawn) {
    points.push_back({share, value});
  }
  std::ranges::sort(points, {}, &Point::time);
  return points.size() > 1 ? Curve(std::move(points)) : amount;
}

bool isKeyOfAmountLane(const QKeyEvent& event) {
  constexpr std::array kKeys{Qt::Key_Left,   Qt::Key_Right,     Qt::Key_Up,    Qt::Key_Down,
                             Qt::Key_Delete, Qt::Key_Backspace, Qt::Key_Insert};
  return !event.modifiers().testAnyFlags(Qt::ControlModifier | Qt::AltModifier) &&
         std::ranges::count(kKeys, event.key()) > 0;
}

}  // namespace

AmountLane::AmountLane(Document& document, ViewState& view, MorphController& morphing)
    : Lane(document, view, tr("Morph amount lane"), 3), morphing_(&morphing) {
  setFixedHeight(kLinesOfAmountLane * fontMetrics().height());
  setFocusPolicy(Qt::StrongFocus);
  hide();
  connect(&morphing, &MorphController::changed, this, [this] {
    if (!morphing_->isDrawn()) {
      endDrag(false);
    }
    setVisible(morphing_->isDrawn());
    select(selected_);
  });
}

AxisRange AmountLane::yRange() const {
  return {-kMarginOfAmount, 1 + kMarginOfAmount};
}

AxisStyle AmountLane::yStyle() const {
  return {.ticks = {{0, tr("0%")}, {0.5, tr("50%")}, {1, tr("100%")}}};
}

QString AmountLane::title() const {
  return tr("Morph toward %1").arg(morphing_->name());
}

QPointF AmountLane::placeOf(const Point& point) const {
  return map().pointOf(point.time * view().duration(), point.value);
}

Point AmountLane::pointUnder(const Pointer& pointer) const {
  return {std::clamp(timeAt(pointer) / view().duration(), 0.0, 1.0),
          std::clamp(map().valueAtY(pointer.position.y()), 0.0, 1.0)};
}

std::optional<Index> AmountLane::handleAt(const Pointer& pointer) const {
  const auto distanceOf = [&](const Point& point) {
    return QLineF(placeOf(point), pointer.position).length();
  };
  const auto points = amount().points();
  const auto nearest = std::ranges::min_element(points, {}, distanceOf);
  return distanceOf(*nearest) <= kGraspPixels ? std::optional(nearest - points.begin()) : std::nullopt;
}

void AmountLane::paintLive(QPainter& painter) {
  const Colours colour = colours();
  const PlotMap plot = map();
  if (!printing()) {
    drawLegend(painter, plot.area, {{title(), colour.faintText}}, colour,
               amount().valueAt(0) > amount().valueAt(1) ? Qt::AlignRight : Qt::AlignLeft);
  }
  drawFunction(
      painter, plot, {0, view().duration()},
      [this](Seconds time) { return amount().valueAt(time / view().duration()); }, colour.synthetic, 2);
  if (showsMarks()) {
    std::vector<Handle> handles(amount().size());
    for (Index i = 0; i < amount().size(); ++i) {
      handles[i] = {{CurveId::Amplitude, i}, placeOf(amount()[i]), true, hasFocus() && i == selected_};
    }
    drawHandles(painter, handles, colour);
  }
}

Hint AmountLane::hintAt(const Pointer& pointer) {
  if (const std::optional<Index> index = handleAt(pointer)) {
    const Point& point = amount()[*index];
    const QString text = amount().size() > 2
                             ? tr("%L1% at %L2 s. Drag to move it, or double-click to remove it.")
                             : tr("%L1% at %L2 s. Drag to move it.");
    return {text.arg(nearestWhole(100 * point.value)).arg(point.time * view().duration(), 0, 'f', 2),
            Qt::SizeAllCursor};
  }
  return {tr("Drag to draw how far the note has turned into the second sound. Double-click to add a point."),
          Qt::CrossCursor};
}

Drag AmountLane::dragOf(std::function<Curve(const Pointer&)> curveFor) {
  return {[this, curveFor = std::move(curveFor)](const Pointer& moved) {
            morphing_->setAmount(curveFor(moved), true);
          },
          [this] { morphing_->setAmount(amount(), false); },
          [this, before = amount()] { morphing_->setAmount(before, false); }};
}

Drag AmountLane::beginLeftDrag(const Pointer& pointer) {
  if (const std::optional<Index> index = handleAt(pointer)) {
    select(*index);
    return dragOf([this, before = amount(), grasped = *index](const Pointer& moved) {
      return withAmountPointAt(before, grasped, pointUnder(moved));
    });
  }
  const double step = kPixelsOfStrokeStep / map().xScale() / view().duration();
  return dragOf([this, step, before = amount(), last = pointUnder(pointer),
                 laid = std::map<double, double>()](const Pointer& moved) mutable {
    const Point here = pointUnder(moved);
    laid[last.time] = last.value;
    // Going back over a stretch draws it anew.
    std::erase_if(laid, [&](const auto& point) {
      return point.first != last.time && (point.first - last.time) * (here.time - point.first) >= 0;
    });
    std::map<double, double> drawn = laid;
    drawn[std::abs(here.time - last.time) < kClosestShares ? last.time : here.time] = here.value;
    last = std::abs(here.time - last.time) >= step ? here : last;
    return withAmountDrawn(before, drawn);
  });
}

void AmountLane::select(Index index) {
  selected_ = std::clamp<Index>(index, 0, amount().size() - 1);
  redraw(Layer::Live);
}

void AmountLane::addAmountPoint(Point point) {
  morphing_->setAmount(withAmountDrawn(amount(), {{point.time, point.value}}), false);
  select(amount().countUpTo(point.time) - 1);
}

void AmountLane::removeAmountPoint(Index index) {
  if (std::vector<Point> points = amount().copyOfPoints(); points.size() > 2) {
    points.erase(points.begin() + index);
    morphing_->setAmount(Curve(std::move(points)), false);
  }
}

void AmountLane::click(const Pointer& pointer) {
  select(handleAt(pointer).value_or(selected_));
}

void AmountLane::doubleClick(const Pointer& pointer) {
  if (const std::optional<Index> index = handleAt(pointer)) {
    removeAmountPoint(*index);
  } else {
    addAmountPoint(pointUnder(pointer));
  }
}

bool AmountLane::event(QEvent* event) {
  // The menus have the same keys for the note's own points.
  if (event->type() == QEvent::ShortcutOverride && isKeyOfAmountLane(dynamic_cast<QKeyEvent&>(*event))) {
    event->accept();
    return true;
  }
  if (event->type() == QEvent::FocusIn || event->type() == QEvent::FocusOut) {
    redraw(Layer::Live);
  }
  return Lane::event(event);
}

bool AmountLane::focusNextPrevChild(bool next) {
  const Index before = selected_;
  select(selected_ + (next ? 1 : -1));
  return selected_ != before || Lane::focusNextPrevChild(next);
}

void AmountLane::keyPressEvent(QKeyEvent* event) {
  if (!isKeyOfAmountLane(*event) || isDragging()) {
    Lane::keyPressEvent(event);
    return;
  }
  const Point point = amount()[selected_];
  const auto sign = [key = event->key()](Qt::Key less, Qt::Key more) {
    return static_cast<int>(key == more) - static_cast<int>(key == less);
  };
  if (event->key() == Qt::Key_Insert) {
    const double share =
        std::midpoint(point.time, selected_ + 1 < amount().size() ? amount()[selected_ + 1].time : 1.0);
    addAmountPoint({share, amount().valueAt(share)});
  } else if (event->key() == Qt::Key_Delete || event->key() == Qt::Key_Backspace) {
    removeAmountPoint(selected_);
  } else {
    const Point moved{point.time + kStepOfShareKey * sign(Qt::Key_Left, Qt::Key_Right),
                      point.value + kStepOfAmountKey * sign(Qt::Key_Down, Qt::Key_Up)};
    morphing_->setAmount(withAmountPointAt(amount(), selected_, moved), false);
  }
}

}  // namespace wavematch::ui
