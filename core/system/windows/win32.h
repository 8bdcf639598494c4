#pragma once

#include <windows.h>

#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "core/system/paths.h"

/// What all code that calls Windows shares. The build defines NOMINMAX, WIN32_LEAN_AND_MEAN and UNICODE.
namespace wavematch {

/// What is not a letter becomes U+FFFD.
std::wstring utf16Of(std::string_view text, UINT codePage = CP_UTF8);
std::string utf8OfWide(std::wstring_view text);

/// The usual causes are worded as on Linux.
std::error_code errorOfWindows(DWORD code);

/// What `GetLastError` says, unless the call succeeded.
inline std::error_code errorUnless(bool succeeded) {
  return succeeded ? std::error_code() : errorOfWindows(::GetLastError());
}

/// For the functions that fill a buffer and return its length, or else the size that they need.
template <typename Fill>
std::wstring textFrom(const Fill& fill) {
  std::wstring text(MAX_PATH, L'\0');
  DWORD size = 0;
  while ((size = fill(text.data(), static_cast<DWORD>(text.size()))) >= text.size()) {
    text.resize(2 * static_cast<std::size_t>(size));
  }
  text.resize(size);
  return text;
}

/// As one word of a command line.
std::wstring quotedArgument(std::wstring_view word);

/// Closed on every path.
class Handle {
 public:
  explicit Handle(HANDLE handle) : handle_(handle == INVALID_HANDLE_VALUE ? nullptr : handle) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() {
    if (isOpen()) {
      ::CloseHandle(handle_);
    }
  }

  bool isOpen() const { return handle_ != nullptr; }
  HANDLE get() const { return handle_; }
  HANDLE release() { return std::exchange(handle_, nullptr); }

 private:
  HANDLE handle_;
};

/// A file or a folder that exists, which others may go on using. With no `access`, it can only be looked at.
Handle openExisting(const Path& path, DWORD access, DWORD flags = FILE_FLAG_BACKUP_SEMANTICS);

/// Null stands for the program itself.
Path pathOfModule(HMODULE module);

/// Empty if it is not set.
std::wstring valueInEnvironment(const wchar_t* name);

}  // namespace wavematch
