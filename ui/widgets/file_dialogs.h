#pragma once

#include <QDropEvent>
#include <QWidget>
#include <cstdint>

#include "core/io/files.h"

/// File dialogs that start in the folder last used. A path is empty if the user cancelled.
namespace wavematch::ui {

enum class FileKinds : std::uint8_t {
  Audio,
  AudioAndProjects,
  Projects,
  Shapes,
  Anything,
  Instruments,
  Playable
};

Path askToOpen(QWidget* parent, const QString& title, FileKinds kinds);

std::vector<Path> askToOpenSeveral(QWidget* parent, const QString& title, FileKinds kinds);
Path askForFolder(QWidget* parent, const QString& title);
/// The extension of `suggestion` is the kind of file; `kind` names it. Asks before replacing a file.
Path askToSave(QWidget* parent, const QString& title, const Path& suggestion, const QString& kind);

/// Accepts a drag or a drop as a copy if it has files or folders, and returns them.
std::vector<Path> acceptFiles(QDropEvent& event);

/// Shows a message, as plain text.
void showError(QWidget* parent, const QString& message);

/// Shows lines of plain text, however many.
void showList(QWidget* parent, const QString& title, const QStringList& lines);

/// Asks a question in plain text. Returns the index of the chosen answer; Esc chooses the last.
int ask(QWidget* parent, const QString& title, const QString& question, const QStringList& answers);

}  // namespace wavematch::ui
