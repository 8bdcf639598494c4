#include <wavematch/match.h>

#include "core/match/advice.h"
#include "core/public/checks.h"
#include "core/workflow/matching.h"
#include "core/workflow/opening.h"

namespace wavematch {

FileMatch matchFile(const Path& path, const MatchChoices& choices) {
  requireArgument(choices.points.value_or(1) >= 1, "a curve needs at least one point");
  requireArgument(choices.pitch.value_or(1) > 0, "the pitch must be above 0");
  requireArgument(choices.cyclePoints >= 1 && choices.cyclePoints <= kMostCyclePoints,
                  "a note can have 1 to 1024 cycles");
  requireChannel(choices.channel);
  const TimeRange times = choices.times.value_or(TimeRange{0, 1});
  requireArgument(times.start >= 0 && times.start < times.end && times.end <= kLongestSound,
                  "the times must lie from 0 to 30 minutes, and end after they start");
  Progress unwatched;
  Progress& progress = choices.progress != nullptr ? *choices.progress : unwatched;
  const Opened opened = openRecording(
      path, {.channel = choices.channel, .times = choices.times, .pitch = choices.pitch, .keepsTake = false},
      progress);
  const Recording& recording = *opened.open.recording;
  if (isSilent(recording)) {
    throw FileError(path, "the recording is silent");
  }
  const Matched matched =
      matchNote(recording, opened.open.note,
                {.options = {.points = choices.points.value_or(kPointsAsNeeded), .shape = choices.shape},
                 .layers = choices.layers,
                 .cyclePoints = choices.cyclePoints},
                progress);
  FileMatch match{{matched.note, opened.open.link}, recordedSoundOf(recording), opened.warnings};
  if (opened.loudest) {
    match.warnings.push_back(path.string() + ": it holds several notes, and the loudest was taken");
  }
  for (const std::string& remark : {matched.advice, matched.tooFewPoints}) {
    if (!remark.empty()) {
      match.warnings.push_back(path.string() + ": " + remark);
    }
  }
  return match;
}

}  // namespace wavematch
