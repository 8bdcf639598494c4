#include "core/io/project/file_names.h"

#include <fmt/ranges.h>

#include <charconv>

#include "core/io/foreign_names.h"
#include "core/system/disk.h"

namespace wavematch {
namespace {

constexpr std::string_view kReplacementCharacter = "\xEF\xBF\xBD";

std::string quotedWithReplacements(const std::string& name) {
  return nlohmann::json(name).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string withReplacements(const std::string& name) {
  return nlohmann::json::parse(quotedWithReplacements(name)).get<std::string>();
}

std::string bytesOfHexadecimal(std::string_view digits) {
  std::string bytes;
  for (; digits.size() >= 2; digits.remove_prefix(2)) {
    unsigned char byte = 0;
    std::from_chars(&digits.front(), &digits.front() + 2, byte, 16);
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

/// Projects of version 0.1 have only the readable name. This finds the file that it stands for, if just one
/// fits.
Path pathBehindReplacements(const Path& path) {
  Path found;
  for (const Path& part : partsOf(path)) {
    std::vector<Path> fitting;
    if (std::error_code unlisted;
        part.string().find(kReplacementCharacter) != std::string::npos && !isPresent(found / part)) {
      for (const Path& entry : entriesOf(found / ".", unlisted)) {
        if (withReplacements(entry.filename().string()) == part.string()) {
          fitting.push_back(entry.filename());
        }
      }
    }
    found = joined(found, fitting.size() == 1 ? fitting.front() : part);
  }
  return found;
}

}  // namespace

std::string membersOfName(std::string_view key, const std::string& name) {
  std::string members = fmt::format(R"("{}": {})", key, quotedWithReplacements(name));
  if (withReplacements(name) != name) {
    const std::vector<unsigned char> bytes(name.begin(), name.end());
    members += fmt::format(R"(, "{}_bytes": "{:02x}")", key, fmt::join(bytes, ""));
  }
  return members;
}

std::string nameIn(const Field& object, const std::string& key) {
  const std::string readable = object[key].text();
  const std::optional<Field> digits = object.find(key + "_bytes");
  const std::string exact = digits ? bytesOfHexadecimal(digits->text()) : "";
  return digits && withReplacements(exact) == readable ? exact : readable;
}

Path fileNamedIn(const Path& folder, const std::string& name) {
  const Path path = pathBehindReplacements(normalPath(joined(folder, name)));
  const Path foreign = isPresent(path) ? Path() : fileOfForeignName(folder, name);
  return foreign.empty() ? path : foreign;
}

}  // namespace wavematch
