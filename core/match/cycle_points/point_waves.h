#pragma once

#include "core/match/auto_match.h"
#include "core/match/cycle_points/cycle_blocks.h"

/// The waves at given times that follow one channel of a recording best (Serra, Rubine and Dannenberg 1990).
namespace wavematch {

/// One wave for each time, with the `typical` cycle's levels. A harmonic that has no steady phase in the
/// recording keeps the typical one, so it does not spin.
std::vector<Harmonics> wavesWithBestPhases(const CycleBlocks& pooled, std::span<const Seconds> times,
                                           const Harmonics& typical);

/// Sets the levels of those waves, at an RMS of `rms`.
void fitWaveLevels(const CycleBlocks& pooled, std::span<const Seconds> times, Aim aim, double rms,
                   std::vector<Harmonics>& waves);

/// Phases that turn evenly between two points bend the pitch, where the recording's turn only while their
/// harmonic is faint. This slides the waves to undo that, as far as it costs little of the match.
void steadyPitch(const CycleBlocks& pooled, std::span<const Seconds> times, Hertz pitch,
                 std::vector<Harmonics>& waves);

}  // namespace wavematch
