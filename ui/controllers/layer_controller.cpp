#include "ui/controllers/layer_controller.h"

#include "core/synth/synth.h"
#include "ui/window/session.h"

namespace wavematch::ui {

LayerController::LayerController(Session& session) : session_(&session) {
  const Document* document = &session.document();
  // Whichever signal comes first, no one may be left with a partial of the note before.
  connect(document, &Document::historyChanged, this, &LayerController::followNote);
  connect(document, &Document::opened, this, &LayerController::followNote);
  connect(document, &Document::recordingChanged, this, &LayerController::followNote);
  connect(document, &Document::noteChanged, this, &LayerController::followNote);
  connect(document, &Document::historyChanged, this, &LayerController::measure);
}

template <typename Change>
void LayerController::changeMix(Change change) {
  Mix mix = session_->document().mix();
  change(mix);
  session_->document().setMix(mix);
  emit changed();
}

void LayerController::followNote() {
  const Note& note = session_->document().note();
  if (!picked_ || !hasCurve(note, levelCurveOf(*picked_))) {
    const std::vector<PartialId> partials = partialsOf(note);
    picked_ = partials.empty() ? std::nullopt : std::optional(partials.front());
  }
  if (!session_->document().inGesture()) {
    emit changed();
  }
}

bool LayerController::isOn(Part part) const {
  return hasPart(session_->document().note(), part) && !session_->document().mix().off.contains(part);
}

void LayerController::setOn(Part part, bool on) {
  changeMix([&](Mix& mix) {
    if (on) {
      mix.off.erase(part);
    } else {
      mix.off.insert(part);
    }
  });
  if (on && !hasPart(session_->document().note(), part)) {
    fit(part);
  }
}

void LayerController::setSolo(std::optional<Part> part) {
  changeMix([&](Mix& mix) {
    mix.solo = part;
    mix.soloPartial.reset();
  });
}

LayerOptions LayerController::options() const {
  return {session_->matching().aim(), options_.partialPoints, options_.noisePoints};
}

void LayerController::fit(Part part) {
  if (!session_->document().recording()) {
    emit session_->remark(tr("A layer is fitted to the recording, and there is none."));
    return;
  }
  // A layer that is switched on while another is being fitted joins that fit.
  const QStringList names{tr("Fitting the overtones"), tr("Fitting the noise"), tr("Fitting the layers")};
  const qsizetype underWay = session_->task().running() ? names.indexOf(session_->taskName()) : -1;
  const bool partials = part != Part::Noise || underWay == 0 || underWay == 2;
  const bool noise = part == Part::Noise || underWay > 0 || hasPart(session_->document().note(), Part::Noise);
  session_->startEditTask(
      names.at((partials && noise ? 2 : 0) + (partials ? 0 : 1)),
      [state = session_->document().state(), chosen = options(), partials, noise](Progress& progress) {
        return withPartsFitted(*state.recording, state.note, partials, noise, chosen, progress);
      },
      [this, part](const Note& note) {
        session_->document().edit(part == Part::Noise ? tr("Fit Noise") : tr("Fit Overtones"), note);
        emit session_->notice({});  // Any word on the limits of one cycle is now out of date.
        changeMix([part](Mix& mix) { mix.off.erase(part); });
        if (!hasPart(note, part)) {
          emit session_->remark(tr("The recording has nothing for that layer."));
        }
      });
}

void LayerController::pick(std::optional<PartialId> partial) {
  const bool solo = isPickedSolo();
  picked_ = partial;
  PointIds selection = session_->document().selection();
  std::erase_if(selection, [](PointId id) { return partialOf(id.curve).has_value(); });
  session_->document().select(selection);
  setPickedSolo(solo);
}

void LayerController::pickNext(int direction) {
  const std::vector<PartialId> partials = partialsOf(session_->document().note());
  if (picked_) {
    pick(
        partials.at((std::ranges::find(partials, *picked_) - partials.begin() + direction + partials.size()) %
                    partials.size()));
    emit partialWanted();
  }
}

bool LayerController::isPickedMuted() const {
  return picked_ && session_->document().mix().muted.contains(*picked_);
}

void LayerController::setPickedMuted(bool muted) {
  changeMix([&](Mix& mix) {
    if (picked_ && muted) {
      mix.muted.insert(*picked_);
    } else if (picked_) {
      mix.muted.erase(*picked_);
    }
  });
}

bool LayerController::isPickedSolo() const {
  return picked_ && session_->document().mix().soloPartial == picked_;
}

void LayerController::setPickedSolo(bool solo) {
  changeMix([&](Mix& mix) { mix.soloPartial = solo ? picked_ : std::nullopt; });
}

void LayerController::addResonances(const QString& name, Note note) {
  const PartialId first{true, std::ssize(session_->document().note().resonances)};
  session_->document().edit(name, std::move(note));
  setOn(Part::Resonances, true);
  pick(first);
  emit partialWanted();
}

void LayerController::addResonance() {
  const Note& note = session_->document().note();
  addResonances(tr("Add Resonance"), withResonance(note, std::round(0.6 * note.cycle.frequency), 0.3, 0.3));
}

void LayerController::addGuitarBody() {
  addResonances(tr("Add Guitar Body"), withGuitarBody(session_->document().note()));
}

void LayerController::tunePickedResonance(Hertz frequency) {
  if (Note note = session_->document().note(); picked_ && picked_->resonance) {
    note.resonances.at(picked_->index).frequency = frequency;
    session_->document().edit(tr("Tune Resonance"), std::move(note), true);
  }
}

void LayerController::removePickedResonance() {
  if (picked_ && picked_->resonance) {
    session_->document().edit(tr("Remove Resonance"),
                              withoutResonance(session_->document().note(), picked_->index));
  }
}

void LayerController::setWatched(bool watched) {
  watched_ = watched;
  measure();
}

void LayerController::measure() {
  const EditState& state = session_->document().state();
  if (!watched_ || !state.recording) {
    measuring_.cancel();
    contributions_ = {};
    emit changed();
    return;
  }
  measuring_.start(
      [state](Progress& progress) {
        Contributions result;
        Mix mix{{kParts.begin(), kParts.end()}};
        Measures before;
        for (const Part part : kParts) {
          mix.off.erase(part);
          if (hasPart(state.note, part)) {
            progress.check();
            const Measures now = compare(*state.recording, render(withMix(state.note, mix)));
            result.at(static_cast<std::size_t>(part)) = {now.match - before.match,
                                                         now.toneError - before.toneError,
                                                         now.levelError - before.levelError};
            before = now;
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
