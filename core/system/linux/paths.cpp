#include "core/system/paths.h"

#include <algorithm>
#include <clocale>
#include <cwctype>

namespace wavematch {

std::string nativeText(std::string_view bytes) {
  return std::string(bytes);
}

std::string foldedCaseOf(std::string_view name) {
  static const locale_t unicode = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  const auto fold = [](char32_t letter) {
    return static_cast<char32_t>(unicode != nullptr ? ::towupper_l(letter, unicode) : std::towupper(letter));
  };
  try {
    std::u32string letters = Path(name).u32string();
    std::ranges::transform(letters, letters.begin(), fold);
    return Path(letters).string();
  } catch (const std::filesystem::filesystem_error&) {  // It is not UTF-8.
    std::string bytes(name);
    std::ranges::transform(bytes, bytes.begin(),
                           [&](unsigned char byte) { return byte < 0x80 ? fold(byte) : byte; });
    return bytes;
  }
}

std::string nameAsSystemSeesIt(const Path& path) {
  return path.string();
}

Path rootOf(const Path& path) {
  return path.is_absolute() ? "/" : "";
}

Path absolutePath(const Path& path) {
  std::error_code error;
  const Path whole = std::filesystem::absolute(path, error);
  return error ? path : whole;
}

Path realPath(const Path& path) {
  std::error_code error;
  const Path real = std::filesystem::weakly_canonical(absolutePath(path), error);
  return error ? absolutePath(path) : real;
}

}  // namespace wavematch
