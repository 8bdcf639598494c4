#pragma once

#include <QObject>
#include <QUndoStack>

#include "core/analysis/note_finder.h"
#include "core/analysis/recording.h"
#include "core/io/project.h"
#include "core/model/layers.h"
#include "core/synth/wave_cache.h"

namespace wavematch::ui {

/// The whole file that the recording is, or is a part of.
struct Take {
  int channels = 1;
  int sampleRate = 44100;
  Frames frames = 0;
  std::vector<FoundNote> notes{};
  PeakedSamples wave{};  ///< Empty if the recording is all of it.
};

/// What undo restores.
struct EditState {
  Note note;
  PointIds selection{};
  std::shared_ptr<const Recording> recording{};  ///< Null if there is none, or it was not found.
  std::optional<RecordingLink> link{};
  std::shared_ptr<const Take> take{};  ///< Null without a recording.
};

/// Where the note lies in its recording's file.
TimeRange timesInTake(const EditState& state);

/// The open note, with its selection and its history.
///
/// A gesture calls `beginGesture`, `preview` any number of times, and then `endGesture` or
/// `cancelGesture`; all of it is one undo step. Any other change cancels a gesture under way.
class Document : public QObject {
  Q_OBJECT

 public:
  explicit Document(QObject* parent = nullptr);
  ~Document() override;

  /// Starts a new history. `projectPath` is empty until the note has been saved.
  void open(EditState state, Path projectPath, bool modified = false);
  void close();
  bool isOpen() const { return open_; }

  const EditState& state() const { return state_; }
  const Note& note() const { return state_.note; }
  const std::shared_ptr<const Recording>& recording() const { return state_.recording; }
  const PointIds& selection() const { return state_.selection; }
  /// The note as it is heard, seen, measured and exported: with the mix applied.
  Note heardNote() const { return withMix(note(), mix_); }
  const Mix& mix() const { return mix_; }
  /// Signals `noteChanged`, but is no edit.
  void setMix(Mix mix);
  /// Without a gesture's preview.
  Project project() const;
  const Path& projectPath() const { return projectPath_; }
  /// The project's file name, else the recording's.
  QString displayName() const;
  bool modified() const { return open_ && !history_.isClean(); }
  void markSaved(Path projectPath);

  /// Brought up to date when asked for, so that edits between two pictures cost one rendering.
  const WaveCache& waves();

  /// A level a little above the recording's peak, or without one the note's: the top of a plot.
  double fullScale() const;

  void select(PointIds selection);

  /// One undo step, unless nothing changes. With `merge`, a run of steps of one name on one selection
  /// becomes one.
  void edit(const QString& name, EditState state, bool merge = false);
  /// Keeps the selection if no point came or went.
  void edit(const QString& name, Note note, bool merge = false);

  void beginGesture();
  bool inGesture() const { return beforeGesture_.has_value(); }
  /// A number that tells the gesture under way from any other; 0 if there is none.
  std::uint64_t gesture() const { return inGesture() ? gestureCount_ : 0; }
  void preview(Note note, std::optional<PointIds> selection = std::nullopt);
  void endGesture(const QString& name);
  void cancelGesture();

  QUndoStack& history() { return history_; }

 signals:
  /// Another note, or none, is open. The other signals follow.
  void opened();
  void recordingChanged();
  void noteChanged();
  void selectionChanged();
  /// An undo step was made, undone or redone, or the note was saved.
  void historyChanged();

 private:
  class Step;

  void settleOn(EditState state);
  void show(EditState state);
  EditState stateWith(Note note) const;

  bool open_ = false;
  EditState state_;
  Mix mix_;
  std::optional<EditState> beforeGesture_;
  std::uint64_t gestureCount_ = 0;
  Path projectPath_;
  std::optional<WaveCache> waves_;
  bool wavesStale_ = false;
  QUndoStack history_;
};

}  // namespace wavematch::ui
