#pragma once

#include <QPainter>

#include "core/model/edits/edits.h"
#include "ui/widgets/colours.h"

/// The marks by which points are grasped: how they look, and which one the pointer means.
namespace wavematch::ui {

inline constexpr double kHandleRadius = 4.5;
inline constexpr double kGraspPixels = 9;

struct Handle {
  PointId id;
  QPointF place;
  bool edited = false;  ///< Its curve is one that the mode works on.
  bool selected = false;
  bool locked = false;
};

/// `handles` lie curve by curve, each in order of time. Close ones are drawn smaller. Dense ones are left
/// out, unless they are selected or locked: their curve stands for them.
void drawHandles(QPainter& painter, std::span<const Handle> handles, const Colours& colours);

/// For paper: as vectors, and with the dense ones, which no pointer can reveal there.
void drawAllHandles(QPainter& painter, std::span<const Handle> handles, const Colours& colours);

/// Those that were left out and lie near the pointer.
void drawDenseHandles(QPainter& painter, std::span<const Handle> handles, QPointF pointer,
                      const Colours& colours);

/// The nearest handle within reach, and then any that lie too close to it to be told apart by aiming.
std::vector<PointId> handlesAt(std::span<const Handle> handles, QPointF position);

}  // namespace wavematch::ui
