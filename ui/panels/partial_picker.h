#pragma once

#include <QWidget>

#include "ui/window/session.h"

namespace wavematch::ui {

/// A row of controls for the picked partial, with the note's inharmonicity.
class PartialPicker : public QWidget {
 public:
  explicit PartialPicker(Session& session);
};

}  // namespace wavematch::ui
