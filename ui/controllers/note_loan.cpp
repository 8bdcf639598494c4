#include "ui/controllers/note_loan.h"

#include <QScopedValueRollback>

#include "ui/widgets/paths.h"

namespace wavematch::ui {

NoteLoan::NoteLoan(InstrumentDocument& instrument, Document& editor, FileController& files)
    : instrument_(&instrument), editor_(&editor), files_(&files) {
  connect(&editor, &Document::historyChanged, this, &NoteLoan::followEditor);
  connect(&instrument, &InstrumentDocument::opened, this, &NoteLoan::end);
  connect(&instrument, &InstrumentDocument::changed, this, &NoteLoan::followInstrument);
}

std::optional<Index> NoteLoan::indexOf(const std::shared_ptr<const Note>& note) const {
  const std::vector<PlacedNote>& notes = instrument_->instrument().notes;
  const auto found = std::ranges::find(notes, note, &PlacedNote::note);
  return found == notes.end() ? std::nullopt : std::optional(found - notes.begin());
}

void NoteLoan::lendSelected(std::function<void()> opened) {
  const PlacedNote* placed = instrument_->selectedNote();
  if (placed == nullptr) {
    return;
  }
  files_->openProjectCalled(
      placed->name, {*placed->note, placed->recording},
      [this, note = placed->note, name = placed->name, opened = std::move(opened)] {
        if (const std::optional<Index> index = indexOf(note)) {
          lent_ = note;
          index_ = *index;
          notes_ = instrument_->instrument().notes.size();
          editor_->setLent(tr("%1 in %2").arg(toText(name), instrument_->displayName()));
        }
        opened();
      });
}

void NoteLoan::followEditor() {
  lent_ = editor_->isLent() ? lent_ : nullptr;
  if (!lent_ || copying_) {
    return;
  }
  const Project project = editor_->project();
  if (project.note != *lent_) {
    const QScopedValueRollback guard(copying_, true);
    Instrument edited = withNoteReplaced(instrument_->instrument(), index_, project.note);
    edited.notes[index_].recording = project.recording;
    lent_ = edited.notes[index_].note;
    instrument_->select(index_);
    instrument_->edit(tr("Edit Note"), std::move(edited), true);
  }
}

void NoteLoan::followInstrument() {
  if (!lent_ || copying_) {
    return;
  }
  const std::vector<PlacedNote>& notes = instrument_->instrument().notes;
  if (const std::optional<Index> index = indexOf(lent_)) {
    index_ = *index;
    notes_ = notes.size();
  } else if (notes.size() == notes_) {
    const QScopedValueRollback guard(copying_, true);
    lent_ = notes[index_].note;
    EditState state = editor_->state();
    state.note = *lent_;
    state.selection.clear();
    editor_->edit(tr("Change in the Instrument"), std::move(state));
  } else {
    end();
  }
}

void NoteLoan::end() {
  if (std::exchange(lent_, nullptr)) {
    // What was done to the note has been saved or discarded with the instrument.
    editor_->history().setClean();
    editor_->setLent({});
  }
}

}  // namespace wavematch::ui
