#pragma once

#include <QTimer>

#include "core/analysis/notes/stages.h"
#include "core/synth/wave_sketch.h"
#include "ui/controllers/messages.h"
#include "ui/document/document.h"
#include "ui/document/view_state.h"
#include "ui/widgets/drawing.h"

namespace wavematch::ui {

/// Keeps the plotted waves in step with the note. What is on screen is rendered at once, as far as a moment
/// allows. The rest is sketched, and follows in the background.
class WaveRenderer : public QObject {
  Q_OBJECT

 public:
  WaveRenderer(const Document& document, ViewState& view, Messages& messages);

  /// Brought up to date when asked for, so that edits between two pictures cost one rendering.
  const WaveTiles& tiles();
  /// For drawing now.
  WaveSource source(Wave wave);
  /// While both channels are shown, the renderer of the right one; else null.
  WaveRenderer* beneath() const;

  bool isVisibleFresh();
  bool isComplete();

  /// Shows the attack, the steady part or the release, as tall as it can be.
  void zoomToStage(TimeRange NoteStages::* stage);
  /// Shows a dozen periods, as tall as they can be.
  void zoomToPeriods(Seconds centre);

 signals:
  /// The waves look different.
  void changed();

 private:
  /// `side` is the channel that it renders, by default the one that is shown.
  WaveRenderer(const Document& document, ViewState& view, Messages& messages, std::optional<Side> side);

  FrameSpan visibleFrames() const;
  void fitHeight(Extent extent);
  void renderVisible();
  void renderTheRest();

  const Document* document_;
  ViewState* view_;
  std::optional<Side> side_;
  std::unique_ptr<WaveRenderer> beneath_;
  Job::Failed failed_;
  WaveTiles tiles_;
  WaveSketch sketch_;
  bool replaced_ = true;
  bool edited_ = false;
  bool moved_ = false;
  QTimer restOfDrag_;
  Job job_;
};

}  // namespace wavematch::ui
