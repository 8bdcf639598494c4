#include <mntent.h>

#include <algorithm>
#include <fstream>

#include "app/plugin/linux/named_folders.h"
#include "app/plugin_window/places.h"

namespace wavematch::plugin::gui {
namespace {

/// It has its name in the user's language, in a line such as XDG_MUSIC_DIR="$HOME/Musik".
Path userFolder(const std::string& key, const std::string& usualName) {
  const std::string start = "XDG_" + key + "_DIR=\"";
  const std::string home = "$HOME/";
  std::ifstream file(folderNamedBy("XDG_CONFIG_HOME", homeFolder() / ".config") / "user-dirs.dirs");
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with(start)) {
      const std::string value = line.substr(start.size(), line.rfind('"') - start.size());
      return homeFolder() / value.substr(value.starts_with(home) ? home.size() : 0);
    }
  }
  return homeFolder() / usualName;
}

/// The drives themselves are not touched, since one may be asleep or gone.
void addDrives(std::vector<Place>& places) {
  const std::unique_ptr<FILE, int (*)(FILE*)> table(setmntent("/proc/self/mounts", "re"), endmntent);
  mntent mount{};
  std::array<char, 4096> strings{};
  while (table && getmntent_r(table.get(), &mount, strings.data(), strings.size()) != nullptr) {
    const std::string folder = mount.mnt_dir;
    const bool isDrive = folder.starts_with("/media/") || folder.starts_with("/run/media/") ||
                         folder.starts_with("/mnt/") || folder == "/mnt";
    if (isDrive && std::ranges::count(places, Path(folder), &Place::folder) == 0) {
      places.push_back({Path(folder).filename().string(), folder, Icon::Drive});
    }
  }
}

Path lastFolderRecord() {
  return folderNamedBy("XDG_STATE_HOME", homeFolder() / ".local/state") / "wavematch/plugin-folder";
}

}  // namespace

Path homeFolder() {
  const Path home = folderNamedBy("HOME", "/").lexically_normal();
  return home.has_filename() ? home : home.parent_path();
}

std::vector<Place> usualPlaces() {
  std::vector<Place> places{{"Home", homeFolder(), Icon::Home}};
  for (const Path& folder : {userFolder("MUSIC", "Music"), userFolder("DOWNLOAD", "Downloads"),
                             userFolder("DESKTOP", "Desktop")}) {
    if (std::error_code missing; folder.has_filename() && std::filesystem::is_directory(folder, missing)) {
      places.push_back({folder.filename().string(), folder, Icon::Folder});
    }
  }
  addDrives(places);
  places.push_back({"Computer", "/", Icon::Drive});
  return places;
}

Path lastFolder() {
  std::string folder;
  std::ifstream record(lastFolderRecord());
  std::getline(record, folder, '\0');
  return folder;
}

void rememberFolder(const Path& folder) {
  // It is only a convenience, so it is neither reported if it fails nor waited for.
  std::error_code ignored;
  std::filesystem::create_directories(lastFolderRecord().parent_path(), ignored);
  std::ofstream(lastFolderRecord()) << folder.string();
}

}  // namespace wavematch::plugin::gui
