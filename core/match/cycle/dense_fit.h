#pragma once

#include "core/match/curves/curve_fit.h"
#include "core/match/cycle/ridge.h"
#include "core/model/edits/edits.h"
#include "core/model/stereo.h"

namespace wavematch {

/// Gauss-Newton steps of one cycle and its curves toward the samples of a recording, which must outlive it.
class DenseFit {
 public:
  DenseFit(const Recording& recording, const Note& note, bool fitsCycle);

  /// The note under curves with as many points as the frames can tell apart.
  Note denseNote(Note note, const Ridge& ridge);

  /// Returns the note's squared error. It also takes the note's own infrasound as the recording's, which is
  /// unknown. Else the curves would bend to give what the filter has left of an attack.
  double restoreInfrasound(const Note& note);

  CurveTargets targetsFor(CurveId id, const Note& note) const;
  Note withBetterCycle(const Note& note) const;
  /// Undoes that least squares turns down the harmonics that drift.
  Note withHeardLevels(const Note& note) const;
  Sound restOf(const Note& note) const;

 private:
  /// The frames' times, with `edgeParts` in each of the first two frames from the onset, and in the last
  /// ones.
  std::vector<Seconds> knotsOf(Index edgeParts) const;
  void silenceBeforeOnset();
  Note alongRidge(Note note, const Ridge& ridge) const;
  /// `harmonics` counts from the strongest.
  CurveTargets alignmentByLowHarmonics(const Note& note, Index harmonics) const;

  const Recording* recording_;
  Sound wanted_;
  Seconds onset_;  ///< Only a glide is free to follow the filter's ringing before it.
  Seconds block_;
  bool fitsCycle_;
};

/// The note with cycles of that RMS.
Note withCyclesScaledTo(const Note& note, double level);

}  // namespace wavematch
