#include "tests/support/places.h"

#include <array>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <string_view>

#include "core/model/pitch_name.h"

namespace wavematch::test {

Path sourceFolder() {
  return SOURCE_FOLDER;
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

ScratchFolder::ScratchFolder() {
  std::string pattern = (std::filesystem::temp_directory_path() / "wavematch-XXXXXX").string();
  if (::mkdtemp(pattern.data()) == nullptr) {
    throw FileError(pattern, "cannot make a scratch folder");
  }
  path_ = std::filesystem::canonical(pattern);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace wavematch::test
