#pragma once

#include <QString>
#include <QStringList>

#include "core/instrument/evenness.h"

namespace wavematch::ui {

QString keyText(int key);
/// "C4, velocities 1 to 32".
QString placementText(Placement placement);

/// A sign or two for a note on the map. Empty unless it stands out, or its pitch is in doubt.
QString markOf(const PlacedNote& placed, const Unevenness& unevenness);
/// The same in sentences.
QString remarkOn(const PlacedNote& placed, const Unevenness& unevenness);

QStringList leftOutLinesOf(const std::vector<std::string>& reasons);

}  // namespace wavematch::ui
