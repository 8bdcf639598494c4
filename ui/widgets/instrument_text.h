#pragma once

#include <QString>
#include <QStringList>

#include "core/instrument/evenness.h"

namespace wavematch::ui {

QString keyText(int key);
/// "C4, velocities 1 to 32".
QString placementText(Placement placement);

/// A sign or two for a note's cell. Empty if it does not stand out.
QString markOf(const Unevenness& unevenness);
/// The same in sentences.
QString unevennessText(const Unevenness& unevenness);

QStringList leftOutLinesOf(const std::vector<std::string>& reasons);

}  // namespace wavematch::ui
