#pragma once

#include <QMainWindow>

#include "ui/controllers/file_controller.h"
#include "ui/controllers/instrument_adjuster.h"
#include "ui/controllers/instrument_files.h"
#include "ui/controllers/instrument_survey.h"
#include "ui/controllers/note_trial.h"
#include "ui/window/session.h"

namespace wavematch::ui {

class KeyboardPanel;
class PianoKeys;

/// The instrument's map, its selected notes, their adjustments and its keys. The editor's keys play the
/// instrument while it is open. It has no parent, since a desktop would keep it above the editor.
class InstrumentWindow : public QMainWindow {
 public:
  InstrumentWindow(QWidget& editor, Session& session, FileController& editorFiles);
  ~InstrumentWindow() override;

  InstrumentDocument& document() { return document_; }
  InstrumentFiles& files() { return files_; }
  InstrumentSurvey& survey() { return survey_; }
  TaskQueue& tasks() { return tasks_; }
  NoteTrial& trial() { return trial_; }
  InstrumentAdjuster& adjusting() { return adjusting_; }
  MorphController& morphing() { return morphing_; }
  Keyboard& keyboard() { return session_->keyboard(); }
  KeyboardPanel& keys() { return *keys_; }

  void bringUp();
  /// Opens the selected note in the editor.
  void editSelected();
  /// The next instrument to open puts its middle note into the editor behind, if that is empty.
  void fillEditorOnOpening() { fillsEditor_ = true; }
  /// Closes the editor, and with it this window.
  void quit() { editor_->close(); }

 protected:
  void closeEvent(QCloseEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;

 private:
  QWidget* makeSummaryRow();
  QWidget* makeNotesPage(PianoKeys& keys);
  QWidget* makeEmptyPage();
  PianoKeys& addKeys();
  /// A saved instrument of one note has nothing to choose from, so that note is edited at once.
  void fillEmptyEditor();
  void raiseEditor();

  QWidget* editor_;
  Session* session_;
  FileController* editorFiles_;
  KeyboardPanel* keys_ = nullptr;
  bool fillsEditor_ = false;
  bool raisesEditorWhenShown_ = false;
  Messages messages_;
  InstrumentDocument document_;
  TaskQueue tasks_;
  InstrumentFiles files_;
  InstrumentSurvey survey_;
  NoteTrial trial_;
  InstrumentAdjuster adjusting_;
  MorphController morphing_;
};

void addInstrumentMenus(InstrumentWindow& window);

}  // namespace wavematch::ui
