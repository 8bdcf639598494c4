#pragma once

#include <QPainter>

#include "ui/document/editing.h"

namespace wavematch::ui {

/// A frame round several selected points. Its side grips stretch them in time, and its top grip scales them.
class SelectionFrame {
 public:
  enum class Grip : std::uint8_t { Left, Right, Top };

  /// `handles` is the box that their handles span, and `area` the lane's.
  SelectionFrame(PointIds points, QRectF handles, QRectF area);

  QPointF placeOf(Grip grip) const;
  std::optional<Grip> gripAt(QPointF position) const;
  void paint(QPainter& painter, const Colours& colours) const;

  /// `factorOfRise` says what moving the top grip up by some pixels multiplies the points by.
  Drag drag(Grip grip, Document& document, const Pointer& pressed,
            std::function<double(double)> factorOfRise) const;

 private:
  PointIds points_;
  QRectF handles_;
  QRectF frame_;
};

}  // namespace wavematch::ui
