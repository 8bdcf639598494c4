#include "core/analysis/stages.h"

#include "core/model/outline.h"

namespace wavematch {
namespace {

constexpr double kShareBeforeTail = 2.0 / 3;

}  // namespace

Curve loudnessOf(const Recording& recording) {
  const HarmonicFrames& frames = recording.frames;
  std::vector<Point> levels(frames.size());
  for (Index i = 0; i < frames.size(); ++i) {
    levels[i] = {frames.times[i], std::sqrt(frames.powers[i])};
  }
  return Curve(std::move(levels));
}

NoteStages stagesOf(const Note& note) {
  const Outline outline = outlineOf(note);
  const Seconds release = outline.releaseStart < note.duration()
                              ? outline.releaseStart
                              : std::lerp(outline.attackEnd, outline.audible.end, kShareBeforeTail);
  // Long silence after a note is no part of it, but a tail as long again as the release is.
  const Seconds end =
      std::clamp(2 * outline.audible.end - release, release, std::max(release, note.duration()));
  return {{outline.audible.start, outline.attackEnd}, {outline.attackEnd, release}, {release, end}};
}

NoteStages stagesOf(const Recording& recording) {
  Note outlined;
  outlined.sampleRate = recording.signal.sampleRate;
  outlined.frames = recording.signal.frames();
  outlined.cycle = {recording.pitch, {{1, 0}}};
  outlined.amplitude = loudnessOf(recording);
  return stagesOf(outlined);
}

}  // namespace wavematch
