#pragma once

#include <QSplitter>

#include "ui/canvas/point_lane.h"

namespace wavematch::ui {

/// The lanes, one above the other on one time axis.
class Canvas : public QWidget {
  Q_OBJECT

 public:
  explicit Canvas(Session& session);

  /// The lane whose points the Edit menu acts on.
  PointLane& activeLane() const { return *waves_; }
  /// The lanes that the View menu shows and hides.
  const QList<QWidget*>& optionalLanes() const { return optional_; }
  QSplitter& splitter() const { return *splitter_; }

 signals:
  void pointedAt(Seconds time);

 private:
  QSplitter* splitter_;
  PointLane* waves_;
  QList<QWidget*> optional_;
};

}  // namespace wavematch::ui
