#include "ui/lanes/difference_lane.h"

#include "ui/widgets/drawing.h"

namespace wavematch::ui {

DifferenceLane::DifferenceLane(Document& document, ViewState& view, WaveRenderer& waves)
    : Lane(document, view, tr("Difference lane")), waves_(&waves) {
  setMinimumHeight(60);
  connect(&document, &Document::recordingChanged, this,
          [this] { fullScale_ = this->document().fullScale(); });
  connect(&waves, &WaveRenderer::changed, this, [this] { redraw(Layer::Live); });
}

AxisRange DifferenceLane::yRange() const {
  return {-axis().top, axis().top};
}

AxisStyle DifferenceLane::yStyle() const {
  return {.ticks = view().decibels() ? axis().ticks(height()) : std::vector<Tick>()};
}

void DifferenceLane::paintBackdrop(QPainter& painter) {
  if (document().recording()) {
    drawWave(painter, map(), waves_->source(Wave::Recording), 1 / note().cycle.frequency,
             {withAlpha(colours().recording, 0.2F), 0.4F});
  }
}

void DifferenceLane::paintLive(QPainter& painter) {
  const Colours colour = colours();
  if (document().recording()) {
    drawWave(painter, map(), waves_->source(Wave::Difference), 1 / note().cycle.frequency,
             {colour.difference, 0.55F});
  }
  if (printing() || !document().recording()) {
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
