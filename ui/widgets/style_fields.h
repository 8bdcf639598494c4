#pragma once

#include "core/model/instrument.h"
#include "ui/widgets/controls.h"

namespace wavematch::ui {

/// The bend range and the release time, in a row.
class StyleFields : public QWidget {
 public:
  explicit StyleFields(const std::function<void(PlayingStyle)>& changed);

  /// Shows a style without reporting it.
  void display(PlayingStyle style);

 private:
  NumberField* bendRange_;
  NumberField* release_;
};

}  // namespace wavematch::ui
