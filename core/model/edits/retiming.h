#pragma once

#include "core/model/note.h"

/// A note at another pitch or of another length, as an ordinary note.
namespace wavematch {

/// Whether a resonance moves with the note's pitch. One above the fundamental is taken for a mode of the
/// string or bar, and does; one under it, or one that is locked, belongs to the body.
bool followsPitch(const Note& note, const Resonance& resonance);

/// The note at `pitch`, with its timing as it was, and without its background.
Note withPitch(Note note, Hertz pitch);

/// The note with its attack and pitch as they were. A held note gains or loses some of its steady part, so
/// that its vibrato and release stay too; the decay of any other is stretched, but not its knock.
Note withDuration(const Note& note, Seconds duration);

/// Both, each if it is given.
Note withPitchAndDuration(const Note& note, std::optional<Hertz> pitch, std::optional<Seconds> duration);

/// The note with every level the same at both ends of `loop`.
Note withLevelsLooped(Note note, TimeRange loop);
/// The note retuned within `loop`, by as little as can be, so that every partial's phase comes round.
Note withPhasesLooped(Note note, TimeRange loop);

}  // namespace wavematch
