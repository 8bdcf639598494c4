#pragma once

#include "ui/controllers/instrument_survey.h"
#include "ui/widgets/controls.h"

namespace wavematch::ui {

/// The exact values of an instrument's selected note. A change acts on the whole selection.
class PlacedNotePanel : public QWidget {
 public:
  /// `confirm` is the button for a doubtful pitch.
  PlacedNotePanel(InstrumentDocument& document, const InstrumentSurvey& survey, QWidget* confirm);

 private:
  void showSelected();
  void showSustain(const PlacedNote& placed);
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
  QWidget* confirm_;
};

}  // namespace wavematch::ui
