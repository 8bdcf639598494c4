#pragma once

#include <QWidget>

#include "ui/controllers/morph_controller.h"
#include "ui/widgets/file_dialogs.h"

namespace wavematch::ui {

/// The morph's part of the Adjust tab. It is there only while a second sound is chosen.
class MorphControls : public QWidget {
 public:
  /// The amount can be drawn only where it `hasLane`.
  MorphControls(const Adjuster& adjusting, MorphController& morphing, bool hasLane);
};

void askForSecondSound(QWidget& window, MorphController& morphing,
                       FileKinds kinds = FileKinds::AudioAndProjects);

}  // namespace wavematch::ui
