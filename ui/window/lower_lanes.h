#pragma once

#include <QTabBar>

#include "ui/lanes/point_lane.h"
#include "ui/window/session.h"
#include "ui/window/spectrogram_pane.h"

namespace wavematch::ui {

/// The difference, spectrogram, overtones and timbre lanes, one at a time under their tabs.
class LowerLanes : public QWidget {
 public:
  explicit LowerLanes(Session& session);

  QTabBar& tabs() const { return *tabs_; }
  PointLane& partialLane() const { return *partialLane_; }
  SpectrogramView& spectrogramView() const { return *spectrogramView_; }
  SpectrogramPane& spectrogram() const { return *spectrogram_; }

  void showSpectrogram();
  /// Whether the spectrogram or the overtones lane is in sight.
  bool showsPartials() const;

 private:
  QTabBar* tabs_;
  SpectrogramView* spectrogramView_;
  SpectrogramPane* spectrogram_;
  PointLane* partialLane_;
};

}  // namespace wavematch::ui
