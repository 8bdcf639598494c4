#pragma once

#include <lv2/core/lv2.h>
#include <lv2/log/log.h>
#include <lv2/urid/urid.h>
#include <lv2/worker/worker.h>

#include <string>

#include "app/plugin/sound_slot.h"

namespace wavematch::plugin::lv2 {

struct Urids {
  LV2_URID atomChunk = 0;
  LV2_URID atomPath = 0;
  LV2_URID atomString = 0;
  LV2_URID atomUrid = 0;
  LV2_URID logError = 0;
  LV2_URID logWarning = 0;
  LV2_URID midiEvent = 0;
  LV2_URID patchGet = 0;
  LV2_URID patchSet = 0;
  LV2_URID patchProperty = 0;
  LV2_URID patchValue = 0;
  LV2_URID stateChanged = 0;
  PerSlot<LV2_URID> file{};
  PerSlot<LV2_URID> sound{};
  LV2_URID midiSetup = 0;
};

/// What the host offers.
struct Host {
  /// Throws std::invalid_argument if it cannot map URIs.
  explicit Host(const LV2_Feature* const* features);

  /// To the host's log or, if it has none, to standard error. Not for the audio thread.
  void report(const std::string& failure) const { print(urids.logError, failure); }
  void warn(const std::string& remark) const { print(urids.logWarning, remark); }

  LV2_URID_Map* map;
  const LV2_Worker_Schedule* worker;  ///< May be null.
  const LV2_Log_Log* log;             ///< May be null.
  Urids urids;

 private:
  void print(LV2_URID level, const std::string& line) const;
};

/// Null if the host does not offer it.
void* featureOf(const LV2_Feature* const* features, const char* uri);

}  // namespace wavematch::plugin::lv2
