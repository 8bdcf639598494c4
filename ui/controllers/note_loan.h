#pragma once

#include "ui/controllers/file_controller.h"
#include "ui/document/instrument_document.h"

namespace wavematch::ui {

/// Lends a note of the instrument to the editor, and keeps the two the same while it is there.
class NoteLoan : public QObject {
 public:
  NoteLoan(InstrumentDocument& instrument, Document& editor, FileController& files);

  /// Opens the selected note in the editor, and then calls `opened`.
  void lendSelected(std::function<void()> opened);

 private:
  std::optional<Index> indexOf(const std::shared_ptr<const Note>& note) const;
  void followEditor();
  void followInstrument();
  void end();

  InstrumentDocument* instrument_;
  Document* editor_;
  FileController* files_;
  std::shared_ptr<const Note> lent_;  ///< As both have it. Null if no note is lent.
  Index index_ = 0;
  std::size_t notes_ = 0;  ///< How many the instrument had when `index_` was last right.
  bool copying_ = false;
};

}  // namespace wavematch::ui
