#pragma once

#include <memory>
#include <optional>

#include "core/analysis/measures/mel_bands.h"
#include "core/analysis/pitch/harmonic_frames.h"
#include "core/analysis/pitch/pitch_finder.h"

namespace wavematch {

/// A recorded note with its pitch worked out: what the editor draws and what matching starts from.
struct Recording {
  Signal signal;         ///< Without infrasound or mains hum.
  bool pitched = false;  ///< If not, `pitch` is only a stand-in.
  Hertz pitch = 220;     ///< The course's typical value, weighted by level.
  PitchCourse course;
  HarmonicFrames frames;
  MelPowers mel;
  std::optional<Hertz> hum{};         ///< The frequency of the mains, if its hum was taken out.
  std::vector<Hertz> otherPitches{};  ///< If its pitch is in doubt, what else it may be.
  std::optional<CancelledHarmonic> cancelled{};
  /// If it is stereo. The rest is then of the left channel, but for the pitch, which both share.
  std::shared_ptr<const Recording> right{};
};

/// Finds the pitch, unless a rough one is given, and follows it. On a steady tone it is exact to a cent.
Recording analyseRecording(Signal signal, std::optional<Hertz> roughPitch = std::nullopt);
Recording analyseRecording(Signal signal, std::optional<Hertz> roughPitch, const PitchClues& clues);

/// The same recording, followed near another pitch.
Recording reanalysed(const Recording& recording, Hertz roughPitch);

/// The course that `analyseRecording` finds near a pitch, and nothing else.
PitchCourse courseNear(Signal signal, Hertz roughPitch);

/// Whether a pitch can be analysed at a rate.
bool isUsablePitch(Hertz pitch, int sampleRate);

}  // namespace wavematch
