#pragma once

#include "core/analysis/stereo_recording.h"
#include "core/dsp/parallel.h"
#include "core/match/curves/curve_targets.h"
#include "core/model/stereo.h"

/// One step of a fit, over all the channels of a note.
namespace wavematch {

/// The targets whose error is the sum of each channel's. `targetsOf(side, channel)` gives as many for each.
template <typename TargetsOf>
CurveTargets overSides(const Note& note, TargetsOf targetsOf) {
  std::vector<CurveTargets> each(sidesOf(note).size());
  forEachInParallel(std::ssize(each), [&](Index i) {
    each[i] = targetsOf(sidesOf(note)[i], channelOf(note, sidesOf(note)[i]));
  });
  CurveTargets& sum = each.front();
  for (Index i = 0; each.size() > 1 && i < sum.size(); ++i) {
    const CurveTargets& more = each.back();
    sum.weights[i] += more.weights[i];
    const double share = sum.weights[i] > 0 ? more.weights[i] / sum.weights[i] : 0;
    sum.times[i] = std::lerp(sum.times[i], more.times[i], share);
    sum.values[i] = std::lerp(sum.values[i], more.values[i], share);
  }
  return std::move(sum);
}

/// The same with `targetsOf(signal, channel)`.
template <typename TargetsOf>
CurveTargets overChannels(const Recording& recording, const Note& note, TargetsOf targetsOf) {
  return overSides(note, [&](Side side, const Note& channel) {
    return targetsOf(recordedOn(recording, side).signal, channel);
  });
}

/// The note with `cycleOf(side, channel)` as each channel's cycle.
template <typename CycleOf>
Note withCyclesOfSides(Note note, CycleOf cycleOf) {
  std::vector<Harmonics> cycles(sidesOf(note).size());
  forEachInParallel(std::ssize(cycles), [&](Index i) {
    cycles[i] = cycleOf(sidesOf(note)[i], channelOf(note, sidesOf(note)[i]));
  });
  if (note.right) {
    note.right->harmonics = std::move(cycles.back());
  }
  note.cycle.harmonics = std::move(cycles.front());
  return note;
}

/// The same with `cycleOf(recording, channel)`.
template <typename CycleOf>
Note withCycles(const Recording& recording, Note note, CycleOf cycleOf) {
  return withCyclesOfSides(std::move(note), [&](Side side, const Note& channel) {
    return cycleOf(recordedOn(recording, side), channel);
  });
}

}  // namespace wavematch
