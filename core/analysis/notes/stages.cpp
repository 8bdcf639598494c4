#include "core/analysis/notes/stages.h"

#include "core/model/outline.h"

namespace wavematch {
namespace {

constexpr double kShareBeforeTail = 2.0 / 3;
constexpr double kReleasesInTail = 2;

/// A sine as loud as the recording.
Note outlinedNoteOf(const Recording& recording) {
  Note outlined;
  outlined.sampleRate = recording.signal.sampleRate;
  outlined.frames = recording.signal.frames();
  outlined.cycle = {recording.pitch, {{1, 0}}};
  outlined.amplitude = loudnessOfChannels(recording);
  return outlined;
}

}  // namespace

Curve loudnessOf(const Recording& recording) {
  const HarmonicFrames& frames = recording.frames;
  std::vector<Point> levels(frames.size());
  for (Index i = 0; i < frames.size(); ++i) {
    levels[i] = {frames.times[i], std::sqrt(frames.powers[i])};
  }
  return Curve(std::move(levels));
}

Curve loudnessOfChannels(const Recording& recording) {
  std::vector<Point> levels = loudnessOf(recording).copyOfPoints();
  if (recording.right) {
    const std::vector<double> right = loudnessOf(*recording.right).sampled(recording.frames.times);
    for (std::size_t i = 0; i < levels.size(); ++i) {
      levels[i].value = std::sqrt((square(levels[i].value) + square(right[i])) / 2);
    }
  }
  return Curve(std::move(levels));
}

NoteStages stagesOf(const Note& note) {
  const Outline outline = outlineOf(note);
  const Seconds release = outline.releaseStart < note.duration()
                              ? outline.releaseStart
                              : std::lerp(outline.attackEnd, outline.audible.end, kShareBeforeTail);
  // Long silence after a note is no part of it, but a quiet tail is.
  const Seconds tail = std::lerp(release, outline.audible.end, kReleasesInTail);
  const Seconds end = note.duration() - tail < (tail - release) / 2 ? note.duration() : tail;
  return {{outline.audible.start, outline.attackEnd},
          {outline.attackEnd, release},
          {release, std::max(release, end)}};
}

NoteStages stagesOf(const Recording& recording) {
  return stagesOf(outlinedNoteOf(recording));
}

bool diesAway(const Recording& recording) {
  return diesAwayThrough(recording, {});
}

bool diesAwayThrough(const Recording& recording, TimeRange loop) {
  Note outlined = outlinedNoteOf(recording);
  outlined.sustain.loop = loop;
  return !isMuted(outlined) && outlineWithoutLoop(outlined).releaseStart >= outlined.duration();
}

}  // namespace wavematch
