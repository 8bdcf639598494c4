#include "ui/controllers/instrument_adjuster.h"

#include <QProgressDialog>
#include <QTimer>

#include "core/adjust/morph/morph_memory.h"

namespace wavematch::ui {
namespace {

// An adjusted note with all layers takes about 170 kB. Once the history holds this many, it stops growing.
constexpr std::size_t kMostAdjustedNotesKept = 3000;
constexpr std::size_t kFewestNotesOfLargeStep = 50;
constexpr int kStepsOfWaiting = 100;
constexpr int kWaitingPollMs = 50;

}  // namespace

InstrumentAdjuster::InstrumentAdjuster(InstrumentDocument& document, TaskQueue& tasks, Keyboard& keyboard,
                                       NoteTrial& trial, Messages& messages)
    : document_(&document),
      tasks_(&tasks),
      keyboard_(&keyboard),
      trial_(&trial),
      messages_(&messages),
      previewing_([&messages](const QString& cause) { emit messages.remark(cause); }),
      measuring_(messages.failureOf(tr("The note's measurements"))) {
  connect(&document, &InstrumentDocument::opened, this, [this] {
    range_ = {};
    fades_ = {};
    slide_.reset();
    origins_.clear();
    secondSounds_.clear();
    readings_.reset();
    measured_.reset();
    measuring_.cancel();
    refresh();
    emit opened();
  });
  connect(&document, &InstrumentDocument::changed, this, [this] {
    previewing_.cancel();
    preview_.reset();
    refresh();
  });
  connect(&document, &InstrumentDocument::selectionChanged, this, &InstrumentAdjuster::refresh);
  connect(&document, &InstrumentDocument::pendingStepUndone, this, &InstrumentAdjuster::undoLastRequest);
  // Queued, because a task that has ended lets go of its request only afterwards.
  connect(&tasks, &TaskQueue::changed, this, &InstrumentAdjuster::refresh, Qt::QueuedConnection);
}

std::optional<Index> InstrumentAdjuster::measuredIndex() const {
  const Index count = std::ssize(document_->instrument().notes);
  return document_->selected() || count == 0 ? document_->selected() : count / 2;
}

const PlacedNote* InstrumentAdjuster::measuredNote() const {
  const std::optional<Index> index = measuredIndex();
  return index ? &document_->instrument().notes[*index] : nullptr;
}

bool InstrumentAdjuster::hasOvertones() const {
  return std::ranges::any_of(
      notes_, [this](Index i) { return !document_->instrument().notes[i].note->overtones.empty(); });
}

bool InstrumentAdjuster::hasWidth() const {
  return std::ranges::any_of(
      notes_, [this](Index i) { return document_->instrument().notes[i].note->right.has_value(); });
}

const InstrumentAdjuster::Origin* InstrumentAdjuster::originOf(const PlacedNote& placed,
                                                               TimeRange range) const {
  const auto found = origins_.find(placed.note);
  return found != origins_.end() && found->second.settings->each.range == range ? &found->second : nullptr;
}

InstrumentAdjustments InstrumentAdjuster::settingsOf(const PlacedNote& placed) const {
  const Origin* origin = originOf(placed, range_);
  InstrumentAdjustments settings = origin != nullptr ? *origin->settings : neutralSettings();
  for (const std::weak_ptr<Request>& waiting : requests_) {
    if (const auto request = waiting.lock(); request && request->notes.contains(placed.id)) {
      settings = request->wanted.settings.each.range == range_ ? request->wanted.settings : neutralSettings();
    }
  }
  return settings;
}

void InstrumentAdjuster::refresh() {
  std::erase_if(requests_, [](const std::weak_ptr<Request>& request) { return request.expired(); });
  std::erase_if(origins_, [](const auto& entry) { return entry.first.expired(); });
  const std::shared_ptr<Request> last = lastRequest();
  document_->setPendingStep(last ? std::optional(last->name) : std::nullopt);
  const Instrument& instrument = document_->instrument();
  notes_ = document_->selection().empty() ? indicesOf(instrument) : document_->selection();
  const InstrumentAdjustments first =
      notes_.empty() ? neutralSettings() : settingsOf(instrument.notes[*notes_.begin()]);
  const bool alike =
      std::ranges::all_of(notes_, [&](Index i) { return settingsOf(instrument.notes[i]) == first; });
  basis_ = {alike ? first : neutralSettings(), !alike};
  if (preview_ && !slide_ && requests_.empty()) {
    preview_.reset();
    keyboard_->setInstrument(instrument);
  }
  continuePreview();
  measure();
  emit changed();
}

void InstrumentAdjuster::mark(TimeRange range, Fades fades) {
  const bool sameRange = std::exchange(range_, range) == range;
  fades_ = fades;
  if (sameRange && !isNeutral()) {
    InstrumentAdjustments wanted = allSettings();
    wanted.each.fades = fades;
    changeAll(tr("Adjust Fade"), wanted, false);
    return;
  }
  const bool moved = !isNeutral();
  refresh();
  if (moved && isNeutral()) {
    emit messages_->remark(
        tr("The notes keep what you have adjusted, and the sliders start again from there."));
  }
}

void InstrumentAdjuster::change(const QString& name, Adjustments wanted, bool held) {
  InstrumentAdjustments all = allSettings();
  const auto sounds = secondSounds_.find(wanted.morph.toward);
  all.secondSounds = sounds != secondSounds_.end() ? sounds->second : nullptr;
  all.each = std::move(wanted);
  changeAll(name, std::move(all), held);
}

void InstrumentAdjuster::reset() {
  changeAll(tr("Reset Adjustments"), neutralSettings(), false);
}

void InstrumentAdjuster::changeAll(const QString& name, InstrumentAdjustments wanted, bool held) {
  if (held) {
    slide_ = std::move(wanted);
    continuePreview();
    emit changed();
    return;
  }
  slide_.reset();
  previewing_.cancel();
  tellOfHeldNotes(wanted);
  if (wanted != basis_.settings && !notes_.empty()) {
    if (preview_ && preview_->settings == wanted && preview_->notes == notes_ && !tasks_->running()) {
      commit(name, Outcome(*preview_));
    } else {
      request(name, std::move(wanted));
    }
  }
  refresh();
}

void InstrumentAdjuster::tellOfHeldNotes(const InstrumentAdjustments& wanted) {
  const bool length = wanted.length != basis_.settings.length && wanted.length != 1;
  const bool decay = wanted.each.decay != basis_.settings.each.decay && wanted.each.decay != 1;
  if (const PlacedNote* placed = measuredNote();
      (length || decay) && placed != nullptr && outlineOf(*placed->note).loop) {
    emit messages_->remark(
        length ? tr("A held note still lasts as long as its key is down, unless Sustain is set to Dies away.")
               : tr("Decay is not heard on the key of a held note. Release, below the map, sets how that "
                    "fades."));
  }
}

void InstrumentAdjuster::undoLastRequest() {
  const std::shared_ptr<Request> last = lastRequest();
  // It has just been cancelled.
  if (!last) {
    document_->history().undo();
    return;
  }
  if (!last->overtaken.empty()) {
    std::tie(last->name, last->wanted.settings) = std::move(last->overtaken.back());
    last->overtaken.pop_back();
    if (last->job != nullptr) {
      run(last);
    }
  } else {
    requests_.pop_back();
    last->notes.clear();
    if (last->job != nullptr) {
      tasks_->cancel();
    }
  }
  refresh();
}

bool InstrumentAdjuster::finish(QWidget& window) {
  if (!pending()) {
    return true;
  }
  QProgressDialog dialog(tr("The notes are still being adjusted. This goes on when they are done."),
                         tr("Cancel"), 0, kStepsOfWaiting, &window);
  dialog.setWindowTitle(tr("Adjusting"));
  dialog.setAutoReset(false);
  QTimer poll;
  connect(&poll, &QTimer::timeout, &dialog, [&] {
    pending() ? dialog.setValue(static_cast<int>(kStepsOfWaiting * tasks_->share())) : dialog.accept();
  });
  poll.start(kWaitingPollMs);
  return dialog.exec() == QDialog::Accepted;
}

void InstrumentAdjuster::start(Job& job, NoteIndices notes, const Basis& wanted,
                               std::function<void(Outcome)> done) const {
  Outcome begun{document_->instrument(), std::move(notes), wanted.settings};
  for (const Index i : begun.notes) {
    PlacedNote& placed = begun.start.notes[i];
    if (const Origin* origin = wanted.afresh ? nullptr : originOf(placed, wanted.settings.each.range)) {
      placed.note = origin->start.note;
      placed.recording = origin->start.recording;
      placed.keyOffset =
          std::clamp(placed.keyOffset + origin->settings->semitones, -kHighestKey, kHighestKey);
      placed.gain =
          std::clamp(origin->start.gain + (placed.gain - origin->gain), -kLargestNoteGain, kLargestNoteGain);
    }
  }
  job.start(
      [begun = std::move(begun)](Progress& progress) {
        Outcome outcome = begun;
        outcome.result = adjusted(begun.start, begun.notes, begun.settings, progress);
        return outcome;
      },
      std::move(done));
}

void InstrumentAdjuster::continuePreview() {
  // A running job is left to finish, or a moving slider would never be heard.
  if (!slide_ || previewing_.running() || !requests_.empty() ||
      *slide_ == (preview_ ? preview_->settings : basis_.settings)) {
    return;
  }
  start(previewing_, notes_, {*slide_, basis_.afresh}, [this](Outcome outcome) {
    keyboard_->setInstrument(outcome.result);
    preview_ = std::move(outcome);
    continuePreview();
    measure();
  });
}

void InstrumentAdjuster::request(const QString& name, InstrumentAdjustments wanted) {
  std::set<NoteId> ids;
  for (const Index i : notes_) {
    ids.insert(document_->instrument().notes[i].id);
  }
  // Work that is already out of date is not worth waiting for.
  if (const auto last = lastRequest();
      last && last->notes == ids && last->wanted.settings.each.range == range_) {
    last->overtaken.emplace_back(last->name, last->wanted.settings);
    last->name = last->name == name ? name : tr("Adjust Notes");
    last->wanted.settings = std::move(wanted);
    if (last->job != nullptr) {
      run(last);
    }
    return;
  }
  const auto request =
      std::make_shared<Request>(Request{name, std::move(ids), {std::move(wanted), basis_.afresh}});
  requests_.push_back(request);
  tasks_->addForThisNote(
      notes_.size() == 1 ? tr("Adjusting the note") : tr("Adjusting %1 notes").arg(notes_.size()),
      [this, request](Job& job) {
        // It has no notes once it is undone.
        if (!request->notes.empty()) {
          request->job = &job;
          run(request);
        }
      });
}

void InstrumentAdjuster::run(const std::shared_ptr<Request>& request) {
  NoteIndices notes = indicesOf(document_->instrument());
  std::erase_if(notes,
                [&](Index i) { return !request->notes.contains(document_->instrument().notes[i].id); });
  start(*request->job, std::move(notes), request->wanted, [this, request](const Outcome& outcome) {
    std::erase_if(requests_, [&](const std::weak_ptr<Request>& other) { return other.lock() == request; });
    commit(request->name, outcome);
  });
}

void InstrumentAdjuster::commit(const QString& name, const Outcome& outcome) {
  const auto settings = std::make_shared<const InstrumentAdjustments>(outcome.settings);
  for (const Index i : outcome.notes) {
    if (const PlacedNote& result = outcome.result.notes[i]; result.note != outcome.start.notes[i].note) {
      origins_.insert_or_assign(result.note, Origin{outcome.start.notes[i], result.gain, settings});
    }
  }
  document_->adjust(
      name, outcome.result,
      origins_.size() > kMostAdjustedNotesKept && outcome.notes.size() >= kFewestNotesOfLargeStep);
  if (const std::optional<Index> index = measuredIndex(); index && outcome.notes.contains(*index)) {
    trial_->hearNote(*index);
  }
}

void InstrumentAdjuster::readSecondSound(const Path& path, Job& job, SecondSoundRead done) {
  job.start([path, instrument = document_->instrument()](
                Progress& progress) { return secondSoundsFrom(path, instrument, progress); },
            [this, done = std::move(done)](Instrument sounds) {
              const std::shared_ptr<const Note> first = sounds.notes.front().note;
              secondSounds_[first] = std::make_shared<const Instrument>(std::move(sounds));
              done(first);
            });
}

void InstrumentAdjuster::setWatched(bool watched) {
  watched_ = watched;
  measure();
}

void InstrumentAdjuster::measure() {
  const std::optional<Index> index = measuredIndex();
  if (!watched_ || !index || measuring_.running()) {
    return;
  }
  const PlacedNote& placed = document_->instrument().notes[*index];
  const std::shared_ptr<const Note> note = preview_ ? preview_->result.notes[*index].note : placed.note;
  const Origin* origin = basis_.afresh ? nullptr : originOf(placed, range_);
  const std::shared_ptr<const Note> start = origin != nullptr ? origin->start.note : placed.note;
  if (std::exchange(measured_, note) == note && (!readings_ || readings_->start == *start)) {
    return;
  }
  const InstrumentAdjustments settled = origin != nullptr ? *origin->settings : InstrumentAdjustments();
  measuring_.start(
      [note, start, before = readings_, settings = preview_ ? preview_->settings : settled](Progress&) {
        return settings.length != 1 ? readingsAtOtherLength(*note, *start, settings.each, before)
                                    : readingsOf(*note, *start, before);
      },
      [this](const Readings& readings) {
        readings_ = readings;
        measure();
        emit changed();
      });
}

}  // namespace wavematch::ui
