#pragma once

#include <clap/events.h>

#include "app/plugin/parameters.h"

/// What a host's events mean to us. Each gives nothing for one of another kind, or a malformed one.
namespace wavematch::plugin::clap {

struct NewValue {
  Control control = Control::Gain;
  double value = 0;
};

std::optional<NewValue> newValueIn(const clap_event_header& event);

/// MIDI, or one of CLAP's own notes, which some hosts send unasked. A note for any channel gives a message on
/// each.
struct Messages {
  MidiMessage first{};
  int channels = 1;
};
std::optional<Messages> messagesIn(const clap_event_header& event);

template <typename Visit>
void forEachEvent(const clap_input_events* events, Visit visit) {
  const std::uint32_t count = events != nullptr ? events->size(events) : 0;
  for (std::uint32_t i = 0; i < count; ++i) {
    if (const clap_event_header* event = events->get(events, i)) {
      visit(*event);
    }
  }
}

}  // namespace wavematch::plugin::clap
