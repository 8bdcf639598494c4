#pragma once

#include "core/match/partials/detail_pyramid.h"

/// Where a partial beats through zero, its phase slips by half a turn in an instant. A curve of few points
/// may copy the slip but not the dip in level, and that is heard as a tick. These widen each stretch over
/// which a partial changes faster than the recording's does.
namespace wavematch {

Curve withPhaseSlipsEased(const Curve& phase, const Curve& level, const PartialTrack& track);
Curve withLevelStepsEased(const Curve& level, const PartialTrack& track);

}  // namespace wavematch
