#include "ui/document/document.h"

#include "core/model/channel_check.h"
#include "core/model/curve_peak.h"
#include "core/system/disk.h"
#include "core/workflow/adjusting.h"
#include "core/workflow/tracing.h"
#include "ui/document/disposal.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {
namespace {

/// The last note's view, unless that would show next to nothing.
ChannelView firstViewOf(const Note& note, ChannelView last) {
  constexpr double kFaintestShown = 0.1;
  const Side side = last == ChannelView::Right ? Side::Right : Side::Left;
  if (rmsOf(harmonicsOn(note, side)) >= kFaintestShown * cycleLevelOf(note)) {
    return last;
  }
  return side == Side::Left ? ChannelView::Right : ChannelView::Left;
}

bool sameContent(const EditState& a, const EditState& b) {
  return a.note == b.note && a.recording == b.recording && a.link == b.link;
}

}  // namespace

ProjectFile ProjectFile::at(const Path& path) {
  return {path, statusOf(path).modified};
}

bool ProjectFile::changedElsewhere() const {
  const auto now = at(path).time;
  return now != time && now != std::filesystem::file_time_type::min();
}

Document::Document(QObject* parent) : QObject(parent) {
  connect(this, &Document::heardNoteChanged, this, &Document::playedNoteChanged);
  useSlot(std::make_unique<ProjectSlot>());
}

void Document::useSlot(std::unique_ptr<Slot> slot) {
  slot_ = std::move(slot);
  returnFreedMemorySoon();
  connect(slot_.get(), &Slot::changed, this, &Document::followSlot);
  connect(slot_.get(), &Slot::historyChanged, this, &Document::historyChanged);
  connect(slot_.get(), &Slot::pendingStepChanged, this, &Document::pendingStepChanged);
  connect(slot_.get(), &Slot::ended, this, [this] {
    // Edits that were discarded with the instrument must not stay on screen as if they were saved.
    if (!open_ || hasUnsavedSteps()) {
      close();
      emit removedChanged(false);
    } else {
      useSlot(std::make_unique<ProjectSlot>());
      emit historyChanged();
    }
  });
}

void Document::followSlot(const EditState& state) {
  if (open_ && state.note.frames > 0) {
    settleOn(state);
  } else {
    showAfresh(state);
    emit removedChanged(!open_);
  }
}

void Document::open(EditState state, ProjectFile file, bool modified) {
  auto slot = std::make_unique<ProjectSlot>();
  if (modified) {
    slot->history().resetClean();
  }
  useSlot(std::move(slot));
  file_ = std::move(file);
  showAfresh(std::move(state));
}

void Document::openIn(std::unique_ptr<Slot> slot, EditState state) {
  useSlot(std::move(slot));
  file_ = {};
  showAfresh(std::move(state));
}

void Document::showAfresh(EditState state) {
  open_ = state.note.frames > 0;
  state_ = std::move(state);
  channelView_ = firstViewOf(state_.note, channelView_);
  shown_.mono = channelOf(state_.note, shownSide());
  beforeGesture_.reset();
  fileHasLink_ = state_.link.has_value();
  lastRecording_.clear();
  lastFullScale_.reset();
  otherInputs_.clear();
  mix_ = {};
  trial_.reset();
  kept_.reset();
  hearsKept_ = false;
  emit opened();
  emit contentChanged();
  emit recordingChanged();
  emit noteChanged();
  emit heardNoteChanged();
  emit keptChanged();
  emit selectionChanged();
  emit historyChanged();
}

void Document::close() {
  open({}, {});
}

Project Document::project() const {
  return {settled().note, settled().link};
}

QString Document::displayName() const {
  if (isInInstrument()) {
    return slot_->placeInInstrument();
  }
  if (!file_.path.empty()) {
    return toText(file_.path.filename());
  }
  return recordingPath().empty() ? tr("Untitled") : toText(recordingPath().filename());
}

void Document::markSaved(ProjectFile file, const Project& saved) {
  if (isInInstrument()) {
    useSlot(std::make_unique<ProjectSlot>());
  }
  file_ = std::move(file);
  fileHasLink_ = saved.recording.has_value();
  project() == saved ? history().setClean() : history().resetClean();
  emit historyChanged();
}

std::vector<Path> Document::inputs() const {
  std::vector<Path> paths = otherInputs_;
  paths.insert(paths.end(), {file_.path, recordingPath()});
  return paths;
}

double Document::fullScale() const {
  if (lastFullScale_ && !state_.recording) {
    return *lastFullScale_;
  }
  double peak = 0;
  for (const auto& wave : state_.recordedWaves) {
    const Extent recorded = wave ? wave->extent(0, note().frames) : Extent{0, 0};
    const double highest = std::max(recorded.high, -recorded.low);
    peak = std::max(peak, highest);
  }
  if (peak == 0) {
    peak = cyclePeakOf(note()) * peakValueOf(note().amplitude);
  }
  return peak > 1e-9 ? 1.2 * peak : 1;
}

void Document::setMix(Mix mix) {
  if (mix != mix_) {
    mix_ = std::move(mix);
    emit heardNoteChanged();
  }
}

Note Document::triedNote() const {
  return trial_ ? withAmplitudeOf(note(), *trial_) : note();
}

void Document::setTrial(std::optional<Note> trial) {
  if (trial != trial_) {
    trial_ = std::move(trial);
    emit playedNoteChanged();
  }
}

void Document::setChannelView(ChannelView view) {
  if (view == channelView_) {
    return;
  }
  cancelGesture();
  channelView_ = view;
  shown_.mono = channelOf(state_.note, shownSide());
  // Each channel's partials have points of their own.
  std::erase_if(state_.selection, [](PointId id) { return partialOf(id.curve).has_value(); });
  emit recordingChanged();
  emit noteChanged();
  emit playedNoteChanged();
  emit selectionChanged();
}

void Document::keepVersion() {
  setHearsKept(false);
  kept_ = {state_, trial_.has_value()};
  kept_->state.note = triedNote();
  kept_->state.selection.clear();
  emit keptChanged();
}

void Document::setHearsKept(bool hears) {
  if (hears != hearsKept_ && kept_) {
    hearsKept_ = hears;
    emit playedNoteChanged();
    emit keptChanged();
  }
}

void Document::select(PointIds selection) {
  std::erase_if(selection, [this](PointId id) { return !hasPoint(shown_.mono, id); });
  if (selection != state_.selection) {
    state_.selection = std::move(selection);
    emit selectionChanged();
  }
}

Note Document::noteWith(ShownChannel channel) const {
  if (isStereo(channel.mono)) {
    throw std::logic_error("a fault in Wavematch: a stereo note was given as one channel");
  }
  return withChannelEdited(settled().note, shownSide(), std::move(channel.mono), linking_);
}

EditState Document::stateWith(Note note) const {
  const EditState& before = settled();
  requireChannelsInStep(note);
  if (isStereo(before.note) && !isStereo(note)) {
    throw std::logic_error("a fault in Wavematch: one channel was given as a whole stereo note");
  }
  const Note shown = channelOf(note, shownSide());
  std::optional<RecordingLink> link = linkAfterChange(before.link, before.note, note);
  EditState state{{std::move(note), state_.recording, std::move(link), state_.take},
                  state_.selection,
                  state_.recordedWaves};
  std::erase_if(state.selection, [&](PointId id) {
    return !hasPoint(shown, id) || curveOf(shown, id.curve).size() != curveOf(shown_.mono, id.curve).size();
  });
  return state;
}

void Document::edit(const QString& name, EditState state, bool merge) {
  cancelGesture();
  if (sameContent(state, state_)) {
    select(state.selection);
  } else if (open_) {
    slot_->record({name, StoredState(state_), StoredState(std::move(state)), merge});
  }
}

void Document::edit(const QString& name, Note note, bool merge) {
  edit(name, stateWith(std::move(note)), merge);
}

void Document::edit(const QString& name, Note note, PointIds selection) {
  EditState state = stateWith(std::move(note));
  state.selection = std::move(selection);
  edit(name, std::move(state));
}

void Document::beginGesture() {
  cancelGesture();
  setHearsKept(false);
  beforeGesture_ = state_;
  ++gestureCount_;
}

void Document::preview(Note note, std::optional<PointIds> selection) {
  if (!beforeGesture_) {
    return;
  }
  EditState state = stateWith(std::move(note));
  if (selection) {
    state.selection = std::move(*selection);
  }
  show(std::move(state));
}

void Document::previewBeside(Note note, const EditState& earlier) {
  if (!beforeGesture_) {
    return;
  }
  EditState present = stateWith(std::move(note));
  std::optional<RecordingLink> link = linkAfterChange(earlier.link, earlier.note, present.note);
  show({{std::move(present.note), earlier.recording, std::move(link), earlier.take},
        std::move(present.selection),
        earlier.recordedWaves});
}

void Document::endGesture(const QString& name) {
  if (const auto before = std::exchange(beforeGesture_, std::nullopt);
      before && !sameContent(*before, state_)) {
    slot_->record({name, StoredState(*before), StoredState(state_)});
  }
}

void Document::cancelGesture() {
  if (beforeGesture_) {
    settleOn(*beforeGesture_);
  }
}

void Document::settleOn(EditState state) {
  beforeGesture_.reset();
  show(std::move(state));
}

void Document::show(EditState state) {
  const bool newRecording = state.recording != state_.recording;
  const bool newNote = state.note != state_.note;
  Note shown = channelOf(state.note, channelView_ == ChannelView::Right ? Side::Right : Side::Left);
  // Undo may bring back a selection that was made in the other channel.
  std::erase_if(state.selection, [&](PointId id) { return !hasPoint(shown, id); });
  const bool newSelection = state.selection != state_.selection;
  // Partials are known by their places, which have now changed.
  if (state.note.overtones.size() != note().overtones.size() ||
      state.note.resonances.size() != note().resonances.size()) {
    mix_.muted.clear();
    mix_.soloPartial.reset();
  }
  if (newNote) {
    setHearsKept(false);
  }
  // A recording that is set aside, or comes back, is still the same one.
  if (newRecording && state.recording && state_.recording &&
      (state.note.frames != note().frames || state.note.sampleRate != note().sampleRate)) {
    kept_.reset();
    trial_.reset();
  }
  lastRecording_ = recordingPath();
  if (state_.recording && !state.recording) {
    lastFullScale_ = fullScale();
  }
  state_ = std::move(state);
  shown_.mono = std::move(shown);
  if (newRecording || newNote) {
    emit contentChanged();
  }
  if (newRecording) {
    emit recordingChanged();
  }
  if (newNote) {
    emit noteChanged();
    emit heardNoteChanged();
  }
  if (newSelection) {
    emit selectionChanged();
  }
}

}  // namespace wavematch::ui
