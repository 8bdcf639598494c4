#pragma once

#include "core/model/instrument.h"
#include "core/model/midi.h"

namespace wavematch {

/// The instrument with silence in place of each note that has no say within the song's range. It plays the
/// song exactly as the whole does, and takes less time and memory to make ready.
Instrument withNotesOfSongOnly(Instrument instrument, const Song& song);

}  // namespace wavematch
