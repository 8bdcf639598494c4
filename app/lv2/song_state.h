#pragma once

#include <lv2/state/state.h>

#include "app/lv2/host.h"
#include "app/plugin/engine.h"

namespace wavematch::plugin::lv2 {

/// The text of each sound goes into the song, since a host keeps only a link to the file.
LV2_State_Status saveState(const Engine::State& state, const Urids& urids, LV2_State_Store_Function store,
                           LV2_State_Handle handle, const LV2_Feature* const* features);

/// What the song lacks is empty.
Engine::State retrieveState(const Urids& urids, LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle,
                            const LV2_Feature* const* features);

}  // namespace wavematch::plugin::lv2
