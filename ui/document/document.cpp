#include "ui/document/document.h"

#include <QUndoCommand>

#include "core/synth/rendering.h"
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

EditState editStateOf(OpenNote open) {
  prepareNoise(open.note);
  decltype(EditState::recordedWaves) waves;
  if (const auto& recording = open.recording) {
    const auto waveOf = [](const Recording& channel) {
      return disposable(std::make_shared<const PeakedSamples>(channel.signal.samples));
    };
    waves.front() = waveOf(*recording);
    waves.back() = recording->right ? waveOf(*recording->right) : waves.front();
  }
  open.recording = disposable(std::move(open.recording));
  open.take = disposable(std::move(open.take));
  return {std::move(open), {}, std::move(waves)};
}

ProjectFile ProjectFile::at(const Path& path) {
  std::error_code missing;  // The time is then the earliest.
  return {path, std::filesystem::last_write_time(path, missing)};
}

bool ProjectFile::changedElsewhere() const {
  const auto now = at(path).time;
  return now != time && now != std::filesystem::file_time_type::min();
}

class Document::Step : public QUndoCommand {
 public:
  Step(Document& document, const QString& name, EditState before, EditState after, bool merge)
      : QUndoCommand(name),
        document_(&document),
        before_(std::move(before)),
        after_(std::move(after)),
        merge_(merge) {}

  void undo() override { document_->settleOn(before_); }
  void redo() override { document_->settleOn(after_); }
  int id() const override { return merge_ ? 1 : -1; }

  bool mergeWith(const QUndoCommand* command) override {
    const auto& next = *static_cast<const Step*>(command);
    if (next.text() != text() || next.before_.selection != after_.selection) {
      return false;
    }
    after_ = next.after_;
    return true;
  }

 private:
  Document* document_;
  EditState before_;
  EditState after_;
  bool merge_;
};

Document::Document(QObject* parent) : QObject(parent) {
  connect(&history_, &QUndoStack::indexChanged, this, &Document::historyChanged);
  connect(&history_, &QUndoStack::cleanChanged, this, &Document::historyChanged);
  connect(this, &Document::heardNoteChanged, this, &Document::playedNoteChanged);
}

Document::~Document() {
  history_.disconnect();  // It signals as it empties.
}

void Document::open(EditState state, ProjectFile file, bool modified) {
  open_ = state.note.frames > 0;
  state_ = std::move(state);
  channelView_ = firstViewOf(state_.note, channelView_);
  shownNote_ = channelOf(state_.note, shownSide());
  beforeGesture_.reset();
  file_ = std::move(file);
  lentTitle_.clear();
  otherInputs_.clear();
  mix_ = {};
  trial_.reset();
  kept_.reset();
  hearsKept_ = false;
  history_.clear();
  if (modified) {
    history_.resetClean();
  }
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
  const EditState& settled = beforeGesture_ ? *beforeGesture_ : state_;
  return {settled.note, settled.link};
}

void Document::setLent(const QString& title) {
  lentTitle_ = title;
  emit historyChanged();
}

QString Document::displayName() const {
  if (isLent()) {
    return lentTitle_;
  }
  if (!file_.path.empty()) {
    return toText(file_.path.filename());
  }
  return state_.link ? toText(state_.link->path.filename()) : tr("Untitled");
}

void Document::markSaved(ProjectFile file) {
  lentTitle_.clear();
  file_ = std::move(file);
  history_.setClean();
  emit historyChanged();
}

std::vector<Path> Document::inputs() const {
  std::vector<Path> paths = otherInputs_;
  paths.insert(paths.end(), {file_.path, state_.link.value_or(RecordingLink{}).path});
  return paths;
}

double Document::fullScale() const {
  double peak = 0;
  for (const auto& wave : state_.recordedWaves) {
    const Extent recorded = wave ? wave->extent(0, note().frames) : Extent{0, 0};
    const double highest = std::max(recorded.high, -recorded.low);
    peak = std::max(peak, highest);
  }
  if (peak == 0) {
    peak = cyclePeakOf(wholeNote()) * std::ranges::max(note().amplitude.points(), {}, &Point::value).value;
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
  return trial_ ? withAmplitudeOf(wholeNote(), *trial_) : wholeNote();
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
  shownNote_ = channelOf(state_.note, shownSide());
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
  std::erase_if(selection, [this](PointId id) { return !hasPoint(note(), id); });
  if (selection != state_.selection) {
    state_.selection = std::move(selection);
    emit selectionChanged();
  }
}

EditState Document::stateWith(Note note) const {
  const EditState& before = beforeGesture_ ? *beforeGesture_ : state_;
  if (!isStereo(note)) {
    note = withChannelEdited(before.note, shownSide(), std::move(note), linking_);
  }
  const Note shown = channelOf(note, shownSide());
  std::optional<RecordingLink> link = linkAfterChange(before.link, before.note, note);
  EditState state{{std::move(note), state_.recording, std::move(link), state_.take},
                  state_.selection,
                  state_.recordedWaves};
  std::erase_if(state.selection, [&](PointId id) {
    return !hasPoint(shown, id) || curveOf(shown, id.curve).size() != curveOf(shownNote_, id.curve).size();
  });
  return state;
}

void Document::edit(const QString& name, EditState state, bool merge) {
  cancelGesture();
  if (sameContent(state, state_)) {
    select(state.selection);
  } else {
    history_.push(new Step(*this, name, state_, std::move(state), merge));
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

void Document::endGesture(const QString& name) {
  if (const auto before = std::exchange(beforeGesture_, std::nullopt);
      before && !sameContent(*before, state_)) {
    history_.push(new Step(*this, name, *before, state_, false));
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
  if (newRecording && (state.note.frames != note().frames || state.note.sampleRate != note().sampleRate)) {
    kept_.reset();
    trial_.reset();
  }
  state_ = std::move(state);
  shownNote_ = std::move(shown);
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
