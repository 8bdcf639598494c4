#include "ui/controllers/partial_controller.h"

#include <algorithm>

#include "core/model/edits/partial_keys.h"
#include "core/model/part_layout.h"

namespace wavematch::ui {

PartialController::PartialController(Document& document) : document_(&document) {
  connect(&document, &Document::opened, this, [this] {
    survey_.reset();
    setPick({});
  });
  connect(&document, &Document::noteChanged, this, &PartialController::followNote);
  connect(&document, &Document::heardNoteChanged, this, &PartialController::changed);
  connect(&document, &Document::historyChanged, this, &PartialController::changed);
}

const PartialSurvey& PartialController::survey() const {
  if (!survey_) {
    survey_.emplace(document_->note());
  }
  return *survey_;
}

void PartialController::followNote() {
  survey_.reset();
  const Note& note = document_->note();
  if (note == result_) {
    return;
  }
  if (const auto step = std::ranges::find(steps_, note, &Step::note); step != steps_.end()) {
    result_ = note;
    settings_ = step->settings;
    return;
  }
  // Resonances are known by their places, and the pick's times may now mean another part of the note.
  const bool moved = note.resonances.size() != result_.resonances.size() || note.frames != result_.frames;
  startFromNote();
  setPick(moved ? PartialPick() : pick_);
}

void PartialController::startFromNote() {
  start_ = result_ = document_->note();
  settings_ = {};
  steps_.clear();
}

void PartialController::setPick(PartialPick pick) {
  // An edit may have taken a partial away.
  std::erase_if(pick.keys, [this](PartialKey key) { return std::ranges::count(survey().keys(), key) == 0; });
  if (pick.keys.empty()) {
    pick.times = {};
  }
  if (pick == pick_) {
    return;
  }
  pick_ = std::move(pick);
  startFromNote();
  lead_.reset();
  if (hasPick()) {
    lead_ = std::ranges::max(pick_.keys, {},
                             [this](PartialKey key) { return survey().traceOf(key, pick_.times).peak(); });
    // Del and the arrow keys are now the partials'.
    document_->select({});
  }
  if (isSolo()) {
    document_->setMix(withPickAlone(document_->mix(), start_, pick_));
  }
  emit pickChanged();
  emit changed();
}

void PartialController::pickOne(PartialId partial) {
  const Note& note = document_->note();
  setPick({{partialKeysOf(note).at(PartLayout(note).indexOf(partial))}});
}

void PartialController::pickNext(int direction) {
  std::vector<std::pair<Hertz, PartialKey>> order;
  for (const PartialKey key : survey().keys()) {
    if (const PartialTrace trace = survey().traceOf(key, {}); trace.peak() > survey().faintest()) {
      order.emplace_back(trace.frequency(), key);
    }
  }
  if (order.empty()) {
    return;
  }
  std::ranges::sort(order);
  const Index count = std::ssize(order);
  const Index present =
      std::ranges::find_if(order, [this](const auto& entry) { return entry.second == lead_; }) -
      order.begin();
  const Index next = present == count && direction > 0 ? 0 : (present + direction + count) % count;
  setPick({{order[next].second}, pick_.times});
  emit wanted();
}

std::optional<PartialId> PartialController::lead() const {
  const Note& note = document_->shown().mono;
  if (const auto id = lead_ ? partialWithKey(note, *lead_) : std::nullopt) {
    return id;
  }
  const PartLayout layout(note);
  return layout.partials() > 0 ? std::optional(layout.partialAt(0)) : std::nullopt;
}

void PartialController::pickLeadIfNone() {
  if (const auto id = lead(); id && !hasPick()) {
    pickOne(*id);
  }
}

bool PartialController::isListed() const {
  return std::ranges::all_of(
      pick_.keys, [this](PartialKey key) { return partialWithKey(document_->note(), key).has_value(); });
}

bool PartialController::isMuted() const {
  const auto id = lead();
  return id && document_->mix().muted.contains(*id);
}

void PartialController::setMuted(bool muted) {
  pickLeadIfNone();
  Mix mix = document_->mix();
  for (const PartialKey key : pick_.keys) {
    if (const auto id = partialWithKey(document_->note(), key); id && muted) {
      mix.muted.insert(*id);
    } else if (id) {
      mix.muted.erase(*id);
    }
  }
  document_->setMix(mix);
}

void PartialController::setSolo(bool solo) {
  pickLeadIfNone();
  document_->setMix(withPickAlone(document_->mix(), document_->note(), solo ? pick_ : PartialPick()));
}

std::optional<Side> PartialController::editedSide() const {
  return document_->linking() == Linking::Apart ? std::optional(document_->shownSide()) : std::nullopt;
}

void PartialController::unmuteLayers() {
  Mix mix = document_->mix();
  for (const PartialKey key : pick_.keys) {
    mix.off.erase(key.harmonic == 0 ? Part::Resonances : Part::Overtones);
  }
  document_->setMix(mix);
}

void PartialController::change(Settings wanted, bool held) {
  wanted = {std::clamp(wanted.level, kLowest.level, kHighest.level),
            std::clamp(wanted.interval, kLowest.interval, kHighest.interval)};
  if (!isChanging()) {
    if (!hasPick() || wanted == settings_) {
      return;
    }
    steps_.push_back({settings_, result_});
    document_->beginGesture();
    gesture_ = document_->gesture();
    gestureName_ = wanted.level != settings_.level ? tr("Change Partials' Level") : tr("Retune Partials");
    unmuteLayers();
  }
  if (wanted != settings_) {
    settings_ = wanted;
    result_ =
        withPartialsChanged(start_, pick_, {gainOfDecibels(wanted.level), wanted.interval, editedSide()});
    document_->preview(result_);
  }
  if (!held) {
    steps_.push_back({settings_, result_});
    document_->endGesture(gestureName_);
  }
  emit changed();
}

void PartialController::changeBy(Settings step) {
  change({settings_.level + step.level, settings_.interval + step.interval}, false);
}

void PartialController::remove() {
  document_->cancelGesture();
  Note note = withPartialsChanged(document_->note(), pick_, {.gain = 0, .side = editedSide()});
  unmuteLayers();
  setPick({});
  document_->edit(tr("Remove Partials"), std::move(note));
}

void PartialController::tuneLeadResonance(Hertz frequency) {
  if (const auto id = lead(); id && id->resonance) {
    Note note = document_->note();
    note.resonances.at(id->index).frequency = frequency;
    document_->edit(tr("Tune Resonance"), std::move(note), true);
  }
}

void PartialController::removeLeadResonance() {
  if (const auto id = lead(); id && id->resonance) {
    document_->edit(tr("Remove Resonance"), withoutResonance(document_->note(), id->index));
  }
}

}  // namespace wavematch::ui
