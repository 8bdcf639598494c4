#pragma once

#include "app/plugin_window/icons.h"
#include "core/io/files.h"

namespace wavematch::plugin::gui {

struct Place {
  std::string name;
  Path folder;
  Icon icon;
};

Path homeFolder();
/// The user's folders, mounted drives, and last the root.
std::vector<Place> usualPlaces();

/// Where a sound was last chosen, in any song. Empty if that is not known.
Path lastFolder();
void rememberFolder(const Path& folder);

}  // namespace wavematch::plugin::gui
