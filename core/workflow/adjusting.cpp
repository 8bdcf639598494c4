#include "core/workflow/adjusting.h"

#include "core/model/background.h"
#include "core/model/stereo.h"
#include "core/system/disk.h"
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

Curve amountInShares(const Curve& amount, Seconds duration) {
  std::vector<Point> points;
  for (const Point& point : amount.points()) {
    if (const double share = point.time / std::max(duration, kDurationLimits.low);
        points.empty() || share > points.back().time) {
      points.push_back({share, point.value});
    }
  }
  return Curve(std::move(points));
}

Note giverFrom(const Path& path, Trait trait) {
  if (isPresent(path) && !isProjectFile(path)) {
    throw FileError(path, "it is not a project; match it first");
  }
  Note giver = audibleNoteOf(path, loadProject(path).note);
  if (trait == Trait::Vibrato && !characterOf(giver).vibratoRate) {
    throw FileError(path, "its note has no vibrato");
  }
  return giver;
}

Note withTraitsOf(Note note, const std::map<Trait, std::shared_ptr<const Note>>& givers,
                  const Adjustments& later) {
  // A range and its fades are in the time of the result.
  if (!givers.empty() && (!later.range.empty() || later.fades != Fades())) {
    note = adjusted(std::move(note), {.duration = later.duration});
  }
  for (const Trait trait : {Trait::AttackAndDecay, Trait::Timbre, Trait::Vibrato}) {
    if (const auto giver = givers.find(trait); giver != givers.end()) {
      note = withTraitOf(note, *giver->second, trait, later.range, later.fades);
    }
  }
  return note;
}

}  // namespace wavematch
