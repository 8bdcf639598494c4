#pragma once

#include "core/instrument/playable_instrument.h"
#include "core/play/play_controls.h"

/// An instrument played into a sound, with all its partials, however long that takes.
namespace wavematch {

/// Each event takes effect at its own frame. The sound lasts until the song has ended and the last key has
/// faded; keys that are still down at the end are let go there. It is stereo if any note is, or if the
/// song pans.
Sound soundOfSong(const PlayableInstrument& instrument, const Song& song, const PlayControls& controls = {});

/// One key, which is let go so that it has faded by the end. By default it lasts as long as its neighbours.
Sound soundOfKey(const PlayableInstrument& instrument, Hertz pitch, double velocity,
                 std::optional<Seconds> duration = std::nullopt);

}  // namespace wavematch
