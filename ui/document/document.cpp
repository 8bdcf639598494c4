#include "ui/document/document.h"

#include <QUndoCommand>

#include "core/synth/rendering.h"
#include "core/workflow/tracing.h"
#include "ui/document/disposal.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {
namespace {

bool sameContent(const EditState& a, const EditState& b) {
  return a.note == b.note && a.recording == b.recording && a.link == b.link;
}

}  // namespace

EditState editStateOf(OpenNote open) {
  prepareNoise(open.note);
  auto wave =
      open.recording ? std::make_shared<const PeakedSamples>(open.recording->signal.samples) : nullptr;
  open.recording = disposable(std::move(open.recording));
  open.take = disposable(std::move(open.take));
  return {std::move(open), {}, disposable(std::move(wave))};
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
  beforeGesture_.reset();
  file_ = std::move(file);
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

QString Document::displayName() const {
  if (!file_.path.empty()) {
    return toText(file_.path.filename());
  }
  return state_.link ? toText(state_.link->path.filename()) : tr("Untitled");
}

void Document::markSaved(ProjectFile file) {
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
  const Extent recorded = state_.recordedWave ? state_.recordedWave->extent(0, note().frames) : Extent{0, 0};
  double peak = std::max({0.0F, recorded.high, -recorded.low});
  if (peak == 0) {
    const Extent cycle = extentOf(note().cycle.harmonics);
    peak = std::max(cycle.high, -cycle.low) *
           std::ranges::max(note().amplitude.points(), {}, &Point::value).value;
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
  EditState state{
      {std::move(note), state_.recording, state_.link, state_.take}, state_.selection, state_.recordedWave};
  std::erase_if(state.selection, [&](PointId id) {
    return !hasPoint(state.note, id) ||
           curveOf(state.note, id.curve).size() != curveOf(state_.note, id.curve).size();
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
  if (state.note.frames != note().frames || state.note.sampleRate != note().sampleRate) {
    kept_.reset();
    trial_.reset();
  }
  state_ = std::move(state);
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
