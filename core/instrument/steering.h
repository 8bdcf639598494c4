#pragma once

#include "core/instrument/playable_instrument.h"

/// Between the recorded notes, one note is played and each of its parts is steered toward the blend of the
/// neighbours, after Laughlin (1989). Two notes that were cross-faded would beat against each other.
namespace wavematch {

/// The last moment at which the gains change. After it, one of the notes has died away or all have settled.
Index lastSteeredMoment(const NearNote& played, const NearNotes& neighbours);

/// Fills in a gain for each part of the `played` note, which gives it the level and the spectrum that lie
/// between its neighbours at that moment. It never allocates.
///
/// The trend of each neighbour's spectrum stays at its frequencies, like a formant. What a harmonic has
/// beside the trend goes by its number, like the mark that the place of plucking leaves.
void steer(const NearNote& played, const NearNotes& neighbours, Index moment, std::span<float> gains);

/// The nearest note, moved to its key and steered for good, as an ordinary note. It still needs its own gain.
Note steeredNoteOf(const NearNotes& neighbours);

}  // namespace wavematch
