#pragma once

#include <QWidget>

#include "ui/document/loading.h"
#include "ui/document/recovery.h"
#include "ui/widgets/notice_bar.h"
#include "ui/window/session.h"

namespace wavematch::ui {

/// Opening, saving, closing and recovering, with the questions that keep work from being lost.
class FileController : public QObject {
 public:
  FileController(QWidget& window, Session& session, NoticeBar& notices);

  /// A recording, with an optional single-cycle file, or a project.
  void open(const Path& path, const Path& cycleFile = {});
  /// Opens a copy, so that saving asks for a name.
  void openExample(const Path& path);
  void chooseAndOpen();
  void locateRecording();
  /// Starts a new note from other times of the recording's file.
  void openExcerpt(TimeRange times);
  /// An untouched note starts afresh; any other keeps its points.
  void chooseChannel(Channel channel);

  /// Each returns whether the note was saved. `save` asks first if something else has written the file.
  bool save();
  bool saveAs();

  /// Asks about unsaved changes. Returns whether the note may now be left.
  bool mayLeave();
  void close();

  /// Offers the work that a crash left. Returns whether the user took it.
  bool offerRecovery();

  /// The newest first.
  static QStringList recentFiles();
  static void forgetRecentFiles();

 private:
  /// Loads in the background, then calls `loaded`.
  void load(const Path& path, std::function<Loaded()> read, std::function<void(Loaded)> loaded);
  void openExcerptOf(const RecordingLink& link, TimeRange times);
  void relink(const QString& step, const Path& path, Channel channel);
  void show(const Loaded& loaded, bool modified);
  bool saveTo(const Path& path);

  QWidget* window_;
  Session* session_;
  NoticeBar* notices_;
  std::filesystem::file_time_type projectTime_;
  Recovery recovery_;
};

}  // namespace wavematch::ui
