#include "ui/controllers/stroke_controller.h"

namespace wavematch::ui {

void StrokeController::lay(CurveId curve, std::vector<StrokeSample> stroke, bool snapped) {
  if (stroke.size() < 2) {
    return;
  }
  const TimeRange times{stroke.front().time, stroke.back().time};
  tasks_->addForThisNote(tr("Tracing"), [=, this, stroke = std::move(stroke)](Job& job) {
    const bool follows = snapped && document_->recording();
    job.start(
        [=, state = document_->state()](Progress& progress) {
          return follows ? withRecordingFollowed(*state.recording, state.note, curve, times, progress)
                         : withStrokeDrawn(state.note, curve, stroke);
        },
        [=, this](Note note) {
          const auto count =
              std::ranges::count_if(curveOf(note, curve).points(),
                                    [times](const Point& point) { return times.contains(point.time); });
          const QString laid = count == 1 ? tr("1 point follows") : tr("%1 points follow").arg(count);
          emit messages_->remark(
              note == document_->note()
                  ? tr("The stroke changed nothing.")
                  : (follows ? tr("%1 the recording here.") : tr("%1 your stroke.")).arg(laid));
          document_->edit(tr("Trace"), std::move(note));
          if (follows && curve == CurveId::Frequency && !document_->note().overtones.empty()) {
            emit messages_->offer(
                tr("The overtones were fitted to the old frequency points, so the match may have fallen."),
                {{tr("Fit Them Again"), [this] { layers_->fit(Part::Overtones); }}});
          }
        });
  });
}

}  // namespace wavematch::ui
