#include "core/system/folder_reader.h"

#include "core/system/disk.h"
#include "core/system/windows/win32.h"

namespace wavematch {

struct FolderReader::Search {
  Path folder;
  WIN32_FIND_DATAW found{};
  std::unique_ptr<void, decltype(&::FindClose)> handle{nullptr, ::FindClose};  ///< Null at the end.
};

FolderReader::FolderReader(const Path& folder) : search_(std::make_unique<Search>(Search{folder})) {
  if (HANDLE first = ::FindFirstFileW(openablePath(folder / "*").c_str(), &search_->found);
      first != INVALID_HANDLE_VALUE) {
    search_->handle.reset(first);
  } else {
    // An empty drive has not even a "." to find.
    error_ = errorUnless(::GetLastError() == ERROR_FILE_NOT_FOUND);
  }
}

FolderReader::FolderReader(FolderReader&&) noexcept = default;
FolderReader& FolderReader::operator=(FolderReader&&) noexcept = default;
FolderReader::~FolderReader() = default;

std::optional<FolderReader::Entry> FolderReader::next() {
  while (search_->handle) {
    const std::wstring name = std::data(search_->found.cFileName);
    const bool holdsFiles = (search_->found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
    if (::FindNextFileW(search_->handle.get(), &search_->found) == 0) {
      error_ = errorUnless(::GetLastError() == ERROR_NO_MORE_FILES);
      search_->handle.reset();
    }
    // A name with half a surrogate pair has no UTF-8.
    if (name != L"." && name != L".." && utf16Of(utf8OfWide(name)) == name) {
      return Entry{search_->folder / name, holdsFiles};
    }
  }
  return std::nullopt;
}

}  // namespace wavematch
