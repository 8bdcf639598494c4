#pragma once

#include <QWidget>

#include "ui/document/recovery.h"

/// The questions that keep work from being lost, for notes and instruments alike.
namespace wavematch::ui {

enum class SaveWay : std::uint8_t { Here, Elsewhere, Not };

/// Asks if something else has written the file since it was read.
SaveWay wayToSave(QWidget* window, const ProjectFile& file, const QString& name);

/// Asks whether unsaved changes are to be saved, and calls `save` if so. Returns whether they may now be
/// left.
bool askToKeep(QWidget* window, const QString& title, const QString& question,
               const std::function<bool()>& save);

/// Offers the work of one kind of file that a crash left. Returns that which the user takes, if any. `what`
/// takes its name.
std::shared_ptr<AbandonedWork> askToRecover(QWidget* window, std::string_view extension,
                                            const QString& what = QObject::tr("the unsaved changes to %1"));

/// The newest first.
QStringList recentFiles();
/// Its name and its folder's.
QString labelOfRecentFile(const QString& name);
void rememberFile(const Path& path);
void forgetRecentFiles();

}  // namespace wavematch::ui
