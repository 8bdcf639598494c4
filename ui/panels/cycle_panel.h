#pragma once

#include <QWidget>

#include "ui/window/session.h"

namespace wavematch::ui {

/// One period of the repeated wave, its harmonics and its pitch.
class CyclePanel : public QWidget {
 public:
  explicit CyclePanel(Session& session);
};

/// Asks for a single-cycle file and makes it the cycle.
void chooseCycleFile(Session& session, QWidget* parent);

/// Takes the recording's period around `time` as the cycle, or with no time its steadiest one.
void takeCycle(Session& session, std::optional<Seconds> time);

}  // namespace wavematch::ui
