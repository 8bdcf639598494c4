#include "ui/document/instrument_document.h"

#include <QUndoCommand>

#include "core/io/project/instrument_file.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {

class InstrumentDocument::Step : public QUndoCommand {
 public:
  Step(InstrumentDocument& document, const QString& name, State after, bool merge)
      : QUndoCommand(name),
        document_(&document),
        before_(document.state_),
        after_(std::move(after)),
        merge_(merge) {}

  void undo() override { document_->show(before_); }
  void redo() override { document_->show(after_); }
  int id() const override { return merge_ ? 1 : -1; }

  bool mergeWith(const QUndoCommand* command) override {
    const auto& next = *static_cast<const Step*>(command);
    const bool merges = next.text() == text() && next.before_.selected == after_.selected;
    after_ = merges ? next.after_ : after_;
    return merges;
  }

 private:
  InstrumentDocument* document_;
  State before_;
  State after_;
  bool merge_;
};

InstrumentDocument::InstrumentDocument() {
  connect(&history_, &QUndoStack::indexChanged, this, &InstrumentDocument::historyChanged);
  connect(&history_, &QUndoStack::cleanChanged, this, &InstrumentDocument::historyChanged);
}

InstrumentDocument::~InstrumentDocument() {
  history_.disconnect();  // It signals as it empties.
}

void InstrumentDocument::open(Instrument instrument, ProjectFile file, Path origin, bool modified) {
  file_ = std::move(file);
  origin_ = std::move(origin);
  state_ = {std::move(instrument)};
  history_.clear();
  if (modified) {
    history_.resetClean();
  }
  emit opened();
  show(state_);
  emit historyChanged();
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

void InstrumentDocument::markSaved(ProjectFile file) {
  file_ = std::move(file);
  history_.setClean();
  emit historyChanged();
}

void InstrumentDocument::show(State state) {
  state_ = std::move(state);
  emit changed();
  emit selectionChanged();
}

}  // namespace wavematch::ui
