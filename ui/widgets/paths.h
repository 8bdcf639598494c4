#pragma once

#include <QString>

#include "core/io/files.h"

namespace wavematch::ui {

/// A byte that is not UTF-8 is shown as its Latin-1 letter, with an invisible mark by which `toPath` restores
/// it.
QString toText(const Path& path);
Path toPath(const QString& name);

/// The same letters as an ordinary name, which Qt's own file functions can take.
QString toPlainText(const Path& path);

}  // namespace wavematch::ui
