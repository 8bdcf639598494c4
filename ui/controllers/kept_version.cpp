#include "ui/controllers/kept_version.h"

#include "core/match/curves/contour_points.h"

namespace wavematch::ui {

void restoreKeptVersion(Document& document, Audition& audition, TaskQueue& tasks) {
  tasks.addForThisNote(QObject::tr("Going back"), [&document, &audition](Job& job) {
    if (const std::optional<KeptVersion>& version = document.keptVersion()) {
      job.start(
          [kept = *version, points = audition.points()](Progress&) {
            EditState state = kept.state;
            state.note =
                kept.onTrial ? withAmplitudeDrawnLike(state.note, state.note, points, true) : state.note;
            return state;
          },
          [&document, &audition](EditState state) {
            document.setHearsKept(false);
            document.edit(QObject::tr("Go Back to Kept Version"), std::move(state));
            audition.choose(std::nullopt);
          });
    }
  });
}

}  // namespace wavematch::ui
