#include "core/workflow/adjusting.h"

#include "core/model/background.h"
#include "core/model/stereo.h"
#include "core/workflow/matching.h"
#include "core/workflow/opening.h"

namespace wavematch {
namespace {

Note matchedSecondSound(const Path& path, bool stereo, Progress& progress) {
  const OpeningOptions options{
      .channel = stereo ? kBothChannels : Channel(), .keepsTake = false, .monoIfAlike = true};
  const OpenNote open = openRecording(path, options, progress).open;
  if (isSilent(*open.recording)) {
    throw FileError(path, "it is silent");
  }
  return matchNote(*open.recording, open.note,
                   {.options = {.points = kPointsAsNeeded}, .layers = Layers::Full}, progress)
      .note;
}

Note audibleNoteOf(const Path& path, Note note) {
  if (note.frames == 0 || isMuted(note)) {
    throw FileError(path, "its note is silent");
  }
  return withoutBackground(std::move(note));
}

}  // namespace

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

Note secondSoundFrom(const Path& path, const Note& note, Progress& progress) {
  return audibleNoteOf(path, isProjectFile(path) ? loadProject(path).note
                                                 : matchedSecondSound(path, isStereo(note), progress));
}

Note withTraitFrom(const Note& note, const Path& giver, Trait trait, TimeRange range, Fades fades) {
  if (std::error_code missing; std::filesystem::exists(giver, missing) && !isProjectFile(giver)) {
    throw FileError(giver, "it is not a project; match it first");
  }
  const Note given = audibleNoteOf(giver, loadProject(giver).note);
  if (trait == Trait::Vibrato && !characterOf(given).vibratoRate) {
    throw FileError(giver, "its note has no vibrato");
  }
  return withTraitOf(note, given, trait, range, fades);
}

}  // namespace wavematch
