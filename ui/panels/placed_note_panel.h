#pragma once

#include "ui/controllers/instrument_survey.h"
#include "ui/widgets/controls.h"

namespace wavematch::ui {

/// The exact values of an instrument's selected note.
class PlacedNotePanel : public QWidget {
 public:
  PlacedNotePanel(InstrumentDocument& document, const InstrumentSurvey& survey);

 private:
  void showSelected();
  void place();
  void chooseSustain();

  InstrumentDocument* document_;
  const InstrumentSurvey* survey_;
  QLabel* name_;
  QComboBox* key_;
  NumberField* lowest_;
  NumberField* highest_;
  NumberField* gain_;
  QComboBox* sustain_;
  QLabel* remark_;
};

}  // namespace wavematch::ui
