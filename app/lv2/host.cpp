#include "app/lv2/host.h"

#include <lv2/atom/atom.h>
#include <lv2/core/lv2_util.h>
#include <lv2/midi/midi.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>

#include <cstdio>
#include <stdexcept>

#include "app/lv2/ports.h"

namespace wavematch::plugin::lv2 {

Host::Host(const LV2_Feature* const* features)
    : map(static_cast<LV2_URID_Map*>(featureOf(features, LV2_URID__map))),
      worker(static_cast<const LV2_Worker_Schedule*>(featureOf(features, LV2_WORKER__schedule))),
      log(static_cast<const LV2_Log_Log*>(featureOf(features, LV2_LOG__log))) {
  if (map == nullptr) {
    throw std::invalid_argument("the host does not offer " LV2_URID__map);
  }
  const auto idOf = [this](const char* uri) { return map->map(map->handle, uri); };
  urids = {.atomChunk = idOf(LV2_ATOM__Chunk),
           .atomPath = idOf(LV2_ATOM__Path),
           .atomString = idOf(LV2_ATOM__String),
           .atomUrid = idOf(LV2_ATOM__URID),
           .logError = idOf(LV2_LOG__Error),
           .logWarning = idOf(LV2_LOG__Warning),
           .midiEvent = idOf(LV2_MIDI__MidiEvent),
           .patchGet = idOf(LV2_PATCH__Get),
           .patchSet = idOf(LV2_PATCH__Set),
           .patchProperty = idOf(LV2_PATCH__property),
           .patchValue = idOf(LV2_PATCH__value),
           .stateChanged = idOf(LV2_STATE__StateChanged),
           .file = {idOf(kFileUri), idOf(kSecondFileUri)},
           .sound = {idOf(kSoundUri), idOf(kSecondSoundUri)},
           .midiSetup = idOf(kMidiSetupUri)};
}

void Host::print(LV2_URID level, const std::string& line) const {
  if (log != nullptr) {
    log->printf(log->handle, level, "Wavematch: %s\n", line.c_str());
  } else {
    std::fprintf(stderr, "Wavematch: %s\n", line.c_str());
  }
}

void* featureOf(const LV2_Feature* const* features, const char* uri) {
  return lv2_features_data(features, uri);
}

}  // namespace wavematch::plugin::lv2
