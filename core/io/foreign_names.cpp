#include "core/io/foreign_names.h"

#include <algorithm>

#include "core/system/disk.h"

namespace wavematch {
namespace {

std::string utf8OfLatin1(std::string_view text) {
  std::string letters;
  for (const unsigned char letter : text) {
    letters += letter < 0x80 ? std::string(1, static_cast<char>(letter))
                             : std::string{static_cast<char>(0xC0U | letter >> 6U),
                                           static_cast<char>(0x80U | (letter & 0x3FU))};
  }
  return letters;
}

bool differOnlyInCase(std::string_view one, std::string_view other) {
  return one.size() == other.size() && foldedCaseOf(one) == foldedCaseOf(other);
}

bool hasForeignRoot(std::string_view name) {
  const bool hasRoot =
      name.starts_with('/') || name.substr(std::min<std::size_t>(name.size(), 1)).starts_with(":/");
  return name.starts_with("//") || (hasRoot && !isAbsolute(name));
}

}  // namespace

Path foundInAnyCase(const Path& folder, const Path& name) {
  Path path = folder;
  for (const Path& part : partsOf(name)) {
    Path next = joined(path, part);
    if (std::error_code unlisted; !isPresent(next)) {
      const std::string wanted = part.string();
      const std::string asLatin1 = utf8OfLatin1(wanted);
      for (const Path& entry : entriesOf(path, unlisted)) {
        const std::string own = entry.filename().string();
        next = differOnlyInCase(own, wanted) || differOnlyInCase(own, asLatin1) ? entry : next;
      }
    }
    path = next;
  }
  return withTrueName(normalPath(path));
}

Path fileOfForeignName(const Path& folder, std::string name) {
  std::ranges::replace(name, '\\', '/');
  if (!hasForeignRoot(name)) {
    const Path found = foundInAnyCase(folder, name);
    return isOrdinaryFile(found) ? found : Path();
  }
  for (std::size_t slash = name.find('/', name.starts_with("//") ? 1 : 0); slash != std::string::npos;
       slash = name.find('/', slash + 1)) {
    if (Path found = foundInAnyCase(folder, Path(name.substr(slash + 1)).relative_path());
        isOrdinaryFile(found)) {
      return found;
    }
  }
  return {};
}

}  // namespace wavematch
