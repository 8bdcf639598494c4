#include "core/workflow/adjusting.h"

namespace wavematch {

std::optional<RecordingLink> linkAfterChange(std::optional<RecordingLink> link, const Note& before,
                                             const Note& note) {
  if (link && note.frames != before.frames) {
    const Frames recorded = link->frames.value_or(before.frames);
    link->frames = recorded == note.frames ? std::nullopt : std::optional(recorded);
  }
  return link;
}

bool leavesRecording(const Note& note, const Adjustments& adjustments) {
  return (adjustments.pitch && *adjustments.pitch != note.cycle.frequency) ||
         (adjustments.duration && std::llround(*adjustments.duration * note.sampleRate) != note.frames);
}

Note withTraitFrom(const Note& note, const Path& giver, Trait trait, TimeRange range, Fades fades) {
  if (std::error_code missing; std::filesystem::exists(giver, missing) && !isProjectFile(giver)) {
    throw FileError(giver, "it is not a project; match it first");
  }
  const Note given = loadProject(giver).note;
  if (given.frames == 0 || isMuted(given)) {
    throw FileError(giver, "its note is silent");
  }
  if (trait == Trait::Vibrato && !characterOf(given).vibratoRate) {
    throw FileError(giver, "its note has no vibrato");
  }
  return withTraitOf(note, given, trait, range, fades);
}

}  // namespace wavematch
