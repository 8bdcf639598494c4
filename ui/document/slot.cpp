#include "ui/document/slot.h"

#include "core/synth/rendering.h"
#include "ui/document/disposal.h"

namespace wavematch::ui {

EditState editStateOf(OpenNote open) {
  prepareNoise(open.note);
  decltype(EditState::recordedWaves) waves;
  if (const auto& recording = open.recording) {
    const auto waveOf = [](const Recording& channel) {
      return disposable(std::make_shared<const PeakedSamples>(channel.signal.samples));
    };
    waves.front() = waveOf(*recording);
    waves.back() = recording->right ? waveOf(*recording->right) : waves.front();
  }
  open.recording = disposable(std::move(open.recording));
  open.take = disposable(std::move(open.take));
  return {std::move(open), {}, std::move(waves)};
}

StoredState::StoredState(EditState state) : bare_(std::move(state)) {
  Spectra spectra;
  spectra.reserve(bare_.note.noise.bands.size());
  for (NoiseBand& band : bare_.note.noise.bands) {
    spectra.push_back(std::exchange(band.spectrum, {}));
  }
  static std::weak_ptr<const Spectra> last;
  spectra_ = last.lock();
  if (!spectra_ || *spectra_ != spectra) {
    last = spectra_ = std::make_shared<const Spectra>(std::move(spectra));
  }
}

EditState StoredState::restored() const {
  EditState state = bare_;
  for (std::size_t i = 0; i < spectra_->size(); ++i) {
    state.note.noise.bands[i].spectrum = (*spectra_)[i];
  }
  return state;
}

bool NoteStep::absorb(const NoteStep& next) {
  const bool continues =
      merges && next.merges && next.name == name && next.before.selection() == after.selection();
  if (continues) {
    after = next.after;
  }
  return continues;
}

std::optional<QString> lastStepOf(const QUndoStack& history) {
  return history.canUndo() ? std::optional(history.undoText()) : std::nullopt;
}

class ProjectSlot::Command : public QUndoCommand {
 public:
  Command(ProjectSlot& slot, NoteStep step) : QUndoCommand(step.name), slot_(&slot), step_(std::move(step)) {}

  void undo() override { emit slot_->changed(step_.before.restored()); }
  void redo() override { emit slot_->changed(step_.after.restored()); }
  int id() const override { return 1; }
  bool mergeWith(const QUndoCommand* next) override {
    return step_.absorb(static_cast<const Command*>(next)->step_);
  }

 private:
  ProjectSlot* slot_;
  NoteStep step_;
};

ProjectSlot::ProjectSlot() {
  connect(&history_, &QUndoStack::indexChanged, this, &Slot::historyChanged);
  connect(&history_, &QUndoStack::cleanChanged, this, &Slot::historyChanged);
}

ProjectSlot::~ProjectSlot() {
  history_.disconnect();  // It signals as it empties.
}

void ProjectSlot::record(NoteStep step) {
  history_.push(new Command(*this, std::move(step)));
}

}  // namespace wavematch::ui
