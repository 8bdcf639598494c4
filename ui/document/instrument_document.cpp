#include "ui/document/instrument_document.h"

#include <QUndoCommand>

#include <QScopedValueRollback>
#include "core/io/project/instrument_file.h"
#include "ui/document/disposal.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {

class InstrumentDocument::Step : public QUndoCommand {
 public:
  Step(InstrumentDocument& document, const QString& name, State after, bool merge, NoteId id = {},
       std::optional<NoteStep> inEditor = {})
      : QUndoCommand(name),
        document_(&document),
        before_(document.state_),
        after_(std::move(after)),
        merge_(merge),
        id_(id),
        inEditor_(std::move(inEditor)) {}

  void undo() override { show(before_, &NoteStep::before); }
  void redo() override { show(after_, &NoteStep::after); }
  int id() const override { return merge_ || adjusts_ ? 1 : -1; }
  void markAsAdjustment() { adjusts_ = true; }

  bool mergeWith(const QUndoCommand* command) override {
    const auto& next = *static_cast<const Step*>(command);
    if (adjusts_ || next.adjusts_) {
      return joinAdjustment(next);
    }
    const bool merges = inEditor_ && next.inEditor_
                            ? next.id_ == id_ && inEditor_->absorb(*next.inEditor_)
                            : next.text() == text() && next.before_.selection == after_.selection;
    after_ = merges ? next.after_ : after_;
    return merges;
  }

 private:
  bool joinAdjustment(const Step& next) {
    const bool joins = adjusts_ && next.adjusts_ && next.merge_;
    if (joins) {
      after_ = next.after_;
      setText(next.text() == text() ? text() : tr("Adjust Notes"));
    }
    return joins;
  }

  void show(const State& state, StoredState NoteStep::* side) {
    document_->editedId_ = id_;
    const QScopedValueRollback<const StoredState*> told(document_->editorState_,
                                                        inEditor_ ? &(*inEditor_.*side) : nullptr);
    document_->show(state);
  }

  InstrumentDocument* document_;
  State before_;
  State after_;
  bool merge_;
  bool adjusts_ = false;
  NoteId id_;
  std::optional<NoteStep> inEditor_;
};

InstrumentDocument::InstrumentDocument() {
  connect(&history_, &QUndoStack::indexChanged, this, &InstrumentDocument::historyChanged);
  connect(&history_, &QUndoStack::cleanChanged, this, &InstrumentDocument::historyChanged);
}

InstrumentDocument::~InstrumentDocument() {
  emit closing();
  history_.disconnect();  // It signals as it empties.
}

void InstrumentDocument::open(Instrument instrument, ProjectFile file, Path origin, bool modified) {
  emit closing();
  file_ = std::move(file);
  origin_ = std::move(origin);
  state_ = {std::move(instrument)};
  history_.clear();
  returnFreedMemorySoon();
  if (modified) {
    history_.resetClean();
  }
  emit opened();
  show(state_);
  emit historyChanged();
}

const PlacedNote* InstrumentDocument::find(NoteId id) const {
  const std::optional<Index> index = indexOfNote(instrument(), id);
  return index ? &instrument().notes[*index] : nullptr;
}

void InstrumentDocument::editNote(NoteId id, NoteStep step) {
  if (const std::optional<Index> index = indexOfNote(instrument(), id)) {
    EditState after = step.after.restored();
    Instrument edited = withNoteReplaced(instrument(), *index, std::move(after.note));
    edited.notes[*index].recording = std::move(after.link);
    const QString name = tr("%1 in %2").arg(step.name, toText(edited.notes[*index].name));
    const bool merge = step.merges;
    focusOn(*index);
    history_.push(new Step(*this, name, {std::move(edited), selection(), index}, merge, id, std::move(step)));
  }
}

void InstrumentDocument::select(std::optional<Index> index) {
  selectSeveral(index ? NoteIndices{*index} : NoteIndices(), index);
}

void InstrumentDocument::selectSeveral(NoteIndices selection, std::optional<Index> selected) {
  if (!selected || !selection.contains(*selected)) {
    selected = selection.empty() ? std::nullopt : std::optional(*selection.begin());
  }
  if (selection != state_.selection || selected != state_.selected) {
    state_.selection = std::move(selection);
    state_.selected = selected;
    emit selectionChanged();
  }
}

void InstrumentDocument::focusOn(Index index) {
  selectSeveral(selection().contains(index) ? selection() : NoteIndices{index}, index);
}

void InstrumentDocument::edit(const QString& name, Instrument instrument, bool merge) {
  if (instrument != state_.instrument) {
    history_.push(new Step(*this, name, {std::move(instrument), selection(), selected()}, merge));
  }
}

void InstrumentDocument::adjust(const QString& name, Instrument instrument, bool joins) {
  if (instrument != state_.instrument) {
    auto* step = new Step(*this, name, {std::move(instrument), selection(), selected()}, joins);
    step->markAsAdjustment();
    history_.push(step);
  }
}

void InstrumentDocument::removeSelected() {
  if (state_.selected) {
    history_.push(new Step(*this, stepName(tr("Remove Note"), tr("Remove Notes")),
                           {withoutNotes(instrument(), selection())}, false));
  }
}

void InstrumentDocument::setPendingStep(std::optional<QString> name) {
  if (name != pendingStep_) {
    pendingStep_ = std::move(name);
    emit pendingStepChanged();
  }
}

void InstrumentDocument::undo() {
  if (pendingStep_) {
    emit pendingStepUndone();
  } else {
    history_.undo();
  }
}

Path InstrumentDocument::suggestedPath() const {
  return file_.path.empty() ? Path(origin_.empty() ? "Untitled" : origin_) += kInstrumentExtension
                            : file_.path;
}

QString InstrumentDocument::displayName() const {
  return toText(suggestedPath().stem());
}

void InstrumentDocument::markSaved(ProjectFile file, const Instrument& saved) {
  file_ = std::move(file);
  instrument() == saved ? history_.setClean() : history_.resetClean();
  emit historyChanged();
}

void InstrumentDocument::show(State state) {
  state_ = std::move(state);
  emit changed();
  emit selectionChanged();
}

}  // namespace wavematch::ui
