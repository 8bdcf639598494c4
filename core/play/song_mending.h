#pragma once

#include "core/model/midi.h"

namespace wavematch {

/// The events, with what a whole file shows to be slips put right. A key that is pressed more often than it
/// is lifted gets the lifts that it lacks. A breath controller that never rises above 0 is left out, since it
/// only clears the controller.
std::vector<MidiEvent> mendedEventsOf(const Song& song);

}  // namespace wavematch
