#pragma once

#include "core/model/layers.h"

namespace wavematch {

/// `kParts`, and the background.
inline constexpr std::array kAllParts{Part::Cycle, Part::Overtones, Part::Resonances, Part::Noise,
                                      Part::Background};

/// How far a part has been turned up since it was fitted.
Decibels partLevelOf(const Note& note, Part part);

/// In all its channels.
Note withoutBackground(Note note);

/// The left channel's background as a note of its own, under an amplitude of 1.
Note backgroundAsNote(const Note& note);

Background withGain(Background background, double gain);

}  // namespace wavematch
