#pragma once

#include <QWidget>

#include "ui/controllers/adjust_controller.h"
#include "ui/controllers/instrument_adjuster.h"
#include "ui/controllers/morph_controller.h"
#include "ui/widgets/file_dialogs.h"

namespace wavematch::ui {

/// The Adjust tab: a few controls for the whole note, each with what is measured in it.
class AdjustPanel : public QWidget {
 public:
  AdjustPanel(const Document& document, AdjustController& adjusting, MorphController& morphing);
  /// The same controls for the notes of an instrument.
  AdjustPanel(InstrumentAdjuster& adjusting, MorphController& morphing);

  void focusFirstSlider();

 protected:
  void showEvent(QShowEvent* /*event*/) override { adjusting_->setWatched(true); }
  void hideEvent(QHideEvent* /*event*/) override { adjusting_->setWatched(false); }

 private:
  /// `reach` says what is adjusted, and `page` holds the controls.
  void layOut(QWidget& reach, QWidget& page, MorphController& morphing, FileKinds secondSounds);

  Adjuster* adjusting_;
};

}  // namespace wavematch::ui
