#include "ui/controllers/file_controller.h"

#include <QLocale>
#include <QSettings>

#include "ui/controllers/exporter.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {
namespace {

constexpr const char* kRecentKey = "files/recent";
constexpr int kMostRecent = 10;

/// The earliest time if there is no such file.
std::filesystem::file_time_type writeTimeOf(const Path& path) {
  std::error_code missing;
  return std::filesystem::last_write_time(path, missing);
}

void remember(const Path& path) {
  QStringList recent = FileController::recentFiles();
  const QString name = toText(std::filesystem::absolute(path).lexically_normal());
  recent.removeAll(name);
  recent.prepend(name);
  QSettings().setValue(kRecentKey, recent.mid(0, kMostRecent));
}

}  // namespace

FileController::FileController(QWidget& window, Session& session, NoticeBar& notices)
    : window_(&window), session_(&session), notices_(&notices), recovery_(session.document()) {
  // Queued, so that no question is asked in the middle of a mouse event.
  connect(&session, &Session::excerptWanted, this, &FileController::openExcerpt, Qt::QueuedConnection);
  connect(&session, &Session::fileWanted, this, [this](const Path& path, TimeRange times) {
    times.empty() || isProjectFile(path) ? open(path) : openExcerptOf({path}, times);
  });
  connect(&recovery_, &Recovery::failed, this, [this](const QString& message) {
    emit session_->remark(tr("No copy could be kept against a crash. %1").arg(message));
  });
}

QStringList FileController::recentFiles() {
  return QSettings().value(kRecentKey).toStringList();
}

void FileController::forgetRecentFiles() {
  QSettings().remove(kRecentKey);
}

void FileController::load(const Path& path, std::function<Loaded()> read,
                          std::function<void(Loaded)> loaded) {
  session_->startTask(
      tr("Opening %1").arg(toText(path.filename())), [read = std::move(read)](Progress&) { return read(); },
      [this, loaded = std::move(loaded), agreed = session_->document().project()](Loaded result) {
        // The user may have gone on editing while the file was read.
        if (session_->document().project() == agreed || mayLeave()) {
          loaded(std::move(result));
        }
      });
}

void FileController::show(const Loaded& loaded, bool modified) {
  session_->document().open(loaded.state, loaded.projectPath, modified);
  projectTime_ = writeTimeOf(loaded.projectPath);
  if (!loaded.recordingProblem.isEmpty()) {
    notices_->post(tr("Where is the recording? The note plays without it. %1").arg(loaded.recordingProblem),
                   tr("Locate…"), [this] { locateRecording(); });
    return;
  }
  QStringList notices = loaded.warnings;
  if (const auto& recording = loaded.state.recording; recording && !recording->pitched) {
    notices << (peakOf(recording->signal.samples) == 0 ? tr("This recording is silent.")
                                                       : tr("This sound has no clear pitch, so one repeated "
                                                            "cycle cannot describe it well. If you know its "
                                                            "pitch, type it in the Cycle panel."));
  }
  if (const auto hum = loaded.state.recording ? loaded.state.recording->hum : std::nullopt) {
    notices << tr("Mains hum at %1 Hz is left out of what you see, hear and measure. The file is unchanged.")
                   .arg(*hum);
  }
  notices_->post(notices.join('\n'));
}

void FileController::open(const Path& path, const Path& cycleFile) {
  if (mayLeave()) {
    load(
        path, [path, cycleFile] { return loadFile(path, cycleFile); },
        [this, path](const Loaded& loaded) {
          remember(path);
          show(loaded, false);
        });
  }
}

void FileController::openExample(const Path& path) {
  if (mayLeave()) {
    load(
        path, [path] { return loadFile(path); },
        [this](Loaded loaded) {
          loaded.projectPath.clear();
          show(loaded, false);
        });
  }
}

void FileController::chooseAndOpen() {
  if (const Path path = askToOpen(window_, tr("Open"), FileKinds::AudioAndProjects); !path.empty()) {
    open(path);
  }
}

void FileController::locateRecording() {
  const Path path = askToOpen(window_, tr("Locate the Recording"), FileKinds::Audio);
  if (!path.empty()) {
    relink(tr("Locate Recording"), path, session_->document().state().link.value_or(RecordingLink{}).channel);
  }
}

void FileController::relink(const QString& step, const Path& path, Channel channel) {
  EditState state = session_->document().state();
  RecordingLink link = state.link.value_or(RecordingLink{});
  if (std::exchange(link.channel, channel) != channel) {
    link.fingerprint.clear();
  }
  state.link = link;
  session_->startEditTask(
      tr("Reading the recording"), [path, state](Progress&) { return withRecordingAt(state, path); },
      [this, step](const Loaded& loaded) {
        session_->document().edit(step, loaded.state);
        notices_->post(loaded.warnings.join('\n'));
      });
}

void FileController::openExcerpt(TimeRange times) {
  if (const auto link = session_->document().state().link) {
    openExcerptOf(*link, times);
  }
}

void FileController::openExcerptOf(const RecordingLink& link, TimeRange times) {
  if (mayLeave()) {
    load(
        link.path, [link, times] { return loadPart(link.path, link.channel, times); },
        [this](const Loaded& loaded) { show(loaded, false); });
  }
}

void FileController::chooseChannel(Channel channel) {
  const Document& document = session_->document();
  const auto link = document.state().link;
  if (!link || link->channel == channel) {
    return;
  }
  if (document.modified() || !document.projectPath().empty()) {
    relink(tr("Choose Channel"), link->path, channel);
  } else {
    openExcerptOf({link->path, channel}, timesInTake(document.state()));
  }
}

bool FileController::save() {
  const Path path = session_->document().projectPath();
  if (path.empty()) {
    return saveAs();
  }
  if (const auto time = writeTimeOf(path);
      time == projectTime_ || time == std::filesystem::file_time_type::min()) {
    return saveTo(path);
  }
  const int answer = ask(window_, tr("Changed Elsewhere"),
                         tr("%1 has been saved by another editor or program since this one read it.")
                             .arg(session_->document().displayName()),
                         {tr("Save &As…"), tr("&Replace It"), tr("Cancel")});
  return answer == 0 ? saveAs() : answer == 1 && saveTo(path);
}

bool FileController::saveAs() {
  const Path path = askToSave(window_, tr("Save Project"),
                              suggestedPath(session_->document(), std::string(kProjectExtension)),
                              tr("Wavematch projects"));
  return !path.empty() && saveTo(path);
}

bool FileController::saveTo(const Path& path) {
  try {
    saveProject(path, session_->document().project());
  } catch (const FileError& error) {
    showError(window_, QString::fromUtf8(error.what()));
    return false;
  }
  session_->document().markSaved(path);
  projectTime_ = writeTimeOf(path);
  remember(path);
  emit session_->remark(tr("Saved %1").arg(toText(path)));
  return true;
}

bool FileController::mayLeave() {
  if (!session_->document().modified()) {
    return true;
  }
  const int answer = ask(window_, tr("Unsaved Project"),
                         tr("Save the changes to %1?").arg(session_->document().displayName()),
                         {tr("&Save"), tr("&Discard"), tr("Cancel")});
  return answer == 0 ? save() : answer == 1;
}

void FileController::close() {
  if (mayLeave()) {
    session_->task().cancel();
    show({}, false);
  }
}

bool FileController::offerRecovery() {
  while (const std::shared_ptr<AbandonedWork> work = AbandonedWork::find()) {
    const int answer =
        ask(window_, tr("Recover Unsaved Work"),
            tr("Wavematch did not close properly. Recover the unsaved changes to %1, from %2?")
                .arg(work->displayName(), QLocale().toString(work->time(), QLocale::ShortFormat)),
            {tr("&Recover"), tr("&Discard"), tr("&Later")});
    if (answer == 0) {
      load(
          work->copyPath(), [path = work->copyPath()] { return loadFile(path); },
          [this, work](Loaded loaded) {
            loaded.projectPath = work->projectPath();
            show(loaded, true);
            if (recovery_.update()) {
              work->discard();
            }
          });
    }
    if (answer != 1) {
      return answer == 0;
    }
    work->discard();
  }
  return false;
}

}  // namespace wavematch::ui
