#pragma once

#include "core/model/note.h"

namespace wavematch {

/// A hall spreads each harmonic of a vibrato into noise and side peaks, which beat with it. This multiplies
/// those by `factor`, at most 1, and gives the harmonic the power that they lose.
Note withBlurScaled(const Note& note, double factor);

}  // namespace wavematch
