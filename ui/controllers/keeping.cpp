#include "ui/controllers/keeping.h"

#include <QLocale>
#include <QSettings>

#include "core/system/paths.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {
namespace {

constexpr const char* kRecentKey = "files/recent";
constexpr int kMostRecent = 10;

}  // namespace

SaveWay wayToSave(QWidget* window, const ProjectFile& file, const QString& name) {
  if (file.path.empty() || !file.changedElsewhere()) {
    return file.path.empty() ? SaveWay::Elsewhere : SaveWay::Here;
  }
  const int answer =
      ask(window, QObject::tr("Changed Elsewhere"),
          QObject::tr("%1 has been saved by another editor or program since this one read it.").arg(name),
          {QObject::tr("Save &As…"), QObject::tr("&Replace It"), QObject::tr("Cancel")});
  return std::array{SaveWay::Elsewhere, SaveWay::Here, SaveWay::Not}.at(answer);
}

bool askToKeep(QWidget* window, const QString& title, const QString& question,
               const std::function<bool()>& save) {
  const int answer =
      ask(window, title, question, {QObject::tr("&Save"), QObject::tr("&Discard"), QObject::tr("Cancel")});
  return answer == 0 ? save() : answer == 1;
}

std::shared_ptr<AbandonedWork> askToRecover(QWidget* window, std::string_view extension,
                                            const QString& what) {
  while (std::shared_ptr<AbandonedWork> work = AbandonedWork::find(extension)) {
    const int answer =
        ask(window, QObject::tr("Recover Unsaved Work"),
            QObject::tr("Wavematch did not close properly. Recover %1, from %2?")
                .arg(what.arg(work->displayName()), QLocale().toString(work->time(), QLocale::ShortFormat)),
            {QObject::tr("&Recover"), QObject::tr("&Discard"), QObject::tr("&Later")});
    if (answer != 1) {
      return answer == 0 ? work : nullptr;
    }
    work->discard();
  }
  return nullptr;
}

QStringList recentFiles() {
  return QSettings().value(kRecentKey).toStringList();
}

QString labelOfRecentFile(const QString& name) {
  const Path path = toPath(name);
  return QString("%1  —  %2").arg(toText(path.filename()), toText(path.parent_path().filename()));
}

void rememberFile(const Path& path) {
  QStringList recent = recentFiles();
  const QString name = toText(normalPath(absolutePath(path)));
  recent.removeIf([&](const QString& other) {
    return nameAsSystemSeesIt(toPath(other)) == nameAsSystemSeesIt(toPath(name));
  });
  recent.prepend(name);
  QSettings().setValue(kRecentKey, recent.mid(0, kMostRecent));
}

void forgetRecentFiles() {
  QSettings().remove(kRecentKey);
}

}  // namespace wavematch::ui
