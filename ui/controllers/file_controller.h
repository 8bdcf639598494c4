#pragma once

#include <QWidget>

#include "ui/controllers/cycle_controller.h"
#include "ui/controllers/messages.h"
#include "ui/controllers/saver.h"
#include "ui/controllers/task_queue.h"
#include "ui/document/instrument_document.h"
#include "ui/document/recovery.h"
#include "ui/widgets/notice_bar.h"

namespace wavematch::ui {

/// Opening, saving, closing and recovering, with the questions that keep work from being lost.
class FileController : public QObject {
  Q_OBJECT

 public:
  FileController(QWidget& window, Document& document, TaskQueue& tasks, Messages& messages,
                 CycleController& cycle, NoticeBar& notices);

  /// A recording, with an optional single-cycle file, or a project. A set of notes is passed on.
  void open(const Path& path, const Path& cycleFile = {});
  /// Starts a new note from these times of a recording.
  void openExcerptOf(const Path& path, TimeRange times);
  /// Starts a new note from other times of the open recording's file.
  void openExcerpt(TimeRange times);
  /// Opens a note of an instrument, and then calls `opened`.
  void openNoteOf(InstrumentDocument& instrument, const PlacedNote& placed, std::function<void()> opened);
  /// Opens a copy, so that saving asks for a name.
  void openExample(const Path& path);
  void chooseAndOpen();
  void locateRecording();
  /// An untouched note starts afresh; any other keeps its points.
  void chooseChannel(Channel channel);
  /// Folds a stereo note, as one undo step.
  void turnToMono();
  /// Gives the note both channels of its recording, as one undo step, and then calls `match`.
  void turnToStereo(std::function<void()> match);

  /// Each returns whether a save has begun. `save` asks first if something else has written the file.
  bool save();
  bool saveAs();
  bool saving() const { return saver_.busy(); }

  /// Asks about unsaved changes. Returns whether the note may now be left.
  bool mayLeave();
  void close();

  /// Offers the work that a crash left. Returns the work that the user took, if any.
  std::shared_ptr<const AbandonedWork> offerRecovery();
  /// Takes that out of the notice, and leaves the rest.
  void withdrawPitchDoubt();

 signals:
  /// These are to be opened as an instrument, or made into one.
  void instrumentWanted(const std::vector<Path>& paths);
  void instrumentSaveWanted();

 private:
  /// What a job has made ready to be shown.
  struct Loaded {
    EditState state;
    QStringList notices{};
    QString recordingProblem{};
    ProjectFile file{};
    bool isScale = false;
  };
  using Read = std::function<Opened(Progress&)>;

  /// Slow for a long note.
  static Loaded loadedFrom(Opened opened);
  /// Asks whether the note may be left, reads in the background, then calls `loaded`.
  void load(const Path& path, Read read, std::function<void(Loaded)> loaded);
  void openAfresh(const Path& path, OpeningOptions options);
  /// Puts what `change` makes of the open note in its place, as one undo step, and then calls `done`.
  void relink(const QString& step, std::function<Opened(const OpenNote&, Progress&)> change,
              std::function<void()> done = {});
  void takeChannel(const QString& step, Channel channel, std::function<void()> done = {});
  void recover(const std::shared_ptr<AbandonedWork>& work);
  void show(const Loaded& loaded, bool modified = false);
  void postNotices(const Loaded& loaded);
  std::vector<Offer> pitchOffersOn(const Recording& recording);
  bool saveTo(const Path& path);

  QWidget* window_;
  Document* document_;
  TaskQueue* tasks_;
  Messages* messages_;
  CycleController* cycle_;
  NoticeBar* notices_;
  QString pitchDoubt_;              ///< The words in which the last file's pitch would be doubted.
  std::vector<Offer> otherOffers_;  ///< Those of the last file that are not about its pitch.
  Saver saver_;
  Recovery recovery_;
};

}  // namespace wavematch::ui
