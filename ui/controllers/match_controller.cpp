#include "ui/controllers/match_controller.h"

#include "core/analysis/measures/grades.h"
#include "core/analysis/measures/stereo_measures.h"
#include "core/match/advice.h"

namespace wavematch::ui {
namespace {

constexpr Index kMismatches = 8;

Depth depthReachedBy(const Note& note) {
  return std::max(depthOf(fittedLayersOf(note)),
                  note.cyclePoints.empty() ? Depth::OneCycle : Depth::FewCycles);
}

QString pointsTextOf(const Note& note) {
  return (note.cyclePoints.empty() ? QObject::tr("%1 amplitude and %2 frequency points")
                                   : QObject::tr("%1 amplitude, %2 frequency and %3 cycle points")
                                         .replace("%3", QString::number(note.cyclePoints.size())))
      .arg(note.amplitude.size())
      .arg(note.frequency.size());
}

/// A match, and how it fares.
struct Judged {
  Matched match;
  Verdict verdict{};
};

Judged judgedMatch(const Recording& recording, const Note& start, MatchRequest request, Progress& progress) {
  request.withSound = true;
  const auto padded = recordingAsLongAs(start, recording);
  Judged judged{matchNote(*padded, start, request, progress)};
  Matched& match = judged.match;
  // After a part of the work, the rest is the user's own, and needs no comment.
  judged.verdict = request.layers
                       ? verdictOn(*padded, match.note, match.sound, request.layerOptions, progress)
                       : Verdict{compareChannels(*padded, match.sound)};
  const std::string& where = judged.verdict.tone.advice;
  match.advice += (where.empty() || match.advice.empty() ? "" : " ") + where;
  match.sound = {};
  return judged;
}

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
    advised_.reset();
    depth_ = std::max(chosenDepth_, depthReachedBy(document_->note()));
    emit optionsChanged();
  });
  connect(&document, &Document::noteChanged, this, [this, seen = Depth::OneCycle]() mutable {
    if (const Depth reached = depthReachedBy(document_->note()); std::exchange(seen, reached) != reached) {
      depth_ = std::max(chosenDepth_, reached);
      emit optionsChanged();
    }
  });
  connect(&document, &Document::historyChanged, this, [this] {
    // Advice on a match no longer holds once the match has gone further, or has been undone.
    if (advised_ &&
        (depthReachedBy(*advised_) != depthReachedBy(document_->note()) || document_->history().canRedo())) {
      advised_.reset();
      emit messages_->notice({});
    }
  });
}

void MatchController::setDepth(Depth depth) {
  chosenDepth_ = depth_ = depth;
  emit optionsChanged();
}

void MatchController::setPartialPoints(Index points) {
  layerOptions_.partialPoints = points;
  emit optionsChanged();
}

std::pair<Note, MatchRequest> MatchController::matchFor(Note note, const MatchOptions& options) const {
  MatchRequest request{options, layerOptions_};
  request.cyclePoints = depth_ == Depth::OneCycle ? 1 : kCyclePointsAsNeeded;
  if (options.range.empty() && options.parts.amplitude && options.parts.frequency) {
    request.layers = layersOf(depth_);
    if (layersOf(depth_) < fittedLayersOf(note)) {
      note = upToLayer(std::move(note), layersOf(depth_));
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
            Progress& progress) { return judgedMatch(*recording, match.first, match.second, progress); },
        [this, whole = chosen.range.empty()](const Judged& judged) {
          const Matched& match = judged.match;
          document_->edit(tr("Auto-match"), match.note);
          if (kMatchLimits.gradeOf(judged.verdict.measures.match) == Grade::Close) {
            emit pitchConfirmed();
          }
          judged.verdict.points
              ? offerMorePoints(*judged.verdict.points)
              : advise(QString::fromStdString(match.advice), QString::fromStdString(match.tooFewPoints),
                       judged.verdict.tone.underFundamental);
          emit messages_->remark(
              (whole ? tr("Matched the note. It has %1.") : tr("Matched the marked range. The note has %1."))
                  .arg(pointsTextOf(match.note)));
          emit matched();
        });
  });
}

std::vector<Offer> MatchController::deeperOffers() {
  const Note& note = document_->note();
  std::vector<Offer> offers;
  if (depth_ == Depth::OneCycle && note.pitched) {
    offers.push_back({tr("Use a Few Cycles"), [this] {
                        depth_ = Depth::FewCycles;
                        autoMatch(MatchParts());
                      }});
  }
  if (fittedLayersOf(note) == Layers::Cycle) {
    offers.push_back({tr("Add Overtones"), [this] { emit layerWanted(Part::Overtones); }});
  }
  if (fittedLayersOf(note) == Layers::Overtones) {
    offers.push_back({tr("Add Noise"), [this] { emit layerWanted(Part::Noise); }});
  } else if (fittedLayersOf(note) == Layers::Cycle && (!note.pitched || depth_ != Depth::OneCycle)) {
    offers.push_back({tr("Add Everything"), [this] {
                        emit layerWanted(Part::Overtones);
                        emit layerWanted(Part::Noise);
                      }});
  }
  return offers;
}

void MatchController::post(const QString& advice, const std::vector<Offer>& offers) {
  advised_ = document_->note();
  emit messages_->offer(advice, offers);
}

void MatchController::offerMorePoints(const PointsShortfall& shortfall) {
  post(QString::fromStdString(shortfall.advice),
       {{tr("Use %L1 Points").arg(shortfall.points), [this, points = shortfall.points] {
           setPartialPoints(points);
           emit layerWanted(Part::Overtones);
         }}});
}

void MatchController::advise(const QString& advice, const QString& tooFewPoints, bool underFundamental) {
  std::vector<Offer> offers = deeperOffers();
  // The first offer is then more cycles, and the second brings the resonances.
  if (underFundamental && depth_ == Depth::OneCycle && offers.size() > 1) {
    std::swap(offers[0], offers[1]);
  }
  if (!tooFewPoints.isEmpty()) {
    post(tooFewPoints, {{tr("Use as Many as It Needs"), [this] { slidePoints(kPointsAsNeeded, false); }}});
  } else if (!advice.isEmpty() && !offers.empty()) {
    post(advice, offers);
  } else if (std::exchange(advised_, std::nullopt)) {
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
      advise({}, tooFewPoints, false);
      emit messages_->remark(tr("The note has %1.").arg(pointsTextOf(document.note())));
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
