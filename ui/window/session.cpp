#include "ui/window/session.h"

#include "ui/document/loading.h"

namespace wavematch::ui {

Session::Session() {
  const auto resetView = [this] { view_.reset(document_.note().duration(), document_.note().sampleRate); };
  connect(&document_, &Document::opened, this, resetView);
  connect(&document_, &Document::noteChanged, this, [this, resetView] {
    if (document_.isOpen() && view_.duration() != document_.note().duration()) {
      resetView();
    }
    if (taskEditsNote_ && task_.running()) {
      task_.cancel();
      emit remark(tr("%1 stopped, because the note changed.").arg(taskName_));
    }
  });
}

void Session::zoomToPeriods(Seconds centre) {
  const Seconds reach = 6 / document_.note().cycle.frequency;
  const Frames begin = std::lrint((centre - reach) * document_.note().sampleRate);
  const Frames end = std::lrint((centre + reach) * document_.note().sampleRate);
  Extent extent = document_.waves().recording().extent(begin, end);
  extent.include(document_.waves().synthetic().extent(begin, end));
  const double peak = std::max({extent.high, -extent.low, 1e-9F});
  view_.setVisible({centre - reach, centre + reach});
  view_.setVerticalZoom(std::clamp(document_.fullScale() / (1.4 * peak), 1.0, 256.0));
}

void Session::correctPitch(Hertz pitch) {
  const Note& note = document_.note();
  if (!isUsablePitch(pitch, note.sampleRate)) {
    emit remark(tr("A pitch of %L1 Hz is out of range.").arg(pitch, 0, 'f', 1));
    return;
  }
  startEditTask(
      tr("Following the pitch"),
      [state = document_.state(), ratio = pitch / note.cycle.frequency](Progress&) {
        return withPitchCorrected(state, ratio);
      },
      [this](EditState state) { document_.edit(tr("Correct Pitch"), std::move(state)); });
}

}  // namespace wavematch::ui
