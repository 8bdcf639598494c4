#pragma once

#include "core/analysis/recording.h"
#include "core/model/note.h"

namespace wavematch {

/// If frequency point `index` and a neighbour are both in step with the recording, but a cycle or two has
/// slipped between them, counts the later points anew. Outside that stretch, the wave stays as it is.
Note withoutSlipsBeside(Note note, Index index, const Recording& recording);

}  // namespace wavematch
