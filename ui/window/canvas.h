#pragma once

#include <QSplitter>

#include "ui/window/lower_lanes.h"

namespace wavematch::ui {

/// The lanes, one above the other on one time axis.
class Canvas : public QWidget {
  Q_OBJECT

 public:
  struct OptionalLane {
    QWidget* lane;
    const char* settingsKey;
    bool needed = false;  ///< It is shown at first on a low screen too.
  };

  explicit Canvas(Session& session);

  /// The lane whose points the Edit menu acts on.
  PointLane& activeLane() const;
  LowerLanes& lowerLanes() const { return *lower_; }
  /// The lanes that the View menu shows and hides.
  const std::vector<OptionalLane>& optionalLanes() const { return optional_; }
  QSplitter& splitter() const { return *splitter_; }

 signals:
  void pointedAt(Seconds time);
  /// The user wants to work on other times of the recording's file.
  void excerptWanted(TimeRange times);

 private:
  /// Hides all but the spectrogram while it fills the window, and brings them back afterwards.
  void fillWithSpectrogram(bool filled);

  QSplitter* splitter_;
  PointLane* waves_;
  LowerLanes* lower_;
  std::vector<OptionalLane> optional_;
  std::vector<QWidget*> displaced_;
};

}  // namespace wavematch::ui
