#include "core/system/disk.h"

#include <algorithm>
#include <chrono>

#include "core/system/sndfile_opening.h"
#include "core/system/windows/win32.h"

namespace wavematch {
namespace {

std::uint64_t numberOfHalves(DWORD high, DWORD low) {
  return std::uint64_t{high} << 32U | low;
}

FileTime timeOf(FILETIME time) {
  using Ticks = std::chrono::duration<std::int64_t, std::ratio<1, 10'000'000>>;
  constexpr std::chrono::seconds kFrom1601To1970(11'644'473'600);
  constexpr Ticks kLatest = std::chrono::years(290);  // More would overflow, in nanoseconds.
  const Ticks since1970 = Ticks(numberOfHalves(time.dwHighDateTime, time.dwLowDateTime)) - kFrom1601To1970;
  return FileTime::clock::from_sys(
      std::chrono::sys_time<std::chrono::nanoseconds>(std::clamp(since1970, Ticks(), kLatest)));
}

/// To open a pipe, even for a look, would use it up.
bool namesDevice(const Path& path) {
  const std::wstring whole = absolutePath(path).native();
  return whole.starts_with(LR"(\\.\)") && whole.find(L':') == std::wstring::npos;
}

}  // namespace

FileStatus statusOf(const Path& path) {
  // Windows 10 takes even "aux.wav" for a device.
  if (namesDevice(path) && path.has_extension() && !path.native().starts_with(LR"(\\.\)")) {
    return {.error = errorOfWindows(ERROR_BAD_DEVICE)};
  }
  if (namesDevice(path)) {
    return {.kind = FileKind::Device, .identity = {0, hash_value(path)}};
  }
  const Handle file = openExisting(path, 0);
  if (!file.isOpen()) {
    // A wildcard that is still there has matched nothing.
    const std::error_code error = errorUnless(false);
    const bool unmatched = path.filename().native().find_first_of(L"*?") != std::wstring::npos;
    return {.error = unmatched ? errorOfWindows(ERROR_FILE_NOT_FOUND) : error};
  }
  BY_HANDLE_FILE_INFORMATION about{};
  if (::GetFileType(file.get()) != FILE_TYPE_DISK || ::GetFileInformationByHandle(file.get(), &about) == 0) {
    return {.kind = FileKind::Device, .identity = {0, hash_value(path)}};
  }
  const std::uint64_t number = numberOfHalves(about.nFileIndexHigh, about.nFileIndexLow);
  // Some network drives number no files.
  const bool numbered = number != 0 && number != UINT64_MAX;
  return {(about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? FileKind::Folder : FileKind::File,
          numberOfHalves(about.nFileSizeHigh, about.nFileSizeLow),
          timeOf(about.ftLastWriteTime),
          {about.dwVolumeSerialNumber,
           numbered ? number : std::hash<std::string>()(nameAsSystemSeesIt(realPath(path)))}};
}

bool isNameTaken(const Path& path) {
  return ::GetFileAttributesW(openablePath(path).c_str()) != INVALID_FILE_ATTRIBUTES;
}

Path withTrueName(const Path& path) {
  WIN32_FIND_DATAW found{};
  if (HANDLE search = ::FindFirstFileW(openablePath(path).c_str(), &found); search != INVALID_HANDLE_VALUE) {
    ::FindClose(search);
  }
  const Path name = std::data(found.cFileName);
  return nameAsSystemSeesIt(name) == nameAsSystemSeesIt(path.filename()) ? Path(path).replace_filename(name)
                                                                         : path;
}

std::error_code obstacleToReading(const Path& path) {
  return errorUnless(namesDevice(path) || openExisting(path, GENERIC_READ).isOpen());
}

SNDFILE* openWithSndfile(const Path& path, int mode, SF_INFO& info) {
  return sf_wchar_open(openablePath(path).c_str(), mode, &info);
}

}  // namespace wavematch
