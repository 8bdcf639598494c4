#pragma once

#include <lv2/state/state.h>

#include "app/lv2/host.h"
#include "app/lv2/sound_store.h"

namespace wavematch::lv2 {

/// The text of the sound goes into the song, since a host keeps only a link to the file.
LV2_State_Status saveSound(const StoredSound& sound, const Urids& urids, LV2_State_Store_Function store,
                           LV2_State_Handle handle, const LV2_Feature* const* features);

/// Either part is empty if the state lacks it.
StoredSound retrieveSound(const Urids& urids, LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle,
                          const LV2_Feature* const* features);

}  // namespace wavematch::lv2
