#pragma once

#include "app/plugin/instance.h"
#include "app/plugin_window/stage.h"

namespace wavematch::plugin::gui {

/// A knob, a row of choices or a button for each parameter. `style` is the first sound's.
void addControls(Widgets& widgets, Instance& instance, const PlayingStyle& style, bool hasSecondSound);

}  // namespace wavematch::plugin::gui
