#include "core/model/edits/anchoring.h"

#include "core/model/edits/easing.h"
#include "core/model/edits/group_edits.h"

namespace wavematch {
namespace {

constexpr Cycles kBesideMark = 4;  // A point so near is meant to move the wave at the mark.
constexpr Cycles kInStep = 0.05;
constexpr Seconds kClosedGap = 0.15;  // In a shorter one, making up part of a cycle would be heard.

/// The time of the nearest point beyond `end` on one side, −1 or 1, at which the wave is in step.
std::optional<Seconds> pinBeyond(Seconds end, int side, const Note& note, const Curve& fitted) {
  const Curve& curve = note.frequency;
  const auto isInside = [&](Index i) { return i >= 0 && i < curve.size(); };
  const auto leadAt = [&](Index i) {
    return curve[i].value - fitted.valueAt(curve[i].time, note.cycle.frequency);
  };
  for (Index i = curve.countUpTo(end) - (side < 0 ? 1 : 0); isInside(i); i += side) {
    // One point alone may be in step by chance.
    const bool holds = !isInside(i + side) || std::abs(leadAt(i + side) - leadAt(i)) < kInStep;
    const bool isMark = curve[i].time == note.cycle.sourceTime && std::abs(curve[i].time - end) >= kClosedGap;
    if ((holds && std::abs(wrapped(leadAt(i))) < kInStep) || isMark) {
      return curve[i].time;
    }
  }
  return std::nullopt;
}

/// Moves the wave from `pin` outward to where it was `before`, and spreads that over the time from `end`.
Note withPinRestored(const Note& note, const Note& before, Seconds end, Seconds pin) {
  const Cycles slip = wrapped(note.cyclesAt(pin) - before.cyclesAt(pin));
  const Curve curve = withValues(note.frequency, [&](const Point& point) {
    return point.value - slip * std::clamp((point.time - end) / (pin - end), 0.0, 1.0);
  });
  return rises(curve) ? withCurve(note, CurveId::Frequency, curve) : note;
}

}  // namespace

Note withMarkAnchored(const Note& note, TimeRange edited) {
  const std::optional<Seconds> mark = note.cycle.sourceTime;
  if (!mark || *mark > note.duration()) {
    return note;
  }
  const Seconds margin = kBesideMark / note.cycle.frequency;
  const Curve& curve = note.frequency;
  const bool carried = (*mark < edited.start - margin && curve.countUpTo(edited.start) == 0) ||
                       (*mark > edited.end + margin && curve.countUpTo(edited.end) == curve.size());
  return carried ? withPointAt(note, CurveId::Frequency, *mark).note : note;
}

Insertion withAnchoredPointAt(const Note& note, CurveId id, Seconds time) {
  return withPointAt(id == CurveId::Frequency ? withMarkAnchored(note, {time, time}) : note, id, time);
}

Note withPitchTakenFrom(const Curve& fitted, const Note& note, TimeRange times) {
  const Note anchored = withMarkAnchored(note, times);
  std::vector<std::pair<Seconds, Seconds>> endsAndPins;
  for (const auto& [end, side] : {std::pair(&times.start, -1), std::pair(&times.end, 1)}) {
    const std::optional<Seconds> pin = pinBeyond(*end, side, anchored, fitted);
    if (pin && std::abs(*pin - *end) < kClosedGap) {
      *end = *pin;
    } else if (pin) {
      endsAndPins.emplace_back(*end, *pin);
    }
  }
  const Hertz pitch = note.cycle.frequency;
  const Curve stretch = stretchOfCurve(fitted, times, pitch, 1 / pitch);
  Note traced = withPitchEased(withStretchReplaced(anchored, CurveId::Frequency, stretch).note, times);
  for (const auto& [end, pin] : endsAndPins) {
    traced = withPinRestored(traced, anchored, end, pin);
  }
  return traced;
}

}  // namespace wavematch
