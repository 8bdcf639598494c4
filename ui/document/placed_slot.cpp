#include "ui/document/placed_slot.h"

#include "ui/widgets/paths.h"

namespace wavematch::ui {

PlacedSlot::PlacedSlot(InstrumentDocument& instrument, PlacedNote placed, EditState state)
    : instrument_(&instrument), placed_(std::move(placed)), state_(std::move(state)) {
  connect(&instrument, &InstrumentDocument::changed, this, &PlacedSlot::follow);
  connect(&instrument, &InstrumentDocument::historyChanged, this, &Slot::historyChanged);
  connect(&instrument, &InstrumentDocument::pendingStepChanged, this, &Slot::pendingStepChanged);
  connect(&instrument, &InstrumentDocument::closing, this, &Slot::ended);
}

QString PlacedSlot::placeInInstrument() const {
  return tr("%1 in %2").arg(toText(placed_.name), instrument_->displayName());
}

void PlacedSlot::followRecording(const std::optional<RecordingLink>& link) {
  if (state_.link && !link) {
    recorded_ = std::exchange(state_, {});
  } else if (!state_.link && link && recorded_.link && recorded_.link->path == link->path) {
    state_ = recorded_;
  }
  state_.link = link;
}

void PlacedSlot::follow() {
  const PlacedNote* placed = instrument_->find(placed_.id);
  if (placed == nullptr) {
    if (!std::exchange(removed_, true)) {
      emit changed({});
    }
    return;
  }
  if (const StoredState* edited = instrument_->editorStateOf(placed_.id)) {
    state_ = edited->restored();
  } else if (placed->note != placed_.note) {
    followRecording(placed->recording);
    state_.note = *placed->note;
    state_.selection.clear();
  } else if (!removed_) {
    return;
  }
  placed_ = *placed;
  removed_ = false;
  emit changed(state_);
}

}  // namespace wavematch::ui
