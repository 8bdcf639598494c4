#pragma once

#include <QWidget>
#include <vector>

#include "ui/document/document.h"
#include "ui/document/view_state.h"
#include "ui/widgets/printed_plot.h"

namespace wavematch::ui {

/// False while a lane in sight is being computed.
bool areLanesDrawn(const QWidget& canvas);

/// The lanes in sight inside `canvas`, from the top down, but for those with nothing to show. They share
/// `size` as they share the screen, though none gets too low for its axis. Lanes that stand side by
/// side come one above the other.
std::vector<FigurePanel> panelsOfLanes(const QWidget& canvas, const Document& document, const ViewState& view,
                                       QSize size, Plot::Marks marks);

}  // namespace wavematch::ui
