#include "ui/controllers/layer_controller.h"

#include "core/analysis/measures/stereo_measures.h"
#include "core/synth/synth.h"

namespace wavematch::ui {

namespace {

struct Fitted {
  Note note;
  bool hidesPitch = false;
  std::optional<PointsShortfall> shortfall;
};

/// The two are told apart in one fit.
bool isNoiseOrBackground(Part part) {
  return part == Part::Noise || part == Part::Background;
}

QString fittingName(Part part) {
  return isNoiseOrBackground(part) ? QObject::tr("Fitting the noise") : QObject::tr("Fitting the overtones");
}

}  // namespace

LayerController::LayerController(Document& document, MatchController& matching, TaskQueue& tasks,
                                 Messages& messages)
    : document_(&document),
      matching_(&matching),
      tasks_(&tasks),
      messages_(&messages),
      partials_(document),
      measuring_(messages.failureOf(tr("The layers' measures"))) {
  connect(&matching, &MatchController::layerWanted, this, &LayerController::fit);
  connect(&matching, &MatchController::optionsChanged, this, &LayerController::changed);
  connect(&partials_, &PartialController::pickChanged, this, &LayerController::changed);
  connect(&document, &Document::historyChanged, this, &LayerController::measure);
}

template <typename Change>
void LayerController::changeMix(Change change) {
  Mix mix = document_->mix();
  change(mix);
  document_->setMix(mix);
  emit changed();
}

bool LayerController::isOn(Part part) const {
  return hasPart(document_->note(), part) && !document_->mix().off.contains(part);
}

void LayerController::setOn(Part part, bool on) {
  changeMix([&](Mix& mix) {
    if (on) {
      mix.off.erase(part);
    } else {
      mix.off.insert(part);
    }
  });
  if (on && !hasPart(document_->note(), part)) {
    tasks_->add(fittingName(part), TaskKind::Edit, [this, part](Job& job) {
      if (!hasPart(document_->note(), part)) {  // A fit before it may have brought it.
        startFit(part, job);
      }
    });
  }
}

void LayerController::setSolo(std::optional<Part> part) {
  changeMix([&](Mix& mix) {
    mix.solo = part;
    mix = withPickAlone(mix, document_->note(), {});
  });
}

void LayerController::fit(Part part) {
  tasks_->add(fittingName(part), TaskKind::Edit, [this, part](Job& job) { startFit(part, job); });
}

void LayerController::startFit(Part part, Job& job) {
  if (!document_->recording()) {
    emit messages_->remark(tr("A layer is fitted to the recording, and there is none."));
    return;
  }
  const LayerChoice choice{
      .partials = !isNoiseOrBackground(part),
      .noise = isNoiseOrBackground(part) || fittedLayersOf(document_->note()) == Layers::Full};
  job.start(
      [state = document_->state(), choice, chosen = options()](Progress& progress) {
        Note note = fitLayers(*state.recording, state.note, choice, chosen, progress);
        const bool hidesPitch =
            chosen.aim == Aim::Sound && choice.partials && overtonesHidePitch(*state.recording, note);
        std::optional<PointsShortfall> shortfall;
        if (choice.partials && !hidesPitch) {
          shortfall = verdictOn(*state.recording, note, renderChannels(note), chosen, progress).points;
        }
        return Fitted{std::move(note), hidesPitch, std::move(shortfall)};
      },
      [this, part](const Fitted& fitted) {
        const auto& [note, hidesPitch, shortfall] = fitted;
        document_->edit(isNoiseOrBackground(part) ? tr("Fit Noise") : tr("Fit Overtones"), note);
        emit messages_->notice({});  // Any word on the limits of one cycle is now out of date.
        if (shortfall) {
          matching_->offerMorePoints(*shortfall);
        } else if (hidesPitch) {
          emit messages_->offer(
              tr("The frequency points do not follow the recording's pitch, so the overtones carry it, where "
                 "it is hard to edit."),
              {{tr("Match the Points Too"), [this] {
                  emit messages_->notice({});
                  matching_->autoMatch(kCurvesOnly);
                }}});
        }
        changeMix([part](Mix& mix) { mix.off.erase(part); });
        if (!hasPart(note, part)) {
          emit messages_->remark(tr("The recording has nothing for that layer."));
        }
      });
}

void LayerController::addResonances(const QString& name, Note note) {
  const PartialId first{true, std::ssize(document_->note().resonances)};
  document_->edit(name, std::move(note));
  setOn(Part::Resonances, true);
  partials_.pickOne(first);
  emit partials_.wanted();
}

void LayerController::addResonance() {
  const Note& note = document_->note();
  addResonances(tr("Add Resonance"), withResonance(note, std::round(0.6 * note.cycle.frequency), 0.3, 0.3));
}

void LayerController::addGuitarBody() {
  addResonances(tr("Add Guitar Body"), withGuitarBody(document_->note()));
}

void LayerController::setWatched(bool watched) {
  watched_ = watched;
  measure();
}

void LayerController::measure() {
  const EditState& state = document_->state();
  if (!watched_ || !state.recording) {
    measuring_.cancel();
    contributions_ = {};
    emit changed();
    return;
  }
  emit changed();
  measuring_.start(
      [state](Progress& progress) {
        Contributions result;
        Mix mix{{kAllParts.begin(), kAllParts.end()}};
        const FineChannelsMeasure fine = FineChannelsMeasure::of(*state.recording);
        for (const Part part : kAllParts) {
          mix.off.erase(part);
          if (hasPart(state.note, part)) {
            progress.check();
            const Sound sound = renderChannels(withMix(state.note, mix));
            const Measures measures = compareChannels(*state.recording, sound);
            result.at(static_cast<std::size_t>(part)) = {measures.match, measures.toneError,
                                                         measures.levelError, fine.errorOf(sound)};
          }
        }
        return result;
      },
      [this](const Contributions& result) {
        contributions_ = result;
        emit changed();
      });
}

}  // namespace wavematch::ui
