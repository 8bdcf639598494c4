#include "tests/support/places.h"

#include <array>
#include <fstream>
#include <random>
#include <sstream>
#include <string_view>

#include "core/model/pitch_name.h"
#include "core/system/paths.h"

namespace wavematch::test {

Path sourceFolder() {
  return absolutePath(SOURCE_FOLDER);
}

Path sharedFolder() {
  return sourceFolder().parent_path() / "shared";
}

bool isSanitized() {
  return !std::string_view(SANITIZERS).empty();
}

Path lmmsNote(const std::string& name) {
  return "/usr/share/lmms/samples/instruments/" + name + ".ogg";
}

std::vector<LabelledNote> labelledNotes(const std::string& collection) {
  std::ifstream index(sharedFolder() / collection / "index.csv");
  std::vector<LabelledNote> notes;
  std::string line;
  std::getline(index, line);
  while (std::getline(index, line)) {
    std::istringstream row(line);
    std::array<std::string, 5> fields;
    for (std::string& field : fields) {
      std::getline(row, field, ',');
    }
    notes.push_back({sharedFolder() / collection / fields[0], fields[1],
                     fields[4].empty() ? 0 : pitchOfKey(std::stoi(fields[4]))});
  }
  return notes;
}

void linkTo(const Path& target, const Path& link) {
  std::error_code refused;
  std::filesystem::create_symlink(target, link, refused);
  if (refused) {
    std::filesystem::create_hard_link(target, link);
  }
}

ScratchFolder::ScratchFolder() {
  std::random_device random;
  while (path_.empty() || !std::filesystem::create_directory(path_)) {
    path_ = realPath(std::filesystem::temp_directory_path()) /
            ("wavematch-" + std::to_string(100000 + random() % 900000));
  }
  std::filesystem::permissions(path_, std::filesystem::perms::owner_all);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace wavematch::test
