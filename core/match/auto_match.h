#pragma once

#include "core/analysis/recording.h"
#include "core/dsp/progress.h"
#include "core/model/edits/edits.h"

/// Fitting a note's cycle and points to a recording. The note must have the recording's rate and
/// length. Locked points always stay as they are, and the same input always gives the same result.
namespace wavematch {

/// With one cycle the two conflict: least squares turns down each harmonic whose phase drifts.
enum class Aim : std::uint8_t {
  Sound,     ///< The recording's loudness and typical harmonic levels, aligned as well as that allows.
  Waveform,  ///< The highest `Measures::match`.
};

/// What is fitted; the rest of the note stays.
struct MatchParts {
  bool amplitude = true;
  bool frequency = true;
  bool cycle = true;

  bool operator==(const MatchParts&) const = default;
};

/// For `MatchOptions::points`: each curve gets the points that it needs, up to `mostPointsFor` its length.
inline constexpr Index kPointsAsNeeded = -1;

/// 32, and 20 for each second.
Index mostPointsFor(Seconds length);

/// How the points of a fitted amplitude curve are joined. The first three are those of `CurveShape`.
enum class AmplitudeShape : std::uint8_t {
  Linear,
  Smooth,
  Exponential,
  Any,             ///< Whichever needs fewest points.
  LinearOrSmooth,  ///< Whichever fits better. Older programs can read both.
};

struct MatchOptions {
  Aim aim = Aim::Sound;
  Index points = 32;  ///< At most, for the amplitude curves together and for the frequency curve.
  MatchParts parts{};
  /// If not empty, the curves change only here, and `points` counts only here. The cycle belongs to
  /// the whole note, so it is fitted to a range only when it is the only part.
  TimeRange range{};
  AmplitudeShape shape = AmplitudeShape::LinearOrSmooth;  ///< Within a range, a curve keeps its shape.
};

struct Match {
  Note note;
  /// About the best `Measures::match` of one cycle under any number of points, if that was found out.
  std::optional<Decibels> ceiling{};
};

/// Replaces the amplitude and frequency points and the cycle of `start`. Its cycle points stay.
Match autoMatch(const Recording& recording, const Note& start, const MatchOptions& options,
                Progress& progress);

/// From the recording alone.
Match autoMatch(const Recording& recording, const MatchOptions& options = {});

/// Improves the present points and cycle, and adds and removes none. Never worse for the aim.
Note polished(const Recording& recording, const Note& note, const MatchOptions& options, Progress& progress);

/// Adds the one point that helps most, if any helps, and moves no other.
std::optional<Insertion> withBestPoint(const Recording& recording, const Note& note,
                                       const MatchOptions& options, Progress& progress);

}  // namespace wavematch
