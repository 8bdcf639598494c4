#pragma once

#include "core/analysis/envelopes/catalogue.h"
#include "core/analysis/envelopes/contour.h"
#include "core/io/files.h"
#include "core/model/note.h"

/// Tracing attack-decay curves: to hear them on a note, to apply them, and to export them.
namespace wavematch {

struct TraceRequest {
  const EnvelopeMethod* method = nullptr;
  SettingValues values;
  Note note;
  std::shared_ptr<const Recording> recording;  ///< If null, the note itself stands in for it.
  std::shared_ptr<const Recording> borrowed;   ///< If given, the curve is traced from this instead.
  Reshaping reshaping;
  bool usesLower = false;
  /// If given, it stands in for the method's own fit, and has no lower curve. It is heard on that fit's
  /// scale, so a curve that is drawn lower is quieter.
  std::optional<Formula> byHand{};
  /// If `note` and `recording` are one channel of two, both channels: the level error is theirs together.
  std::optional<Note> wholeNote{};
  std::shared_ptr<const Recording> wholeRecording{};
};

/// What one method makes of the note.
struct TracedCurve {
  Contour drawn;  ///< On the recording's scale.
  Note heard;     ///< The note under it, at the recording's loudness.
  std::vector<Reading> readings;
  Decibels levelError = 0;           ///< NaN without a recording.
  std::optional<Formula> formula{};  ///< If `drawn` is just what a formula gives.
};

TracedCurve traceCurve(const TraceRequest& request);

/// The curve as "time,value" rows, whose times begin at `start`.
std::string csvOfTrace(const TraceRequest& request, Seconds step, Seconds start);
/// The same for an envelope's samples. No step is shorter than a sample.
std::string csvOfEnvelope(std::span<const float> envelope, int sampleRate, Seconds step, Seconds start = 0);

/// A recording or a project to borrow a curve from. Throws FileError.
Recording readLender(const Path& path);

Note withAmplitudeOf(Note taker, const Note& giver);

}  // namespace wavematch
