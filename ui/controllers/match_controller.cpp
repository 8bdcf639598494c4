#include "ui/controllers/match_controller.h"

#include "core/match/advice.h"
#include "ui/window/session.h"

namespace wavematch::ui {
namespace {

constexpr Index kMismatches = 8;

/// The layers were fitted round the old points, so those that the note has are fitted again.
Match matchWithLayers(const Recording& recording, const Note& start, const MatchOptions& options,
                      const LayerOptions& layers, Progress& progress) {
  Match match = autoMatch(recording, upToLayer(start, Layers::Cycle), options, progress);
  match.note.overtones = start.overtones;
  match.note.resonances = start.resonances;
  match.note.noise = start.noise;
  match.note = withPartsFitted(recording, match.note, hasPart(start, Part::Overtones),
                               hasPart(start, Part::Noise), layers, progress);
  return match;
}

}  // namespace

MatchController::MatchController(Session& session) : session_(&session) {
  connect(&session.document(), &Document::noteChanged, this, [this] { mismatchRank_ = 0; });
  connect(&slideJob_, &Job::failed, this, [this](const QString& message) {
    slide_.reset();
    session_->document().cancelGesture();
    emit session_->notice(message);
  });
}

void MatchController::setAim(Aim aim) {
  options_.aim = aim;
  emit optionsChanged();
}

void MatchController::setParts(MatchParts parts) {
  options_.parts = parts;
  emit optionsChanged();
}

void MatchController::setKeepsToRange(bool keeps) {
  keepsToRange_ = keeps;
  emit optionsChanged();
}

MatchOptions MatchController::options() const {
  MatchOptions chosen = options_;
  chosen.range = keepsToRange_ ? session_->view().range() : TimeRange{};
  return chosen;
}

void MatchController::autoMatch(MatchParts parts) {
  MatchOptions chosen = options();
  chosen.parts = parts;
  session_->startEditTask(
      tr("Matching"),
      [state = session_->document().state(), chosen,
       layers = session_->layers().options()](Progress& progress) {
        return matchWithLayers(*state.recording, state.note, chosen, layers, progress);
      },
      [this, chosen](const Match& match) {
        Document& document = session_->document();
        document.edit(tr("Auto-match"), match.note);
        if (const std::string advice = adviceOn(*document.recording(), match); !advice.empty()) {
          emit session_->notice(QString::fromStdString(advice));
        }
        emit session_->remark(
            (chosen.range.empty()
                 ? tr("Matched the note. It has %1 amplitude and %2 frequency points.")
                 : tr("Matched the marked range. The note has %1 amplitude and %2 frequency points."))
                .arg(match.note.amplitude.size())
                .arg(match.note.frequency.size()));
        emit matched();
      });
}

void MatchController::polish() {
  session_->startEditTask(
      tr("Polishing"),
      [state = session_->document().state(), chosen = options()](Progress& progress) {
        return polished(*state.recording, state.note, chosen, progress);
      },
      [this](const Note& note) {
        emit session_->remark(note == session_->document().note() ? tr("Polishing found nothing to improve.")
                                                                  : tr("Polished."));
        session_->document().edit(tr("Polish"), note);
      });
}

void MatchController::addBestPoint() {
  session_->startEditTask(
      tr("Seeking the best point"),
      [state = session_->document().state(), chosen = options()](Progress& progress) {
        return withBestPoint(*state.recording, state.note, chosen, progress);
      },
      [this](const std::optional<Insertion>& added) {
        if (!added) {
          emit session_->remark(tr("No single point would help. Try Polish or Auto-match."));
          return;
        }
        EditState state = session_->document().state();
        state.note = added->note;
        state.selection = {added->point};
        session_->document().edit(tr("Add Best Point"), std::move(state));
        session_->view().reveal(pointOf(added->note, added->point).time);
      });
}

void MatchController::goToWorstMismatch() {
  Document& document = session_->document();
  const std::vector<Seconds> times =
      worstMismatches(document.waves().difference().samples(), document.note().sampleRate, kMismatches);
  if (times.empty()) {
    emit session_->remark(tr("The waves do not differ."));
    return;
  }
  const Index rank = mismatchRank_++ % std::ssize(times);
  session_->zoomToPeriods(times[rank]);
  session_->view().setCursor(times[rank]);
  emit session_->remark((rank == 0 ? tr("The worst mismatch is at %L1 s. Press W for the next worst.")
                                   : tr("The next worst mismatch is at %L1 s."))
                            .arg(times[rank], 0, 'f', 3));
}

void MatchController::slidePoints(Index points, bool held) {
  Document& document = session_->document();
  const bool changed = std::exchange(options_.points, points) != points;
  emit optionsChanged();
  if (slide_ && slide_->gesture != document.gesture()) {
    slideJob_.cancel();
    slide_.reset();
  }
  if (!slide_ && changed && document.recording()) {
    document.beginGesture();
    slide_ = Slide{document.note(), document.gesture()};
  }
  if (slide_) {
    slide_->held = held;
    continueSlide();
  }
}

void MatchController::continueSlide() {
  Document& document = session_->document();
  // A running match is left to finish, or a moving slider would never show anything.
  if (!slide_ || slideJob_.running()) {
    return;
  }
  if (slide_->shownPoints == points()) {
    if (!slide_->held) {
      slide_.reset();
      document.endGesture(tr("Change Number of Points"));
    }
    return;
  }
  slide_->shownPoints = points();
  slideJob_.start(
      [recording = document.recording(), start = slide_->start, chosen = options(),
       layers = session_->layers().options()](Progress& progress) {
        return matchWithLayers(*recording, start, chosen, layers, progress).note;
      },
      [this, &document](Note note) {
        if (slide_ && slide_->gesture == document.gesture()) {
          document.preview(std::move(note));
          continueSlide();
        } else {
          slide_.reset();
        }
      });
}

}  // namespace wavematch::ui
