#pragma once

#include "core/model/note.h"

namespace wavematch {

/// The note's shape at `frames` even times of its audible part, end to end, each `length` samples long.
///
/// A harmonic has one phase in all frames, so no blend of them cancels. All are equally loud, and the
/// highest peak is 1: the synthesiser brings its own envelope.
std::vector<float> wavetableOf(const Note& note, Index frames, Index length);

}  // namespace wavematch
