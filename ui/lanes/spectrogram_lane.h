#pragma once

#include "core/analysis/measures/spectrogram.h"
#include "ui/controllers/partial_controller.h"
#include "ui/controllers/playback.h"
#include "ui/controllers/wave_renderer.h"
#include "ui/document/spectrogram_view.h"
#include "ui/lanes/lane.h"
#include "ui/lanes/lane_job.h"
#include "ui/lanes/partial_marks.h"

namespace wavematch::ui {

/// A spectrogram on a log frequency axis, in which a click or a box picks partials.
class SpectrogramLane : public Lane {
 public:
  enum class Role : std::uint8_t {
    Heard,  ///< Alone, it shows whatever is heard.
    /// Side by side, each has a time scale of its own. The second shows the difference while that is heard.
    Recording,
    Synthetic,
  };

  static constexpr int kTimeScalePixels = 20;

  SpectrogramLane(Role role, Document& document, ViewState& view, SpectrogramView& frequencies,
                  WaveRenderer& waves, PartialController& partials, const Playback& playback,
                  Messages& messages);

  bool isDrawing() const override { return job_.busy(); }

 protected:
  AxisRange yRange() const override { return frequencies_->visible(); }
  AxisStyle xStyle() const override;
  AxisStyle yStyle() const override;
  void paintBackdrop(QPainter& painter) override;
  void paintLive(QPainter& painter) override;
  void paintOverlay(QPainter& painter) override;
  void resizeEvent(QResizeEvent* event) override;
  Hint hintAt(const Pointer& pointer) override;
  void click(const Pointer& pointer) override;
  void doubleClick(const Pointer& pointer) override;
  Drag beginDrag(const Pointer& pointer, Qt::MouseButton button) override;
  Drag beginLeftDrag(const Pointer& pointer) override;
  void zoomVertically(double factor, double pixelY) override;

 private:
  Wave shownWave() const;
  SpectrogramGrid wantedGrid() const;
  void compute(Job& job);
  const PartialMarks& marks();
  void invalidateMarks();

  bool isOnScale(const Pointer& pointer) const { return pointer.position.x() < map().area.left(); }
  TimeRange timesIn(const QRectF& box) const;
  FrequencyRange frequenciesIn(const QRectF& box) const;
  PartialKeys lineAt(const Pointer& pointer) const;
  Drag beginPan(const Pointer& pointer);
  Drag beginBox(const Pointer& pointer);
  Drag beginRetuning(const Pointer& pointer);

  Role role_;
  SpectrogramView* frequencies_;
  WaveRenderer* waves_;
  PartialController* partials_;
  const Playback* playback_;
  QImage image_;
  SpectrogramGrid imageGrid_;
  Wave wave_;
  std::uint64_t soundChanges_ = 0;
  std::shared_ptr<const Signal> sound_;  ///< Kept while only the view changes.
  std::optional<PartialMarks> marks_;
  std::optional<QRectF> draggedBox_;
  LaneJob job_;
};

}  // namespace wavematch::ui
