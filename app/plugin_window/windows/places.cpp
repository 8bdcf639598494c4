#include "app/plugin_window/places.h"

#include "app/plugin/windows/known_folders.h"

namespace wavematch::plugin::gui {
namespace {

constexpr int kDriveLetters = 26;
constexpr const wchar_t* kOwnKey = LR"(Software\wavematch\plugin)";
constexpr const wchar_t* kFolderValue = L"folder";

}  // namespace

Path homeFolder() {
  return knownFolder(FOLDERID_Profile);
}

std::vector<Place> usualPlaces() {
  std::vector<Place> places{{"Home", homeFolder(), Icon::Home}};
  for (const Path& folder : {knownFolder(FOLDERID_Documents), knownFolder(FOLDERID_Music),
                             knownFolder(FOLDERID_Downloads), knownFolder(FOLDERID_Desktop)}) {
    if (folder.has_filename()) {
      places.push_back({folder.filename().string(), folder, Icon::Folder});
    }
  }
  // The drives themselves are not touched, since one may be asleep or gone.
  for (int drive = 0; drive < kDriveLetters; ++drive) {
    if (const std::string name{static_cast<char>('A' + drive), ':'};
        (::GetLogicalDrives() >> drive & 1U) != 0) {
      places.push_back({name, name + '\\', Icon::Drive});
    }
  }
  return places;
}

Path lastFolder() {
  return textInRegistry(HKEY_CURRENT_USER, kOwnKey, kFolderValue);
}

void rememberFolder(const Path& folder) {
  ::RegSetKeyValueW(HKEY_CURRENT_USER, kOwnKey, kFolderValue, REG_SZ, folder.c_str(),
                    (folder.native().size() + 1) * sizeof(wchar_t));
}

}  // namespace wavematch::plugin::gui
