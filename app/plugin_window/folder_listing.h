#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>

#include "core/io/files.h"
#include "core/system/folder_reader.h"

namespace wavematch::plugin::gui {

enum class EntryKind : std::uint8_t { Folder, Recording, Project, Instrument, Sfz };

/// By its extension. Nothing for a file that is no sound.
std::optional<EntryKind> kindOfFile(const Path& file);

/// Numbers count by their values, and case does not count: "a2" comes before "A10". Unlike `comesBefore`, it
/// sees the letters of every script, and allocates nothing.
bool comesNaturallyBefore(std::string_view a, std::string_view b);

/// What can be chosen in a folder. It is read a little at a time, so that a huge one does not hold up the
/// host.
class FolderListing {
 public:
  struct Entry {
    std::string name;
    EntryKind kind;
  };

  explicit FolderListing(Path folder);

  void readFor(std::chrono::steady_clock::duration time);

  const Path& folder() const { return folder_; }
  /// Folders first, and no hidden files.
  const std::vector<Entry>& entries() const { return entries_; }
  bool isComplete() const { return !next_; }
  int countOf(EntryKind kind) const { return counts_.at(static_cast<std::size_t>(kind)); }
  std::error_code error() const { return reader_.error(); }

 private:
  void add(const FolderReader::Entry& entry);

  Path folder_;
  FolderReader reader_;
  std::optional<FolderReader::Entry> next_;
  std::vector<Entry> entries_;
  std::array<int, 5> counts_{};
};

}  // namespace wavematch::plugin::gui
