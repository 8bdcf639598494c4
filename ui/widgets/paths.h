#pragma once

#include <QFile>
#include <QString>

#include "core/io/files.h"

namespace wavematch::ui {

inline Path toPath(const QString& name) {
  return QFile::encodeName(name).toStdString();
}

inline QString toText(const Path& path) {
  return QFile::decodeName(path.c_str());
}

}  // namespace wavematch::ui
