#pragma once

#include "ui/controllers/layer_controller.h"
#include "ui/controllers/playback.h"
#include "ui/lanes/lane.h"
#include "ui/lanes/lane_job.h"

namespace wavematch::ui {

/// The spectrogram of what is heard, on a log frequency axis, with the partials over it. A click picks one.
class SpectrogramLane : public Lane {
 public:
  SpectrogramLane(Document& document, ViewState& view, WaveRenderer& waves, LayerController& layers,
                  const Playback& playback, Messages& messages);

  bool isDrawing() const { return job_.busy(); }

 protected:
  /// In octaves above 1 Hz.
  AxisRange yRange() const override;
  AxisStyle yStyle() const override;
  void paintBackdrop(QPainter& painter) override;
  void paintLive(QPainter& painter) override;
  void resizeEvent(QResizeEvent* event) override;
  Hint hintAt(const Pointer& pointer) override;
  void click(const Pointer& pointer) override;

 private:
  double octavesOf(PartialId partial, Seconds time) const;
  std::optional<PartialId> partialAt(const Pointer& pointer) const;
  void paintPartial(QPainter& painter, PartialId partial, bool picked) const;
  void compute(Job& job);

  WaveRenderer* waves_;
  LayerController* layers_;
  QImage image_;
  TimeRange imageTimes_;
  Source source_ = Source::Synthetic;
  std::uint64_t soundChanges_ = 0;
  std::shared_ptr<const Signal> sound_;  ///< Kept while only the view changes.
  LaneJob job_;
};

}  // namespace wavematch::ui
