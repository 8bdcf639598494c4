#pragma once

#include "ui/document/instrument_document.h"

namespace wavematch::ui {

/// A note of an instrument. Its steps go into the instrument's history, so undo in either window takes back
/// the last step made in both.
class PlacedSlot : public Slot {
 public:
  /// `state` holds the placed note, beside its recording.
  PlacedSlot(InstrumentDocument& instrument, PlacedNote placed, EditState state);

  QUndoStack& history() override { return instrument_->history(); }
  std::optional<QString> lastStep() override { return instrument_->lastStep(); }
  void undo() override { instrument_->undo(); }
  void record(NoteStep step) override { instrument_->editNote(placed_.id, std::move(step)); }
  QString placeInInstrument() const override;

 private:
  void follow();
  /// Another length or pitch sets the recording aside, and undo brings it back.
  void followRecording(const std::optional<RecordingLink>& link);

  InstrumentDocument* instrument_;
  PlacedNote placed_;
  EditState state_;
  EditState recorded_;  ///< The last state before its recording was set aside.
  bool removed_ = false;
};

}  // namespace wavematch::ui
