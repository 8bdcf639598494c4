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
  int id() const override { return merge_ ? 1 : -1; }

  bool mergeWith(const QUndoCommand* command) override {
    const auto& next = *static_cast<const Step*>(command);
    const bool merges = inEditor_ && next.inEditor_
                            ? next.id_ == id_ && inEditor_->absorb(*next.inEditor_)
                            : next.text() == text() && next.before_.selected == after_.selected;
    after_ = merges ? next.after_ : after_;
    return merges;
  }

 private:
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
    select(index);
    history_.push(new Step(*this, name, {std::move(edited), index}, merge, id, std::move(step)));
  }
}

void InstrumentDocument::select(std::optional<Index> index) {
  if (std::exchange(state_.selected, index) != index) {
    emit selectionChanged();
  }
}

void InstrumentDocument::edit(const QString& name, Instrument instrument, bool merge) {
  if (instrument != state_.instrument) {
    history_.push(new Step(*this, name, {std::move(instrument), state_.selected}, merge));
  }
}

void InstrumentDocument::removeSelected() {
  if (state_.selected) {
    Instrument rest = instrument();
    rest.notes.erase(rest.notes.begin() + *state_.selected);
    history_.push(new Step(*this, tr("Remove Note"), {std::move(rest)}, false));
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
