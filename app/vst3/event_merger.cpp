#include "app/vst3/event_merger.h"

#include <tuple>

#include "app/vst3/com.h"

namespace wavematch::plugin::vst3 {
namespace {

std::optional<MidiMessage> keyMessage(int status, int channel, int key, std::uint8_t value) {
  if (channel < 0 || channel >= kMidiChannels || key < 0 || key > kHighestKey) {
    return std::nullopt;
  }
  return MidiMessage{static_cast<std::uint8_t>(status + channel), static_cast<std::uint8_t>(key), value};
}

std::optional<MidiMessage> messageOfEvent(const v3_event& event) {
  switch (event.type) {
    case V3_EVENT_NOTE_ON:
      return keyMessage(0x90, event.note_on.channel, event.note_on.pitch,
                        sevenBitsOf(event.note_on.velocity, event.note_on.velocity > 0 ? 1 : 0));
    case V3_EVENT_NOTE_OFF:
      return keyMessage(0x80, event.note_off.channel, event.note_off.pitch, 0);
    case V3_EVENT_POLY_PRESSURE:
      return keyMessage(0xA0, event.poly_pressure.channel, event.poly_pressure.pitch,
                        sevenBitsOf(event.poly_pressure.pressure));
    case V3_EVENT_DATA:
      return event.data.bytes != nullptr ? midiMessageOf({event.data.bytes, event.data.size}) : std::nullopt;
    default:
      return std::nullopt;
  }
}

/// Among the controllers of one round: a reset, then the choice of a parameter, and then the rest by number.
int rankOf(MidiParameter midi) {
  if (midi.number == static_cast<int>(Controller::Reset)) {
    return -2;
  }
  return midi.selectsParameter() ? -1 : midi.number;
}

}  // namespace

EventMerger::EventMerger() {
  heap_.reserve(1 + kControlCount + MidiParameter::kCount);
}

bool EventMerger::advanceInQueue(Head& head) {
  std::int32_t frame = 0;
  if (head.next >= head.count ||
      callOn(head.queue, &v3_param_value_queue::get_point, head.next, &frame, &head.normalised) != V3_OK) {
    return false;
  }
  ++head.next;
  head.round = std::exchange(head.frame, frame) == frame ? head.round + 1 : 0;
  return true;
}

bool EventMerger::advanceInList(Head& head, v3_event_list** list) {
  if (head.next >= head.count || callOn(list, &v3_event_list::get_event, head.next, &event_) != V3_OK) {
    return false;
  }
  ++head.next;
  head.frame = event_.sample_offset;
  head.stage = event_.type == V3_EVENT_DATA ? Stage::Exclusive : Stage::Note;
  return true;
}

void EventMerger::addQueues(v3_param_changes** changes) {
  const std::int32_t count = changes != nullptr ? callOn(changes, &v3_param_changes::get_param_count) : 0;
  for (std::int32_t i = 0; i < count && heap_.size() < heap_.capacity(); ++i) {
    v3_param_value_queue** queue = callOn(changes, &v3_param_changes::get_param_data, i);
    if (queue == nullptr) {
      continue;
    }
    Head head{.queue = queue,
              .id = callOn(queue, &v3_param_value_queue::get_param_id),
              .count = callOn(queue, &v3_param_value_queue::get_point_count),
              .stage = Stage::Control};
    if (const std::optional<MidiParameter> midi = MidiParameter::withId(head.id)) {
      head.stage = Stage::Controller;
      head.rank = rankOf(*midi);
    } else if (findParameter(head.id) == nullptr) {
      continue;
    }
    if (advanceInQueue(head)) {
      heap_.push_back(head);
    }
  }
}

void EventMerger::obey(const Head& head, Instance& instance) const {
  if (head.queue == nullptr) {
    if (const std::optional<MidiMessage> message = messageOfEvent(event_)) {
      instance.obey(*message);
    }
  } else if (const Parameter* parameter = findParameter(head.id)) {
    instance.automate(parameter->control, parameter->valueAt(head.normalised));
  } else if (const std::optional<MidiParameter> midi = MidiParameter::withId(head.id)) {
    if (const std::optional<MidiMessage> message = midi->messageAt(head.normalised)) {
      instance.obey(*message);
    }
  }
}

void EventMerger::play(const v3_process_data& block, Instance& instance, BlockCursor& cursor) {
  heap_.clear();
  if (v3_event_list** list = block.input_events) {
    if (Head head{.count = static_cast<std::int32_t>(callOn(list, &v3_event_list::get_event_count))};
        advanceInList(head, list)) {
      heap_.push_back(head);
    }
  }
  addQueues(block.input_params);

  const auto order = [](const Head& head) {
    return std::tuple(head.frame, head.stage, head.round, head.rank, head.id);
  };
  std::ranges::make_heap(heap_, std::greater(), order);
  while (!heap_.empty()) {
    std::ranges::pop_heap(heap_, std::greater(), order);
    Head& head = heap_.back();
    cursor.advanceTo(head.frame);
    obey(head, instance);
    if (head.queue != nullptr ? advanceInQueue(head) : advanceInList(head, block.input_events)) {
      std::ranges::push_heap(heap_, std::greater(), order);
    } else {
      heap_.pop_back();
    }
  }
}

}  // namespace wavematch::plugin::vst3
