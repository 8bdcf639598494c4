#include "core/system/folder_reader.h"

namespace wavematch {

struct FolderReader::Search {
  std::filesystem::directory_iterator entry;
};

FolderReader::FolderReader(const Path& folder)
    : search_(std::make_unique<Search>(Search{{folder, error_}})) {}

FolderReader::FolderReader(FolderReader&&) noexcept = default;
FolderReader& FolderReader::operator=(FolderReader&&) noexcept = default;
FolderReader::~FolderReader() = default;

std::optional<FolderReader::Entry> FolderReader::next() {
  if (error_ || search_->entry == std::filesystem::directory_iterator()) {
    return std::nullopt;
  }
  std::error_code brokenLink;
  Entry found{search_->entry->path(), search_->entry->is_directory(brokenLink)};
  search_->entry.increment(error_);
  return found;
}

}  // namespace wavematch
