#pragma once

#include "ui/document/view_state.h"
#include "ui/widgets/plot.h"

namespace wavematch::ui {

/// The vertical axis of a wave, from `-top` to `top` in places of its scale.
struct LevelAxis {
  /// `fullScale` is the document's.
  LevelAxis(double fullScale, const ViewState& view);

  /// Round levels for a wave that is `pixels` high, around the place `centre`.
  std::vector<Tick> ticks(double pixels, double centre = 0) const;

  LevelScale scale;
  double top = 1;
};

}  // namespace wavematch::ui
