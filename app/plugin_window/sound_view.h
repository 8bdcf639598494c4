#pragma once

#include "app/plugin/instance.h"
#include "app/plugin_window/stage.h"

namespace wavematch::plugin::gui {

/// The sound's wave or its map, over a keyboard. `sound` may be null. `edition` changes whenever it does.
void addSoundView(Widgets& widgets, Instance& instance, const std::shared_ptr<const SoundSummary>& sound,
                  int edition);

}  // namespace wavematch::plugin::gui
