#include "ui/document/document.h"

#include <QUndoCommand>

#include "ui/widgets/paths.h"

namespace wavematch::ui {
namespace {

bool sameContent(const EditState& a, const EditState& b) {
  return a.note == b.note && a.recording == b.recording && a.link == b.link;
}

}  // namespace

TimeRange timesInTake(const EditState& state) {
  const Seconds start = state.link ? static_cast<double>(state.link->startFrame) / state.note.sampleRate : 0;
  return {start, start + state.note.duration()};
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
}

Document::~Document() {
  history_.disconnect();  // It signals as it empties.
}

void Document::open(EditState state, Path projectPath, bool modified) {
  open_ = state.note.frames > 0;
  state_ = std::move(state);
  beforeGesture_.reset();
  projectPath_ = std::move(projectPath);
  mix_ = {};
  waves_.reset();
  history_.clear();
  if (modified) {
    history_.resetClean();
  }
  emit opened();
  emit recordingChanged();
  emit noteChanged();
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
  if (!projectPath_.empty()) {
    return toText(projectPath_.filename());
  }
  return state_.link ? toText(state_.link->path.filename()) : tr("Untitled");
}

void Document::markSaved(Path projectPath) {
  projectPath_ = std::move(projectPath);
  history_.setClean();
  emit historyChanged();
}

const WaveCache& Document::waves() {
  if (!waves_) {
    waves_.emplace(heardNote(),
                   recording() ? std::span(recording()->signal.samples) : std::span<const float>());
  } else if (wavesStale_) {
    waves_->update(heardNote());
  }
  wavesStale_ = false;
  return *waves_;
}

double Document::fullScale() const {
  double peak = recording() ? peakOf(recording()->signal.samples) : 0;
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
    wavesStale_ = true;
    emit noteChanged();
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
  EditState state{std::move(note), state_.selection, state_.recording, state_.link, state_.take};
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

void Document::beginGesture() {
  cancelGesture();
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
  if (newRecording || state.note.frames != note().frames) {
    waves_.reset();
  }
  // Partials are known by their places, which have now changed.
  if (state.note.overtones.size() != note().overtones.size() ||
      state.note.resonances.size() != note().resonances.size()) {
    mix_.muted.clear();
    mix_.soloPartial.reset();
  }
  state_ = std::move(state);
  wavesStale_ = wavesStale_ || newNote;
  if (newRecording) {
    emit recordingChanged();
  }
  if (newNote) {
    emit noteChanged();
  }
  if (newSelection) {
    emit selectionChanged();
  }
}

}  // namespace wavematch::ui
