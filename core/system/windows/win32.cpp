#include "core/system/windows/win32.h"

#include <array>

#include "core/system/disk.h"

namespace wavematch {
namespace {

class WindowsErrors : public std::error_category {
 public:
  const char* name() const noexcept override { return "Windows"; }

  std::string message(int code) const override {
    switch (code) {
      case ERROR_SHARING_VIOLATION:
      case ERROR_LOCK_VIOLATION:
      case ERROR_USER_MAPPED_FILE:
        return "another program has it open; close it there, or choose another name";
      case ERROR_BAD_DEVICE:
        return "Windows keeps this name for a device; choose another";
      case ERROR_INVALID_NAME:
        return R"(on Windows, a name cannot hold any of < > : " | ? *, nor have over 255 letters)";
      default:
        std::array<wchar_t, 512> text{};
        ::FormatMessageW(
            FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK,
            nullptr, code, 0, text.data(), text.size(), nullptr);
        const std::string line = utf8OfWide(text.data());
        return line.empty() ? "error " + std::to_string(code) + " of Windows"
                            : line.substr(0, line.find_last_not_of(". ") + 1);
    }
  }
};

}  // namespace

std::wstring utf16Of(std::string_view text, UINT codePage) {
  std::wstring letters(text.size(), L'\0');
  const auto size = static_cast<int>(text.size());
  // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the size goes with it.
  letters.resize(::MultiByteToWideChar(codePage, 0, text.data(), size, letters.data(), size));
  return letters;
}

std::string utf8OfWide(std::wstring_view text) {
  std::string bytes(3 * text.size(), '\0');
  bytes.resize(::WideCharToMultiByte(CP_UTF8, 0, text.data(), static_cast<int>(text.size()), bytes.data(),
                                     static_cast<int>(bytes.size()), nullptr, nullptr));
  return bytes;
}

std::error_code errorOfWindows(DWORD code) {
  static const WindowsErrors category;
  switch (code) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
      return std::make_error_code(std::errc::no_such_file_or_directory);
    case ERROR_ACCESS_DENIED:
      return std::make_error_code(std::errc::permission_denied);
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
      return std::make_error_code(std::errc::no_space_on_device);
    case ERROR_DIRECTORY:
      return std::make_error_code(std::errc::not_a_directory);
    default:
      return {static_cast<int>(code), category};
  }
}

Handle openExisting(const Path& path, DWORD access, DWORD flags) {
  return Handle(::CreateFileW(openablePath(path).c_str(), access,
                              FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr, OPEN_EXISTING,
                              flags, nullptr));
}

Path pathOfModule(HMODULE module) {
  return textFrom([&](wchar_t* text, DWORD size) { return ::GetModuleFileNameW(module, text, size); });
}

std::wstring valueInEnvironment(const wchar_t* name) {
  return textFrom([&](wchar_t* text, DWORD size) { return ::GetEnvironmentVariableW(name, text, size); });
}

std::wstring quotedArgument(std::wstring_view word) {
  std::wstring quoted = L"\"";
  // Backslashes count double only before a quote.
  std::size_t backslashes = 0;
  for (const wchar_t letter : word) {
    quoted.append(letter == L'"' ? backslashes + 1 : 0, L'\\') += letter;
    backslashes = letter == L'\\' ? backslashes + 1 : 0;
  }
  return quoted.append(backslashes, L'\\') + L'"';
}

}  // namespace wavematch
