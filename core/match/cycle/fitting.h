#pragma once

#include "core/analysis/stereo_recording.h"
#include "core/match/auto_match.h"
#include "core/match/curves/curve_fit.h"
#include "core/model/stereo.h"

namespace wavematch {

/// A note being fitted, and the steps that automatic matching and polishing share. Points outside the
/// range are held by locking them for the while; `finish` unlocks them again.
class Fitting {
 public:
  Fitting(const Recording& recording, const Note& start, const MatchOptions& options);

  const Note& note() const { return note_; }
  const MatchParts& parts() const { return parts_; }
  bool choosesPoints() const { return options_.points == kPointsAsNeeded; }
  /// Whether the frequency curve must follow the recording's pitch before its waveform. The aim `Sound` says
  /// so.
  bool holdsPitch() const { return holdsPitch_; }
  void setHoldsPitch(bool holds) { holdsPitch_ = holds; }
  std::vector<CurveId> amplitudeCurves() const;
  /// The channel by which the waves are first lined up, as a mono recording and a mono note.
  const Recording& leadRecording() const { return recordedOn(*recording_, lead_); }
  Note leadNote() const { return channelOf(note_, lead_); }

  /// The leading channel's.
  void setCycle(Harmonics harmonics);
  /// Gives each harmonic, and each channel, the share of the sound that it typically has.
  void takeTypicalLevels();
  void setNote(Note note) { note_ = std::move(note); }
  void setPitch(Hertz pitch) { note_.cycle.frequency = pitch; }
  void setCurve(CurveId id, Curve curve) { note_ = withCurve(note_, id, std::move(curve)); }

  /// Pins the curves at the range's ends, so that new points inside leave the outside as it is.
  void anchorRange();
  CurveBudget budgetFor(CurveId id, double leastGain) const;
  /// The targets within the range.
  CurveTargets confined(CurveTargets targets) const;
  /// What the aim wants of a curve next, given all the rest.
  CurveTargets targetsFor(CurveId id) const;
  /// The gain under which a point is not worth spending on those targets.
  double leastGainFor(CurveId id) const;

  /// One round over all the parts. With `trade`, points may be exchanged for better ones.
  void improveAll(bool trade);
  /// Its first step, and for the aim `Sound` its last.
  void improveAmplitude(bool trade);
  void improveTone();

  /// Scales the cycle to a peak of 1 if the amplitude is free to follow, and gives the note.
  Note finish() const;

 private:
  CurveTargets targetsFor(CurveId id, const Note& note) const;
  void improveCycle();
  bool holdsAmplitude() const;

  const Recording* recording_;
  Note start_;
  MatchOptions options_;
  MatchParts parts_;
  Index mostPoints_;
  Side lead_;
  bool holdsPitch_;
  double energy_;
  Note note_;
};

}  // namespace wavematch
