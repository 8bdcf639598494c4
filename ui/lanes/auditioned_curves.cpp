#include "ui/lanes/auditioned_curves.h"

#include "ui/lanes/handles.h"

namespace wavematch::ui {
namespace {

constexpr double kCurveGripRadius = 5.5;

}  // namespace

std::vector<LegendEntry> AuditionedCurves::paint(QPainter& painter, const Colours& colours,
                                                 bool printing) const {
  std::vector<LegendEntry> legend;
  for (int method = 0; method < std::ssize(envelopeMethods()); ++method) {
    const bool heard = audition_->chosen() == method;
    const TracedCurve* curve = audition_->traced(method);
    if (curve != nullptr && (heard || audition_->staysDrawn(method))) {
      const QColor colour = colours.curve(method);
      const double width = heard ? 2.4 : 1.2;
      // What is dragged keeps up with the pointer, though its sound takes a moment.
      const std::optional<Formula>& byHand = audition_->byHand(method);
      drawDenseCurve(painter, map_, byHand && curve->formula ? sampled(*byHand) : curve->drawn.upper, 1,
                     colour, width);
      if (const auto& lower = curve->drawn.lower) {
        drawDenseCurve(painter, map_, *lower, -1, colour, audition_->usesLower() ? width : 1);
      }
      const QString title = QString::fromStdString(envelopeMethods()[method].title);
      legend.push_back({heard && !printing ? QObject::tr("%1 (heard)").arg(title) : title, colour});
    }
  }
  return legend;
}

Curve AuditionedCurves::sampled(const Formula& formula) const {
  std::vector<Point> points;
  for (int x = 0; x <= map_.area.width(); ++x) {
    if (const Seconds time = map_.valueAtX(map_.area.left() + x); time >= 0 && time <= duration_) {
      points.push_back({time, valueOf(formula, time)});
    }
  }
  return Curve(std::move(points));
}

std::vector<QPointF> AuditionedCurves::grips() const {
  std::vector<QPointF> places;
  if (const std::optional<Formula> shape = audition_->chosenFormula()) {
    for (const Point& grip : gripsOf(*shape, duration_)) {
      places.emplace_back(map_.xOf(grip.time),
                          std::max(map_.yOf(grip.value), map_.area.top() + kCurveGripRadius));
    }
  }
  // The ends of an empty stage stand side by side, and so do those that wait at the note's end.
  for (Index i = std::ssize(places) - 2; i >= 0; --i) {
    if (std::abs(places[i].y() - places[i + 1].y()) < 2 * kCurveGripRadius) {
      places[i].setX(std::min(places[i].x(), places[i + 1].x() - 2 * kCurveGripRadius));
    }
  }
  return places;
}

void AuditionedCurves::paintGrips(QPainter& painter, const Colours& colours) const {
  painter.save();
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(QPen(colours.curve(static_cast<int>(audition_->chosen().value_or(0))), 2.4));
  painter.setBrush(colours.background);
  for (const QPointF place : grips()) {
    painter.drawEllipse(place, kCurveGripRadius, kCurveGripRadius);
  }
  painter.restore();
}

std::optional<Index> AuditionedCurves::gripAt(QPointF position) const {
  const std::vector<QPointF> places = grips();
  const auto distance = [position](QPointF place) { return QLineF(position, place).length(); };
  const auto nearest = std::ranges::min_element(places, {}, distance);
  return nearest != places.end() && distance(*nearest) <= kGraspPixels
             ? std::optional(nearest - places.begin())
             : std::nullopt;
}

std::optional<Hint> AuditionedCurves::hintAt(const Pointer& pointer) const {
  const std::optional<Index> grip = gripAt(pointer.position);
  const std::optional<Formula> shape = audition_->chosenFormula();
  if (!grip || !shape) {
    return std::nullopt;
  }
  const std::vector<Hint> hints =
      std::holds_alternative<AdsrFormula>(*shape)
          ? std::vector<Hint>{{QObject::tr("Drag to set where the attack starts."), Qt::SizeHorCursor},
                              {QObject::tr("Drag to set the attack's length and the peak."),
                               Qt::SizeAllCursor},
                              {QObject::tr("Drag to set the decay's length and the sustain level."),
                               Qt::SizeAllCursor},
                              {QObject::tr("Drag to set where the release starts, and the sustain level."),
                               Qt::SizeAllCursor},
                              {QObject::tr("Drag to set the release's length."), Qt::SizeHorCursor}}
          : std::vector<Hint>{{QObject::tr("Drag to set how fast the note rises."), Qt::SizeAllCursor},
                              {QObject::tr("Drag to move the peak."), Qt::SizeAllCursor},
                              {QObject::tr("Drag to set how fast the note falls."), Qt::SizeAllCursor}};
  return hints.at(*grip);
}

std::optional<Drag> AuditionedCurves::dragAt(const Pointer& pressed) const {
  const std::optional<Index> grip = gripAt(pressed.position);
  const std::optional<Index> method = audition_->chosen();
  const std::optional<Formula> start = audition_->chosenFormula();
  if (!grip || !method || !start) {
    return std::nullopt;
  }
  const QPointF offset =
      QPointF(map_.xOf(gripsOf(*start, duration_).at(*grip).time), grips().at(*grip).y()) - pressed.position;
  return Drag{
      [*this, offset, grip = *grip, method = *method, start = *start](const Pointer& moved) {
        const QPointF place = moved.position + offset;
        const Point to{map_.valueAtX(place.x()), map_.valueAtY(std::max(place.y(), map_.area.top()))};
        audition_->setByHand(method, withGripMoved(start, grip, to, duration_));
      },
      [audition = audition_, before = audition_->byHand(*method)] { audition->rememberShaping(before); },
      [audition = audition_, method = *method, before = audition_->byHand(*method)] {
        if (audition->chosen() == method) {
          audition->setByHand(method, before);
        }
      }};
}

}  // namespace wavematch::ui
