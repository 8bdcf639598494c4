#include "app/clap/clap_events.h"

#include "app/plugin/host_calls.h"

namespace wavematch::plugin::clap {
namespace {

constexpr int kAny = -1;

template <typename Event>
const Event* eventAs(const clap_event_header& event, std::uint16_t type) {
  const bool fits =
      event.space_id == CLAP_CORE_EVENT_SPACE_ID && event.type == type && event.size >= sizeof(Event);
  return fits ? reinterpret_cast<const Event*>(&event) : nullptr;
}

std::optional<Messages> messagesOfBytes(std::span<const std::uint8_t> bytes) {
  const std::optional<MidiMessage> message = midiMessageOf(bytes);
  return message ? std::optional(Messages{*message}) : std::nullopt;
}

std::optional<Messages> messagesOfNote(const clap_event_note& note) {
  const bool presses = note.header.type == CLAP_EVENT_NOTE_ON;
  const int least = presses ? 0 : kAny;
  if (note.key < least || note.key > kHighestKey || note.channel < least || note.channel >= kMidiChannels) {
    return std::nullopt;
  }
  const Controller forAll =
      note.header.type == CLAP_EVENT_NOTE_CHOKE ? Controller::AllSoundOff : Controller::AllNotesOff;
  MidiMessage message = note.key == kAny
                            ? MidiMessage::control(0, forAll)
                            : MidiMessage::key(note.key, presses ? sevenBitsOf(note.velocity, 1) : 0);
  message.status += std::max<int>(note.channel, 0);
  return Messages{message, note.channel == kAny ? kMidiChannels : 1};
}

}  // namespace

std::optional<NewValue> newValueIn(const clap_event_header& event) {
  const auto* change = eventAs<clap_event_param_value>(event, CLAP_EVENT_PARAM_VALUE);
  const Parameter* parameter = change != nullptr ? findParameter(change->param_id) : nullptr;
  return parameter != nullptr ? std::optional(NewValue{parameter->control, change->value}) : std::nullopt;
}

std::optional<Messages> messagesIn(const clap_event_header& event) {
  if (const auto* midi = eventAs<clap_event_midi>(event, CLAP_EVENT_MIDI)) {
    return messagesOfBytes(midi->data);
  }
  if (const auto* exclusive = eventAs<clap_event_midi_sysex>(event, CLAP_EVENT_MIDI_SYSEX)) {
    return exclusive->buffer != nullptr ? messagesOfBytes({exclusive->buffer, exclusive->size})
                                        : std::nullopt;
  }
  for (const std::uint16_t type : {CLAP_EVENT_NOTE_ON, CLAP_EVENT_NOTE_OFF, CLAP_EVENT_NOTE_CHOKE}) {
    if (const auto* note = eventAs<clap_event_note>(event, type)) {
      return messagesOfNote(*note);
    }
  }
  return std::nullopt;
}

}  // namespace wavematch::plugin::clap
