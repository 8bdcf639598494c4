#pragma once

#include "core/analysis/recording.h"
#include "core/dsp/sound.h"
#include "core/model/note.h"

/// A stereo recording has one course of the pitch, which is followed in its louder channel. The mean of the
/// channels might have lost the very harmonics that tell it.
namespace wavematch {

/// One channel, for whatever reads a recording as mono. A mono recording is the same on both sides.
inline const Recording& recordedOn(const Recording& recording, Side side) {
  return side == Side::Right && recording.right ? *recording.right : recording;  // NOLINT(*-const-ref-*)
}

/// The louder one; the left in mono.
Side leadingSideOf(const Recording& recording);

Sound recordedSoundOf(const Recording& recording);

bool isSilent(const Recording& recording);

/// Over the channels that the note has.
double recordedEnergyOf(const Recording& recording, const Note& note);

/// A stereo sound whose pitch has been followed in one channel only.
struct LeadAnalysis {
  Side side = Side::Left;  ///< The lead's.
  Recording lead;
  Recording other;  ///< It has only what can be known without the pitch.
};

/// The clues' side is not read.
LeadAnalysis analyseLeadOf(const Sound& sound, std::optional<Hertz> roughPitch, PitchClues clues);

/// The stereo recording of a channel that has been analysed, on `leadSide`, and another, which takes its
/// pitch.
Recording joinedRecordings(Recording lead, Side leadSide, Recording other);

/// As `analyseRecording`, for one channel or two.
Recording analyseChannels(Sound sound, std::optional<Hertz> roughPitch = std::nullopt,
                          const PitchClues& clues = {});

/// The recording as a fit of `note` needs it: with silence added, if the note has grown longer. If it has
/// not, the result only points to `recording`.
std::shared_ptr<const Recording> recordingAsLongAs(const Note& note, const Recording& recording);

}  // namespace wavematch
