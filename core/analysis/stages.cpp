#include "core/analysis/stages.h"

#include "core/model/outline.h"

namespace wavematch {
namespace {

constexpr double kShareBeforeTail = 2.0 / 3;

}  // namespace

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
  const PitchCourse& course = recording.course;
  std::vector<Point> levels(course.size());
  for (Index i = 0; i < course.size(); ++i) {
    levels[i] = {i * course.step, course.levels[i]};
  }
  Note outlined;
  outlined.sampleRate = recording.signal.sampleRate;
  outlined.frames = recording.signal.frames();
  outlined.cycle = {recording.pitch, {{1, 0}}};
  outlined.amplitude = Curve(std::move(levels));
  return stagesOf(outlined);
}

}  // namespace wavematch
