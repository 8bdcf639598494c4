#pragma once

#include <memory>
#include <optional>
#include <system_error>

#include "core/system/paths.h"

namespace wavematch {

/// Goes through a folder one entry at a time, in no order.
class FolderReader {
 public:
  struct Entry {
    Path path;
    bool isFolder = false;  ///< Or a link to one.
  };

  explicit FolderReader(const Path& folder);
  FolderReader(FolderReader&& other) noexcept;
  FolderReader& operator=(FolderReader&& other) noexcept;
  ~FolderReader();

  /// Nothing at the end, or after an error.
  std::optional<Entry> next();
  std::error_code error() const { return error_; }

 private:
  struct Search;

  std::error_code error_;
  std::unique_ptr<Search> search_;
};

}  // namespace wavematch
