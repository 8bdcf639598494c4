#pragma once

#include <QMenu>
#include <functional>
#include <string>
#include <vector>

namespace wavematch::ui {

/// Replaces a menu's items with a default and the devices, of which `chosen` is ticked. The default's name
/// is empty.
void fillWithDevices(QMenu& menu, const QString& defaultText, const std::vector<std::string>& names,
                     const QString& chosen, const std::function<void(const QString&)>& choose);

}  // namespace wavematch::ui
