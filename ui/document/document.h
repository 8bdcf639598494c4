#pragma once

#include <QObject>

#include "core/model/edits/channel_edits.h"
#include "core/model/layers.h"
#include "ui/document/shown_channel.h"
#include "ui/document/slot.h"

namespace wavematch::ui {

/// A version of the note that was put aside to compare with.
struct KeptVersion {
  EditState state;
  bool onTrial = false;  ///< Its amplitude is a trial curve, whose points are far too many to edit.
};

/// The file that a note was last saved in.
struct ProjectFile {
  Path path;  ///< Empty until the note has been saved.
  /// Of the version that this note comes from. A file of another time holds someone else's work.
  std::filesystem::file_time_type time = std::filesystem::file_time_type::min();

  /// As it is now on the disk.
  static ProjectFile at(const Path& path);
  bool changedElsewhere() const;
};

/// Which channels of a stereo note are drawn. With both, the left is the one that is worked on.
enum class ChannelView : std::uint8_t { Left, Right, Both };

/// The open note, with its selection and its history.
///
/// A gesture calls `beginGesture`, `preview` any number of times, and then `endGesture` or
/// `cancelGesture`; all of it is one undo step. Any other change cancels a gesture under way.
///
/// Views see a `ShownChannel` beside a mono recording, and hand their edits back as such. Jobs take the whole
/// note, since another channel may be shown before they end.
class Document : public QObject {
  Q_OBJECT

 public:
  explicit Document(QObject* parent = nullptr);

  /// Starts a new history.
  void open(EditState state, ProjectFile file, bool modified = false);
  /// Shows a note that is saved with its instrument, until it is saved as a project or another is opened.
  void openIn(std::unique_ptr<Slot> slot, EditState state);
  void close();
  bool isOpen() const { return open_; }

  const EditState& state() const { return state_; }
  /// With all its channels.
  const Note& note() const { return state_.note; }
  const ShownChannel& shown() const { return shown_; }
  const std::shared_ptr<const Recording>& recording() const {
    return shownSide() == Side::Right && state_.recording && state_.recording->right ? state_.recording->right
                                                                                     : state_.recording;
  }
  const PointIds& selection() const { return state_.selection; }
  /// The note with the mix applied, as it is exported.
  Note heardNote() const { return withMix(note(), mix_); }
  /// What is played, drawn and measured: that, unless a trial curve or the kept version stands in for it.
  Note playedNote() const { return withMix(hearsKept_ && kept_ ? kept_->state.note : triedNote(), mix_); }
  Note playedChannel(Side side) const { return channelOf(playedNote(), side); }
  const Mix& mix() const { return mix_; }
  /// This is no edit.
  void setMix(Mix mix);
  /// A note whose amplitude curves are played in place of the note's own. This is no edit either.
  void setTrial(std::optional<Note> trial);

  /// For a mono note it is always the left.
  ChannelView channelView() const { return isStereo(state_.note) ? channelView_ : ChannelView::Left; }
  Side shownSide() const { return channelView() == ChannelView::Right ? Side::Right : Side::Left; }
  /// This is no edit.
  void setChannelView(ChannelView view);
  Linking linking() const { return linking_; }
  void setLinking(Linking linking) { linking_ = linking; }

  /// Keeps the note, under any trial curve, to compare with. It lasts until another note is opened.
  void keepVersion();
  const std::optional<KeptVersion>& keptVersion() const { return kept_; }
  bool hearsKept() const { return hearsKept_; }
  /// Any edit goes back to the present version.
  void setHearsKept(bool hears);

  /// Without a gesture's preview.
  Project project() const;
  /// The file that Save replaces without asking. One that links a recording which is now set aside is not.
  ProjectFile projectFile() const { return fileHasLink_ && !settled().link ? ProjectFile() : file_; }
  const Path& projectPath() const { return file_.path; }
  /// The project's file name, else the recording's.
  QString displayName() const;
  /// In its project or in its instrument.
  bool hasUnsavedSteps() const { return open_ && !slot_->history().isClean(); }
  /// Whether leaving the note would lose work. An instrument keeps that of its notes.
  bool modified() const { return hasUnsavedSteps() && !isInInstrument(); }
  bool isInInstrument() const { return !slot_->placeInInstrument().isEmpty(); }
  /// `saved` is what the file holds. The note may have been edited while that was written.
  void markSaved(ProjectFile file, const Project& saved);

  /// The files that the note was made from, which no export may replace.
  std::vector<Path> inputs() const;
  /// The recording's file, also while the recording is set aside. Empty if the note has had none.
  Path recordingPath() const { return state_.link ? state_.link->path : lastRecording_; }
  /// Counts one more among them, until another note is opened: a cycle's file, say.
  void addInput(Path path) { otherInputs_.push_back(std::move(path)); }

  /// A level a little above the recording's peak, or without one the note's: the top of a plot.
  double fullScale() const;

  void select(PointIds selection);

  /// One undo step, unless nothing changes. With `merge`, a run of steps of one name on one selection
  /// becomes one.
  void edit(const QString& name, EditState state, bool merge = false);
  /// Keeps the selection if no point came or went. The note must have as many channels as the open one.
  void edit(const QString& name, Note note, bool merge = false);
  void edit(const QString& name, Note note, PointIds selection);
  void edit(const QString& name, ShownChannel channel, bool merge = false) {
    edit(name, noteWith(std::move(channel)), merge);
  }
  void edit(const QString& name, ShownChannel channel, PointIds selection) {
    edit(name, noteWith(std::move(channel)), std::move(selection));
  }

  void beginGesture();
  bool inGesture() const { return beforeGesture_.has_value(); }
  /// A number that tells the gesture under way from any other; 0 if there is none.
  std::uint64_t gesture() const { return inGesture() ? gestureCount_ : 0; }
  void preview(Note note, std::optional<PointIds> selection = std::nullopt);
  void preview(ShownChannel channel, std::optional<PointIds> selection = std::nullopt) {
    preview(noteWith(std::move(channel)), std::move(selection));
  }
  /// Beside the recording of an `earlier` state. With an empty state, the recording is set aside.
  void previewBeside(Note note, const EditState& earlier);
  void endGesture(const QString& name);
  void cancelGesture();

  QUndoStack& history() { return slot_->history(); }
  /// The name of what `undo` would take back. In an instrument, that may not be in the history yet.
  std::optional<QString> lastStep() { return slot_->lastStep(); }
  void undo() { slot_->undo(); }

 signals:
  /// Another note, or none, is open. The other signals follow.
  void opened();
  /// The note was removed from its instrument, and so closed; or undo has brought it back.
  void removedChanged(bool removed);
  /// The note or its recording. The next two also tell that another channel is shown.
  void contentChanged();
  void recordingChanged();
  void noteChanged();
  /// The note or the mix.
  void heardNoteChanged();
  /// Either of those, or what stands in for the note.
  void playedNoteChanged();
  /// Another version is kept, or the other one is heard.
  void keptChanged();
  void selectionChanged();
  /// An undo step was made, undone or redone, or the note was saved.
  void historyChanged();
  void pendingStepChanged();

 private:
  void useSlot(std::unique_ptr<Slot> slot);
  void followSlot(const EditState& state);
  void showAfresh(EditState state);
  Note triedNote() const;
  void settleOn(EditState state);
  void show(EditState state);
  const EditState& settled() const { return beforeGesture_ ? *beforeGesture_ : state_; }
  Note noteWith(ShownChannel channel) const;
  EditState stateWith(Note note) const;

  bool open_ = false;
  EditState state_;
  ShownChannel shown_;
  ChannelView channelView_ = ChannelView::Left;
  Linking linking_ = Linking::Together;
  Mix mix_;
  std::optional<Note> trial_;
  std::optional<KeptVersion> kept_;
  bool hearsKept_ = false;
  std::optional<EditState> beforeGesture_;
  std::uint64_t gestureCount_ = 0;
  ProjectFile file_;
  bool fileHasLink_ = false;
  Path lastRecording_;
  std::optional<double> lastFullScale_;  ///< So that the plots do not jump when the recording is set aside.
  std::vector<Path> otherInputs_;
  std::unique_ptr<Slot> slot_;
};

}  // namespace wavematch::ui
