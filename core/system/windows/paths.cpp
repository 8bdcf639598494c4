#include "core/system/paths.h"

#include <algorithm>

#include "core/system/disk.h"
#include "core/system/windows/win32.h"

namespace wavematch {
namespace {

constexpr std::wstring_view kSlashes = L"\\/";
constexpr std::wstring_view kLongPrefix = LR"(\\?\)";
constexpr std::wstring_view kLongSharePrefix = LR"(\\?\UNC\)";
constexpr std::size_t kLongestPlainPath = MAX_PATH - 13;  // A folder must leave room for a short name.

bool isSlashAt(std::wstring_view text, std::size_t place) {
  return place < text.size() && kSlashes.find(text[place]) != std::wstring_view::npos;
}

std::wstring withoutLongPrefix(const std::wstring& text) {
  if (text.starts_with(kLongSharePrefix)) {
    return LR"(\\)" + text.substr(kLongSharePrefix.size());
  }
  const bool onDrive = text.starts_with(kLongPrefix) && text.find(L':') == kLongPrefix.size() + 1;
  return onDrive ? text.substr(kLongPrefix.size()) : text;
}

/// Empty unless the file exists.
Path finalPathOf(const Path& path) {
  const Handle file = openExisting(path, 0);
  return withoutLongPrefix(textFrom([&](wchar_t* text, DWORD size) {
    return file.isOpen() ? ::GetFinalPathNameByHandleW(file.get(), text, size, 0) : 0;
  }));
}

}  // namespace

std::string nativeText(std::string_view bytes) {
  return utf8OfWide(utf16Of(bytes)) == bytes ? std::string(bytes) : utf8OfWide(utf16Of(bytes, CP_ACP));
}

std::string foldedCaseOf(std::string_view name) {
  std::wstring letters = utf16Of(name);
  const auto size = static_cast<int>(letters.size());
  ::LCMapStringW(LOCALE_INVARIANT, LCMAP_UPPERCASE, letters.data(), size, letters.data(), size);
  return utf8OfWide(letters);
}

std::string nameAsSystemSeesIt(const Path& path) {
  return foldedCaseOf(portableTextOf(path));
}

Path rootOf(const Path& path) {
  const std::wstring& text = path.native();
  if (text.size() > 2 && text[1] == L':' && isSlashAt(text, 2)) {
    return text.substr(0, 2) + L'\\';
  }
  if (text.size() < 3 || !isSlashAt(text, 0) || !isSlashAt(text, 1) || isSlashAt(text, 2)) {
    return {};
  }
  const std::size_t afterServer =
      text.find_first_of(kSlashes, text.starts_with(kLongSharePrefix) ? kLongSharePrefix.size() : 2);
  std::wstring root = text.substr(
      0, afterServer == std::wstring::npos ? afterServer : text.find_first_of(kSlashes, afterServer + 1));
  std::ranges::replace(root, L'/', L'\\');
  return root + L'\\';
}

Path absolutePath(const Path& path) {
  const std::wstring plain = withoutLongPrefix(path.native());
  const std::wstring whole = textFrom(
      [&](wchar_t* text, DWORD size) { return ::GetFullPathNameW(plain.c_str(), size, text, nullptr); });
  return whole.empty() ? path : Path(whole);
}

Path realPath(const Path& path) {
  Path whole = absolutePath(path);
  Path rest;
  for (Path known = whole; known.has_relative_path() && isAbsolute(known); known = known.parent_path()) {
    if (const Path real = finalPathOf(known); !real.empty()) {
      return rest.empty() ? real : real / rest;
    }
    rest = rest.empty() ? known.filename() : known.filename() / rest;
  }
  return whole;
}

Path openablePath(const Path& path) {
  // Only a long path gets the prefix, since that turns off the rules for names such as NUL.
  std::wstring whole = absolutePath(path).native();
  if (whole.size() <= kLongestPlainPath || whole.starts_with(kLongPrefix)) {
    return whole;
  }
  return isSlashAt(whole, 0) ? std::wstring(kLongSharePrefix) + whole.substr(2)
                             : std::wstring(kLongPrefix) + whole;
}

}  // namespace wavematch
