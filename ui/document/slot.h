#pragma once

#include <QUndoStack>
#include <array>

#include "core/model/edits/edits.h"
#include "core/workflow/opening.h"

namespace wavematch::ui {

/// What undo restores.
struct EditState : OpenNote {
  PointIds selection{};
  std::array<std::shared_ptr<const PeakedSamples>, 2> recordedWaves{};  ///< Each side, ready to plot.
};

/// Slow for a long note: for a job.
EditState editStateOf(OpenNote open);

/// A state as a history keeps it. Most of a layered note's bytes are the spectra of its noise, which few
/// edits change, so neighbouring states share them. Only for the GUI thread.
class StoredState {
 public:
  explicit StoredState(EditState state);

  EditState restored() const;
  const PointIds& selection() const { return bare_.selection; }

 private:
  using Spectra = std::vector<std::vector<Decibels>>;

  EditState bare_;
  std::shared_ptr<const Spectra> spectra_;
};

/// One undo step of a note.
struct NoteStep {
  QString name;
  StoredState before;
  StoredState after;
  bool merges = false;

  /// Takes in the next step, if both belong to one run of steps of one name on one selection.
  bool absorb(const NoteStep& next);
};

/// The name of the step that it would undo, if there is one.
std::optional<QString> lastStepOf(const QUndoStack& history);

/// Where the editor's note is kept, with its history: a project of its own, or a place in an instrument.
class Slot : public QObject {
  Q_OBJECT

 public:
  virtual QUndoStack& history() = 0;
  /// The name of what `undo` would take back, if there is anything.
  virtual std::optional<QString> lastStep() { return lastStepOf(history()); }
  virtual void undo() { history().undo(); }
  /// Adds the step to the history. `changed` follows.
  virtual void record(NoteStep step) = 0;
  /// Such as "A4.wav in Oboe". It is empty for a project.
  virtual QString placeInInstrument() const = 0;

 signals:
  /// What it now holds. That has no length while the note is removed from its instrument.
  void changed(const EditState& state);
  void historyChanged();
  /// `lastStep` has changed, though the history has not.
  void pendingStepChanged();
  /// Its instrument has been closed.
  void ended();
};

class ProjectSlot : public Slot {
 public:
  ProjectSlot();
  ~ProjectSlot() override;

  QUndoStack& history() override { return history_; }
  void record(NoteStep step) override;
  QString placeInInstrument() const override { return {}; }

 private:
  class Command;

  QUndoStack history_;
};

}  // namespace wavematch::ui
