#pragma once

#include "core/model/stereo.h"

namespace wavematch {

/// The note in mono, with nothing cancelled: each partial and band keeps the mean of its channels' powers. A
/// partial takes its phase and its beats from one channel, so the note gains no points.
Note foldedNote(const Note& note);

}  // namespace wavematch
