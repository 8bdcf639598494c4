#pragma once

#include "core/model/note.h"

namespace wavematch {

/// A mono note in two channels, placed as the stereo `model` typically is. Each harmonic gets the balance and
/// the correlation that it has there. The resonances and the noise get those of the whole.
Note withImageOf(const Note& mono, const Note& model);

}  // namespace wavematch
