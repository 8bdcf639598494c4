#include "ui/widgets/file_dialogs.h"

#include <QDialog>
#include <QDir>
#include <QFileDialog>
#include <QFileInfo>
#include <QMessageBox>
#include <QMimeData>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QSettings>
#include <QUrl>

#include "core/io/audio/audio_reader.h"
#include "core/system/disk_changes.h"
#include "ui/desktop/desktop.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {
namespace {

constexpr const char* kFolderKey = "files/folder";

constexpr const char* kInstrumentPatterns = "*.wavematch-instrument *.sfz *.SFZ";

QString audioPatterns() {
  QStringList patterns;
  for (const std::string_view extension : audioExtensions()) {
    const QString pattern = "*." + QString::fromStdString(std::string(extension));
    patterns << pattern << pattern.toUpper();
  }
  return patterns.join(' ');
}

QString filterOf(FileKinds kinds) {
  return QStringList{QObject::tr("Audio (%1)").arg(audioPatterns()),
                     QObject::tr("Recordings and projects (%1 *.wavematch)").arg(audioPatterns()),
                     QObject::tr("Projects (*.wavematch)"),
                     QObject::tr("Shapes (*.json)"),
                     QObject::tr("Recordings, projects and instruments (%1 *.wavematch %2)")
                         .arg(audioPatterns(), kInstrumentPatterns),
                     QObject::tr("Instruments (%1)").arg(kInstrumentPatterns),
                     QObject::tr("Instruments and projects (*.wavematch-instrument *.wavematch)")}
      .at(static_cast<int>(kinds));
}

std::vector<Path> run(QFileDialog& dialog) {
  std::vector<Path> paths;
  for (const QString& name : dialog.exec() == QDialog::Accepted ? dialog.selectedFiles() : QStringList()) {
    QSettings().setValue(kFolderKey, QFileInfo(name).absolutePath());
    paths.push_back(toPath(name));
  }
  return paths;
}

Path firstOf(const std::vector<Path>& paths) {
  return paths.empty() ? Path() : paths.front();
}

std::vector<Path> askForExisting(QWidget* parent, const QString& title, FileKinds kinds,
                                 QFileDialog::FileMode mode) {
  QFileDialog dialog(parent, title, QSettings().value(kFolderKey).toString());
  dialog.setOption(QFileDialog::HideNameFilterDetails);
  dialog.setNameFilters({filterOf(kinds), QObject::tr("All files (*)")});
  dialog.setFileMode(mode);
  return run(dialog);
}

}  // namespace

Path askToOpen(QWidget* parent, const QString& title, FileKinds kinds) {
  return firstOf(askForExisting(parent, title, kinds, QFileDialog::ExistingFile));
}

std::vector<Path> askToOpenSeveral(QWidget* parent, const QString& title, FileKinds kinds) {
  return askForExisting(parent, title, kinds, QFileDialog::ExistingFiles);
}

Path askForFolder(QWidget* parent, const QString& title) {
  return firstOf(askForExisting(parent, title, FileKinds::AudioAndProjects, QFileDialog::Directory));
}

Path askToSave(QWidget* parent, const QString& title, const Path& suggestion, const QString& kind) {
  const QString extension = toText(suggestion.extension());
  const Path folder = suggestion.parent_path();
  QFileDialog dialog(parent, title,
                     !obstacleToWriting(folder) ? toText(folder)
                                                : QSettings().value(kFolderKey, QDir::homePath()).toString());
  dialog.setAcceptMode(QFileDialog::AcceptSave);
  dialog.setNameFilter(QString("%1 (*%2)").arg(kind, extension));
  dialog.setDefaultSuffix(extension);
  dialog.selectFile(toPlainText(suggestion.filename()));
  return firstOf(run(dialog));
}

std::vector<Path> acceptFiles(QDropEvent& event) {
  std::vector<Path> paths;
  for (const QUrl& url : event.mimeData()->urls()) {
    if (url.isLocalFile()) {
      paths.push_back(pathOfUrl(url));
    }
  }
  if (!paths.empty()) {
    event.setDropAction(Qt::CopyAction);
    event.accept();
  }
  return paths;
}

void showError(QWidget* parent, const QString& message) {
  auto* box =
      new QMessageBox(QMessageBox::Warning, QObject::tr("Wavematch"), message, QMessageBox::Ok, parent);
  box->setTextFormat(Qt::PlainText);
  box->setAttribute(Qt::WA_DeleteOnClose);
  box->open();
}

void showList(QWidget* parent, const QString& title, const QStringList& lines) {
  auto* list = new QPlainTextEdit(lines.join('\n'), parent);
  list->setWindowFlag(Qt::Dialog);
  list->setWindowTitle(title);
  list->setAccessibleName(title);
  list->setReadOnly(true);
  list->setAttribute(Qt::WA_DeleteOnClose);
  list->resize(parent->size() * 2 / 3);
  list->show();
}

int ask(QWidget* parent, const QString& title, const QString& question, const QStringList& answers) {
  QMessageBox box(QMessageBox::Question, title, question, QMessageBox::NoButton, parent);
  box.setTextFormat(Qt::PlainText);
  QList<QPushButton*> buttons;
  for (const QString& answer : answers) {
    buttons << box.addButton(answer, QMessageBox::AcceptRole);
  }
  box.setDefaultButton(buttons.first());
  box.setEscapeButton(buttons.last());
  box.exec();
  const qsizetype chosen = buttons.indexOf(box.clickedButton());
  return static_cast<int>(chosen < 0 ? buttons.size() - 1 : chosen);
}

}  // namespace wavematch::ui
