#include "ui/controllers/match_controller.h"

#include "core/match/advice.h"

namespace wavematch::ui {
namespace {

constexpr Index kMismatches = 8;

}  // namespace

MatchController::MatchController(Document& document, ViewState& view, WaveRenderer& waves, TaskQueue& tasks,
                                 Messages& messages)
    : document_(&document),
      view_(&view),
      waves_(&waves),
      tasks_(&tasks),
      messages_(&messages),
      slideJob_([this](const QString& message) {
        slide_.reset();
        document_->cancelGesture();
        emit messages_->error(message);
      }) {
  connect(&document, &Document::playedNoteChanged, this, [this] { mismatchRank_ = 0; });
  connect(&document, &Document::opened, this, [this] {
    advised_ = false;
    depth_ = std::max(chosenDepth_, fittedLayersOf(document_->note()));
    emit optionsChanged();
  });
  connect(&document, &Document::noteChanged, this, [this, seen = Layers::Cycle]() mutable {
    if (const Layers layers = fittedLayersOf(document_->note()); std::exchange(seen, layers) != layers) {
      depth_ = std::max(chosenDepth_, layers);
      emit optionsChanged();
    }
  });
}

void MatchController::setDepth(Layers depth) {
  chosenDepth_ = depth_ = depth;
  emit optionsChanged();
}

std::pair<Note, MatchRequest> MatchController::matchFor(Note note, const MatchOptions& options) const {
  MatchRequest request{options, layerOptions_};
  if (options.range.empty() && options.parts.amplitude && options.parts.frequency) {
    request.layers = depth_;
    if (depth_ < fittedLayersOf(note)) {
      note = upToLayer(std::move(note), depth_);
    }
  }
  return {std::move(note), request};
}

void MatchController::setAim(Aim aim) {
  options_.aim = layerOptions_.aim = aim;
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
  // A range marked on this note means nothing on the one that is opening.
  chosen.range = keepsToRange_ && !tasks_->holds(TaskKind::Opening) ? view_->range() : TimeRange{};
  return chosen;
}

void MatchController::addFit(const QString& name, TaskQueue::Start start) {
  tasks_->add(name, TaskKind::Edit, [this, start = std::move(start)](Job& job) {
    // It may have waited for another note to open.
    document_->recording() ? start(job) : emit messages_->remark(tr("There is no recording to match."));
  });
}

void MatchController::autoMatch(MatchParts parts) {
  MatchOptions chosen = options();
  chosen.parts = parts;
  addFit(tr("Matching"), [this, chosen](Job& job) {
    job.start(
        [recording = document_->state().recording, match = matchFor(document_->note(), chosen)](
            Progress& progress) { return matchNote(*recording, match.first, match.second, progress); },
        [this, whole = chosen.range.empty()](const Matched& match) {
          document_->edit(tr("Auto-match"), match.note);
          advise(QString::fromStdString(match.advice), QString::fromStdString(match.tooFewPoints));
          emit messages_->remark(
              (whole ? tr("Matched the note. It has %1 amplitude and %2 frequency points.")
                     : tr("Matched the marked range. The note has %1 amplitude and %2 frequency points."))
                  .arg(match.note.amplitude.size())
                  .arg(match.note.frequency.size()));
          emit matched();
        });
  });
}

void MatchController::advise(const QString& advice, const QString& tooFewPoints) {
  const bool advisedBefore = std::exchange(advised_, !tooFewPoints.isEmpty() || !advice.isEmpty());
  if (!tooFewPoints.isEmpty()) {
    emit messages_->offer(tooFewPoints,
                          {{tr("Use as Many as It Needs"), [this] { slidePoints(kPointsAsNeeded, false); }}});
  } else if (!advice.isEmpty() && fittedLayersOf(document_->note()) == Layers::Cycle) {
    std::vector<Offer> offers{{tr("Add Overtones"), [this] { emit layerWanted(Part::Overtones); }}};
    if (!document_->note().pitched) {
      offers.push_back({tr("Add Everything"), [this] {
                          emit layerWanted(Part::Overtones);
                          emit layerWanted(Part::Noise);
                        }});
    }
    emit messages_->offer(advice, offers);
  } else if (advisedBefore) {
    emit messages_->notice({});
  }
}

void MatchController::polish() {
  addFit(tr("Polishing"), [this, chosen = options()](Job& job) {
    job.start([state = document_->state(), chosen](
                  Progress& progress) { return polishNote(*state.recording, state.note, chosen, progress); },
              [this](const Note& note) {
                emit messages_->remark(note == document_->note() ? tr("Polishing found nothing to improve.")
                                                                 : tr("Polished."));
                document_->edit(tr("Polish"), note);
              });
  });
}

void MatchController::addBestPoint() {
  addFit(tr("Seeking the best point"), [this, chosen = options()](Job& job) {
    job.start(
        [state = document_->state(), chosen](Progress& progress) {
          return wavematch::addBestPoint(*state.recording, state.note, chosen, progress);
        },
        [this](const std::optional<Insertion>& added) {
          if (!added) {
            emit messages_->remark(tr("No single point would help. Try Polish or Auto-match."));
            return;
          }
          document_->edit(tr("Add Best Point"), added->note, PointIds{added->point});
          view_->reveal(pointOf(added->note, added->point).time);
        });
  });
}

void MatchController::goToWorstMismatch() {
  addFit(tr("Seeking the worst mismatch"), [this](Job& job) {
    job.start(
        [tiles = waves_->tiles()](Progress&) {
          const Signal difference = WaveTiles(tiles).signalOf(Wave::Difference);
          return worstMismatches(difference.samples, difference.sampleRate, kMismatches);
        },
        [this](const std::vector<Seconds>& times) {
          if (times.empty()) {
            emit messages_->remark(tr("The waves do not differ."));
            return;
          }
          const Index rank = mismatchRank_++ % std::ssize(times);
          waves_->zoomToPeriods(times[rank]);
          view_->setCursor(times[rank]);
          emit messages_->remark((rank == 0
                                      ? tr("The worst mismatch is at %L1 s. Press W for the next worst.")
                                      : tr("The next worst mismatch is at %L1 s."))
                                     .arg(times[rank], 0, 'f', 3));
        });
  });
}

void MatchController::slidePoints(Index points, bool held) {
  Document& document = *document_;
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
  Document& document = *document_;
  // A running match is left to finish, or a moving slider would never show anything.
  if (!slide_ || slideJob_.running()) {
    return;
  }
  if (slide_->shownPoints == points()) {
    if (!slide_->held) {
      const QString tooFewPoints = slide_->tooFewPoints;
      slide_.reset();
      document.endGesture(tr("Change Number of Points"));
      advise({}, tooFewPoints);
      emit messages_->remark(tr("The note has %1 amplitude and %2 frequency points.")
                                 .arg(document.note().amplitude.size())
                                 .arg(document.note().frequency.size()));
    }
    return;
  }
  slide_->shownPoints = points();
  slideJob_.start(
      [recording = slide_->padded ? slide_->padded : document.state().recording,
       asked = matchFor(slide_->start, options())](Progress& progress) {
        const bool grown = asked.first.frames != recording->signal.frames();
        const auto padded = grown ? recordingAsLongAs(asked.first, *recording) : recording;
        return std::pair(matchNote(*padded, asked.first, asked.second, progress), padded);
      },
      [this, &document](std::pair<Matched, std::shared_ptr<const Recording>> result) {
        auto& [match, padded] = result;
        if (slide_ && slide_->gesture == document.gesture()) {
          slide_->padded = padded;
          slide_->tooFewPoints = QString::fromStdString(match.tooFewPoints);
          document.preview(std::move(match.note));
          continueSlide();
        } else {
          slide_.reset();
          emit messages_->remark(
              tr("The number of points was not changed, because another step came first."));
        }
      });
}

}  // namespace wavematch::ui
