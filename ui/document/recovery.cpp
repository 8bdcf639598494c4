#include "ui/document/recovery.h"

#include <QDir>
#include <QJsonDocument>
#include <QJsonObject>
#include <QStandardPaths>
#include <QUuid>

#include <QFile>
#include "core/io/project/instrument_copy.h"
#include "core/system/disk.h"
#include "core/system/disk_changes.h"
#include "ui/widgets/paths.h"

// Each editor owns three files of one stem: the copy, a note of its origin, and a lock. An instrument's copy
// also has a folder.
namespace wavematch::ui {
namespace {

constexpr int kCopyDelayMs = 500;

constexpr const char* kOrigin = ".origin";
constexpr const char* kLock = ".lock";

QDir recoveryFolder() {
  return {QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery"};
}

/// Returns whether there was one.
bool removeCopy(const QString& stem, const Path& copy) {
  const bool removed = !removeFile(copy);
  QDir(toText(notesFolderOf(copy))).removeRecursively();
  QFile::remove(stem + kOrigin);
  return removed;
}

QJsonObject originOf(const QString& stem) {
  QFile file(stem + kOrigin);
  return file.open(QIODevice::ReadOnly) ? QJsonDocument::fromJson(file.readAll()).object() : QJsonObject();
}

}  // namespace

std::unique_ptr<AbandonedWork> AbandonedWork::find(std::string_view extension) {
  for (const QFileInfo& copy :
       recoveryFolder().entryInfoList({"*" + toText(extension)}, QDir::Files, QDir::Time)) {
    auto work = std::make_unique<AbandonedWork>(copy.dir().filePath(copy.completeBaseName()), extension);
    if (work->lock_.tryLock(0)) {
      return work;
    }
  }
  return nullptr;
}

AbandonedWork::AbandonedWork(const QString& stem, std::string_view extension)
    : stem_(stem), copy_(toPath(stem) += extension), lock_(stem + kLock) {
  lock_.setStaleLockTime(0);  // A lock is stale only when its process is gone, however old it is.
}

ProjectFile AbandonedWork::projectFile() const {
  using Time = std::filesystem::file_time_type;
  const QJsonObject origin = originOf(stem_);
  ProjectFile file = ProjectFile::at(toPath(origin["project"].toString()));
  if (origin.contains("project_time")) {
    file.time = Time(Time::duration(origin["project_time"].toString().toLongLong()));
  } else if (file.time > ProjectFile::at(copyPath()).time) {
    file.time =
        Time::min();  // The first release noted no time, but a project newer than the copy has moved on.
  }
  return file;
}

bool AbandonedWork::belongsTo(const Path& path) const {
  const QJsonObject origin = originOf(stem_);
  return std::ranges::any_of(std::array{"project", "recording"}, [&](const char* key) {
    return isSameFile(path, toPath(origin[key].toString()));
  });
}

QString AbandonedWork::displayName() const {
  return originOf(stem_)["name"].toString("Untitled");
}

QDateTime AbandonedWork::time() const {
  return QFileInfo(toText(copy_)).lastModified();
}

void AbandonedWork::discard() {
  removeCopy(stem_, copy_);
}

Recovery::Recovery(std::string_view extension, std::function<std::optional<UnsavedWork>()> unsaved)
    : unsaved_(std::move(unsaved)),
      stem_(recoveryFolder().filePath(QUuid::createUuid().toString(QUuid::Id128))),
      copy_(toPath(stem_) += extension),
      lock_(stem_ + kLock),
      job_(std::make_unique<Job>([this](const QString& message) { emit failed(message); })) {
  delay_.setInterval(kCopyDelayMs);
  delay_.setSingleShot(true);
  connect(&delay_, &QTimer::timeout, this, &Recovery::update);
}

void Recovery::follow() {
  if (!unsaved_()) {
    update();
  } else if (!delay_.isActive()) {
    delay_.start();
  }
}

Recovery::~Recovery() {
  job_.reset();
  removeCopy(stem_, copy_);
}

void Recovery::takeOver(std::shared_ptr<AbandonedWork> work) {
  takenOver_ = std::move(work);
  update();
}

void Recovery::update() {
  delay_.stop();
  const auto done = [this](bool) {
    if (const auto work = std::exchange(takenOver_, nullptr)) {
      work->discard();
    }
  };
  const std::optional<UnsavedWork> work = unsaved_();
  if (!work) {
    job_->start([stem = stem_, copy = copy_](Progress&) { return removeCopy(stem, copy); }, done);
    return;
  }
  recoveryFolder().mkpath(".");
  if (!lock_.isLocked()) {
    lock_.tryLock(0);
  }
  const QJsonObject origin{{"name", work->name},
                           {"project", toText(work->file.path)},
                           {"project_time", QString::number(work->file.time.time_since_epoch().count())},
                           {"recording", toText(work->recording)}};
  job_->start(
      [stem = stem_, origin, copy = copy_, save = work->save](Progress&) {
        writeFileAtomically(toPath(stem + kOrigin), QJsonDocument(origin).toJson().toStdString());
        save(copy);
        return true;
      },
      done);
}

}  // namespace wavematch::ui
