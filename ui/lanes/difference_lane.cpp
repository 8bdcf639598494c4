#include "ui/lanes/difference_lane.h"

#include "ui/lanes/channel_switch.h"
#include "ui/widgets/drawing.h"

namespace wavematch::ui {

DifferenceLane::DifferenceLane(Document& document, ViewState& view, WaveRenderer& waves)
    : Lane(document, view, tr("Difference lane")), waves_(&waves) {
  setMinimumHeight(44);
  connect(&document, &Document::recordingChanged, this,
          [this] { fullScale_ = this->document().fullScale(); });
  connect(&waves, &WaveRenderer::changed, this, [this] { redraw(Layer::Live); });
}

AxisRange DifferenceLane::yRange() const {
  // In decibels both halves would be all but full, so one gets the whole height.
  return {view().decibels() ? 0 : -axis().top, axis().top};
}

AxisStyle DifferenceLane::yStyle() const {
  return {.ticks = view().decibels() ? axis().ticks(2 * height()) : std::vector<Tick>()};
}

void DifferenceLane::paintBackdrop(QPainter& painter) {
  if (document().recording()) {
    drawWave(painter, map(), waves_->source(Wave::Recording), 1 / shownNote().cycle.frequency,
             {withAlpha(colours().recording, view().decibels() ? 0.5F : 0.2F), 0.4F});
  }
}

void DifferenceLane::paintLive(QPainter& painter) {
  constexpr float kFillOfRight = 0.15F;
  const Colours colour = colours();
  if (document().recording()) {
    if (WaveRenderer* right = waves_->beneath()) {
      drawWave(painter, map(), right->source(Wave::Difference), 1 / shownNote().cycle.frequency,
               {colour.faintText, kFillOfRight});
    }
    drawWave(painter, map(), waves_->source(Wave::Difference), 1 / shownNote().cycle.frequency,
             {colour.difference, view().decibels() ? 0.3F : 0.55F});
  }
  if (document().recording() && waves_->beneath() != nullptr) {
    drawLegend(
        painter, map().area,
        {{nameOf(ChannelView::Left), colour.difference}, {nameOf(ChannelView::Right), colour.faintText}},
        colour);
  } else if (printing() || !document().recording()) {
    drawLegend(painter, map().area,
               {{document().recording() ? tr("Difference") : tr("There is no recording"), colour.difference}},
               colour);
  }
}

Hint DifferenceLane::hintAt(const Pointer& /*pointer*/) {
  return {
      tr("The recording less the synthetic wave: the thinner, the closer the match. Press 3 to hear it.")};
}

}  // namespace wavematch::ui
