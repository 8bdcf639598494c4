#pragma once

#include <QTabBar>

#include "ui/lanes/point_lane.h"
#include "ui/window/session.h"

namespace wavematch::ui {

/// The difference, spectrogram, overtones and timbre lanes, one at a time under their tabs.
class LowerLanes : public QWidget {
 public:
  explicit LowerLanes(Session& session);

  QTabBar& tabs() const { return *tabs_; }
  PointLane& partialLane() const { return *partialLane_; }

 private:
  QTabBar* tabs_;
  PointLane* partialLane_;
};

}  // namespace wavematch::ui
