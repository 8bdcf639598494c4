#include "core/workflow/correcting_pitch.h"

#include "core/analysis/pitch/harmonic_frames.h"
#include "core/analysis/stereo_recording.h"
#include "core/dsp/cancellation.h"
#include "core/match/cycle/starting_note.h"
#include "core/model/edits/pitch_correction.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

// As a share of the cycle's RMS. Following the recording anew moves a level by less.
constexpr double kLeastEditOfLevel = 0.03;

/// Whether the cycle is still the period that was taken from the recording, or has been drawn on since.
bool isAsRecorded(const Cycle& cycle, const Recording& recording) {
  if (!cycle.sourceTime) {
    return false;
  }
  const Seconds time = *cycle.sourceTime;
  Harmonics recorded = cycleAround(recording.signal, time, recording.course.pitchAt(time));
  const double rms = rmsOf(cycle.harmonics);
  if (rmsOf(recorded) == 0) {
    return false;
  }
  recorded = scaled(recorded, rms / rmsOf(recorded));
  recorded.resize(cycle.harmonics.size());
  return std::ranges::equal(cycle.harmonics, recorded, [&](const Harmonic& a, const Harmonic& b) {
    return std::abs(a.level - b.level) <= kLeastEditOfLevel * rms;
  });
}

std::shared_ptr<const Recording> followedAt(const OpenNote& open, Hertz pitch) {
  return open.recording ? std::make_shared<const Recording>(reanalysed(*open.recording, pitch)) : nullptr;
}

OpenNote withPitchAndRecording(OpenNote open, Hertz pitch, std::shared_ptr<const Recording> followed) {
  Note& note = open.note;
  note.pitched = true;
  note.namedKey.reset();
  if (open.recording) {
    const bool retaken =
        note.overtones.empty() && note.cyclePoints.empty() &&
        std::ranges::all_of(sidesOf(note), [&](Side side) {
          return isAsRecorded(channelOf(note, side).cycle, recordedOn(*open.recording, side));
        });
    open.recording = std::move(followed);
    // Frequency points were lined up with the recording, so they are only ever counted anew.
    const double ratio = note.frequency.empty() ? pitch / note.cycle.frequency
                                                : periodRatioOf(note.cycle.frequency, pitch).value();
    if (ratio != 1 && retaken) {
      note = withPitchOf(note, *open.recording, ratio);
    }
  }
  note = withPitchRedefined(note, pitch);
  return open;
}

}  // namespace

OpenNote withPitchCorrected(OpenNote open, Hertz pitch, Progress& progress) {
  const CancellationScope scope(&progress);
  std::shared_ptr<const Recording> followed = followedAt(open, pitch);
  return withPitchAndRecording(std::move(open), pitch, std::move(followed));
}

OpenNote withKeyCorrected(OpenNote open, Hertz pitchOfKey, Progress& progress) {
  const CancellationScope scope(&progress);
  std::shared_ptr<const Recording> followed = followedAt(open, pitchOfKey);
  const KeyedPitch keyed = keyedPitchOf(pitchOfKey, followed ? followed->pitch : open.note.cycle.frequency);
  open = withPitchAndRecording(std::move(open), keyed.pitch, std::move(followed));
  open.note.namedKey = keyed.key;
  return open;
}

}  // namespace wavematch
