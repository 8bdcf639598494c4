#include <algorithm>
#include <bit>
#include <cwchar>

#include "core/system/windows/win32.h"

// MinGW's std::filesystem::path gives its text in UTF-8, but takes it in the C locale, where each byte is a
// letter. It does so through mbrtowc, which the linker sends here. So any string can become a path, as on
// Linux, also within a host that has set a locale of its own.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming): the linker's name.
extern "C" std::size_t __wrap_mbrtowc(wchar_t* letter, const char* bytes, std::size_t count,
                                      std::mbstate_t* state) {
  if (*state != 0) {
    *letter = static_cast<wchar_t>(std::exchange(*state, 0));
    return 1;
  }
  const auto first = static_cast<unsigned char>(*bytes);
  if (first < 0x80) {
    *letter = first;
    return first == 0 ? 0 : 1;
  }
  const std::string_view coded(bytes, std::min<std::size_t>(std::countl_one(first), count));
  const std::wstring decoded = wavematch::utf16Of(coded);
  if (wavematch::utf8OfWide(decoded) != coded) {
    *letter = first;  // A stray byte is read as Latin-1.
    return 1;
  }
  *letter = decoded.front();
  // The second of a surrogate pair is kept for the letter's last byte.
  *state = decoded.size() > 1 ? decoded.back() : 0;
  return coded.size() - (*state != 0 ? 1 : 0);
}
