#include "app/clap/edit_queue.h"

namespace wavematch::plugin::clap {
namespace {

template <typename Event>
clap_event_header headerOf(std::uint16_t type) {
  return {sizeof(Event), 0, CLAP_CORE_EVENT_SPACE_ID, type, CLAP_EVENT_IS_LIVE};
}

bool pushGesture(const clap_output_events& out, clap_id id, std::uint16_t type) {
  const clap_event_param_gesture event{headerOf<clap_event_param_gesture>(type), id};
  return out.try_push(&out, &event.header);
}

bool pushValue(const clap_output_events& out, clap_id id, double value) {
  const clap_event_param_value event{
      headerOf<clap_event_param_value>(CLAP_EVENT_PARAM_VALUE), id, nullptr, -1, -1, -1, -1, value};
  return out.try_push(&out, &event.header);
}

}  // namespace

void EditQueue::move(Control control, double value) {
  editOf(control).value = value;
  editOf(control).moved = true;
}

void EditQueue::send(const clap_output_events& out) {
  for (clap_id id = 0; id < edits_.size(); ++id) {
    Edit& edit = edits_.at(id);
    // In this order, a gesture that is seen to have ended has made its last move.
    const bool held = edit.held;
    const bool moved = edit.moved.exchange(false);
    if ((held || moved) && !edit.announced) {
      edit.announced = pushGesture(out, id, CLAP_EVENT_PARAM_GESTURE_BEGIN);
    }
    if (moved && !pushValue(out, id, edit.value)) {
      edit.moved = true;
    } else if (!held && edit.announced) {
      edit.announced = !pushGesture(out, id, CLAP_EVENT_PARAM_GESTURE_END);
    }
  }
}

}  // namespace wavematch::plugin::clap
