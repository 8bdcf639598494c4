#pragma once

#include "ui/lanes/lane.h"

namespace wavematch::ui {

/// The spectrogram of what is heard, on a log frequency axis, with the partials over it. A click picks one.
class SpectrogramLane : public Lane {
 public:
  explicit SpectrogramLane(Session& session);

  bool isDrawing() const { return stale_ || job_.running(); }

 protected:
  /// In octaves above 1 Hz.
  AxisRange yRange() const override;
  AxisStyle yStyle() const override;
  void paintBackdrop(QPainter& painter) override;
  void paintLive(QPainter& painter) override;
  void showEvent(QShowEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  Hint hintAt(const Pointer& pointer) override;
  void click(const Pointer& pointer) override;

 private:
  double octavesOf(PartialId partial, Seconds time) const;
  std::optional<PartialId> partialAt(const Pointer& pointer) const;
  void paintPartial(QPainter& painter, PartialId partial, bool picked) const;
  void invalidate();
  void compute();

  QImage image_;
  TimeRange imageTimes_;
  Source source_ = Source::Synthetic;
  bool stale_ = false;
  std::shared_ptr<const Signal> sound_;  ///< Kept while only the view changes.
  Job job_;
};

}  // namespace wavematch::ui
