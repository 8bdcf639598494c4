#include "core/synth/note_change.h"

#include "core/model/cycle_course.h"
#include "core/model/layers.h"

namespace wavematch {
namespace {

TimeRange hull(TimeRange a, TimeRange b) {
  if (a.empty() || b.empty()) {
    return a.empty() ? b : a;
  }
  return {std::min(a.start, b.start), std::max(a.end, b.end)};
}

TimeRange carrierChange(const Note& before, const Note& after) {
  const auto sameOvertone = [](const Overtone& a, const Overtone& b) {
    return a.harmonic == b.harmonic && a.ratio == b.ratio;
  };
  if (before.cycle != after.cycle || before.noise != after.noise ||
      !std::ranges::equal(before.overtones, after.overtones, sameOvertone) ||
      !std::ranges::equal(before.resonances, after.resonances, {}, &Resonance::frequency,
                          &Resonance::frequency)) {
    return {0, after.duration()};
  }
  TimeRange range = hull(rangeOfChange(before.frequency, after.frequency),
                         rangeOfCycleChange(before.cyclePoints, after.cyclePoints));
  for (const PartialId partial : partialsOf(after)) {
    for (const CurveId id : {levelCurveOf(partial), phaseCurveOf(partial)}) {
      range = hull(range, rangeOfChange(curveOf(before, id), curveOf(after, id)));
    }
  }
  return range;
}

FrameSpan framesOf(TimeRange range, const Note& note) {
  if (range.empty()) {
    return {0, 0};
  }
  const auto clamped = [&](double frame) {
    return static_cast<Frames>(std::clamp<double>(frame, 0, note.frames));
  };
  return {clamped(range.start * note.sampleRate - 1), clamped(range.end * note.sampleRate + 2)};
}

}  // namespace

NoteChange changeBetween(const Note& before, const Note& after) {
  const TimeRange carrier = carrierChange(before, after);
  TimeRange sound = before.background == after.background ? carrier : TimeRange{0, after.duration()};
  for (const CurveId id : {CurveId::Amplitude, CurveId::LowerAmplitude}) {
    sound = hull(sound, rangeOfChange(curveOf(before, id), curveOf(after, id)));
  }
  return {framesOf(carrier, after), framesOf(sound, after)};
}

}  // namespace wavematch
