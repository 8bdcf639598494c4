#pragma once

#include "core/workflow/instruments/chosen_notes.h"
#include "ui/document/document.h"

namespace wavematch::ui {

/// The open instrument, with its selected notes and its history.
class InstrumentDocument : public QObject {
  Q_OBJECT

 public:
  /// What undo restores.
  struct State {
    Instrument instrument{};
    NoteIndices selection{};
    std::optional<Index> selected{};
  };

  InstrumentDocument();
  ~InstrumentDocument() override;

  /// Starts a new history. Until it has been saved, it is called after `origin`.
  void open(Instrument instrument, ProjectFile file, Path origin, bool modified);
  void close() { open({}, {}, {}, false); }

  const Instrument& instrument() const { return state_.instrument; }
  bool hasNotes() const { return !instrument().notes.empty(); }
  const NoteIndices& selection() const { return state_.selection; }
  /// The one of the selection that is heard, shown and edited.
  std::optional<Index> selected() const { return state_.selected; }
  /// Null if none is selected.
  const PlacedNote* selectedNote() const {
    return state_.selected ? &instrument().notes[*state_.selected] : nullptr;
  }
  /// Null if it is not, or no longer, in the instrument.
  const PlacedNote* find(NoteId id) const;
  /// That note alone, or none.
  void select(std::optional<Index> index);
  /// If `selected` is not among them, the first takes its place.
  void selectSeveral(NoteIndices selection, std::optional<Index> selected);
  /// Selects it, and keeps the selection if that holds it.
  void focusOn(Index index);
  /// Whichever fits the selection.
  QString stepName(const QString& one, const QString& several) const {
    return selection().size() > 1 ? several : one;
  }

  /// One undo step, unless nothing changes. With `merge`, a run of steps of one name on one selection becomes
  /// one.
  void edit(const QString& name, Instrument instrument, bool merge = false);
  /// An adjustment. If it `joins` and the last step was one too, they become one, and the state between is
  /// freed.
  void adjust(const QString& name, Instrument instrument, bool joins);
  void removeSelected();
  /// A step that the editor has made on one of the notes.
  void editNote(NoteId id, NoteStep step);
  /// While `changed` tells of such a step or of its undoing: what the editor is to show of that note. Else
  /// null.
  const StoredState* editorStateOf(NoteId id) const { return id == editedId_ ? editorState_ : nullptr; }
  QUndoStack& history() { return history_; }
  /// Names a step that is still being worked out. It comes after those in the history.
  void setPendingStep(std::optional<QString> name);
  /// The name of what `undo` would take back, if there is anything.
  std::optional<QString> lastStep() const { return pendingStep_ ? pendingStep_ : lastStepOf(history_); }
  void undo();

  const ProjectFile& file() const { return file_; }
  /// Its file, or a name beside its notes.
  Path suggestedPath() const;
  QString displayName() const;
  bool modified() const { return !history_.isClean(); }
  /// `saved` is what the file holds. The instrument may have been edited while that was written.
  void markSaved(ProjectFile file, const Instrument& saved);

 signals:
  void closing();
  void opened();
  void changed();
  /// Also when the selected note itself has changed.
  void selectionChanged();
  /// An undo step was made, undone or redone, or the instrument was saved.
  void historyChanged();
  void pendingStepChanged();
  /// Whoever works on the pending step must drop it.
  void pendingStepUndone();

 private:
  class Step;

  void show(State state);

  State state_;
  NoteId editedId_{};
  const StoredState* editorState_ = nullptr;
  ProjectFile file_;
  Path origin_;
  QUndoStack history_;
  std::optional<QString> pendingStep_;
};

}  // namespace wavematch::ui
