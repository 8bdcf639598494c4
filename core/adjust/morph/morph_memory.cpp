#include "core/adjust/morph/morph_memory.h"

#include "core/adjust/morph/amount.h"

namespace wavematch {
namespace {

Curve amountInSeconds(const Curve& amount, Seconds duration) {
  std::vector<Point> points;
  for (const Point& point : amount.points()) {
    if (points.empty() || point.time * duration > points.back().time) {
      points.push_back({point.time * duration, point.value});
    }
  }
  return Curve(std::move(points));
}

}  // namespace

bool isActive(const Morphing& morph) {
  return morph.toward &&
         std::ranges::any_of(morph.amount.points(), [](const Point& point) { return point.value > 0; });
}

Note MorphMemory::morphed(const Note& note, const Adjustments& adjustments) {
  const Morphing& wanted = adjustments.morph;
  if (!isActive(wanted)) {
    return note;
  }
  const Adjustments settings{.duration = adjustments.duration,
                             .pitch = adjustments.pitch,
                             .morph = {.toward = wanted.toward, .traits = wanted.traits}};
  if (!ready_ || ready_->settings != settings || ready_->start != note) {
    const Note retimed = adjusted(note, settings);
    ready_ = Ready{
        note,   settings, retimed, NoteMorph(retimed, *wanted.toward, wanted.traits), Curve::constant(0),
        retimed};
  }
  const Region region = wanted.wholeNote ? Region(ready_->retimed, {})
                                         : Region(ready_->retimed, adjustments.range, adjustments.fades);
  const Curve amount = amountWithin(amountInSeconds(wanted.amount, ready_->retimed.duration()), region);
  if (amount != ready_->amount) {
    ready_->result = ready_->morph.at(amount);
    ready_->amount = amount;
  }
  return ready_->result;
}

Note adjusted(const Note& note, const Adjustments& adjustments, MorphMemory& memory) {
  Adjustments rest = adjustments;
  rest.morph = {};
  return adjusted(memory.morphed(note, adjustments), rest);
}

}  // namespace wavematch
