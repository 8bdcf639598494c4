#include "app/plugin_window/folder_listing.h"

#include <algorithm>

#include "core/dsp/text.h"
#include "core/io/audio/audio_reader.h"
#include "core/io/project/instrument_file.h"
#include "core/io/project/project.h"

namespace wavematch::plugin::gui {
namespace {

bool isDigit(char letter) {
  return letter >= '0' && letter <= '9';
}

/// Removes the digits at the start, and returns them without leading zeros.
std::string_view takeNumber(std::string_view& text) {
  const std::string_view digits(text.begin(), std::ranges::find_if_not(text, isDigit));
  text.remove_prefix(digits.size());
  return digits.substr(std::min(digits.find_first_not_of('0'), digits.size()));
}

int takeLetter(std::string_view& text) {
  const auto letter = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

std::strong_ordering naturalOrder(std::string_view a, std::string_view b) {
  std::strong_ordering order = std::strong_ordering::equal;
  while (std::is_eq(order) && !a.empty() && !b.empty()) {
    if (isDigit(a.front()) && isDigit(b.front())) {
      const std::string_view first = takeNumber(a);
      const std::string_view second = takeNumber(b);
      order = first.size() == second.size() ? first <=> second : first.size() <=> second.size();
    } else {
      order = takeLetter(a) <=> takeLetter(b);
    }
  }
  return std::is_eq(order) ? a.size() <=> b.size() : order;
}

bool isListedBefore(const FolderListing::Entry& a, const FolderListing::Entry& b) {
  const bool isFolder = a.kind == EntryKind::Folder;
  return isFolder != (b.kind == EntryKind::Folder) ? isFolder : comesNaturallyBefore(a.name, b.name);
}

}  // namespace

std::optional<EntryKind> kindOfFile(const Path& file) {
  const std::string extension = lowerCaseOf(file.extension().string());
  if (extension == kProjectExtension) {
    return EntryKind::Project;
  }
  if (extension == kInstrumentExtension) {
    return EntryKind::Instrument;
  }
  if (extension == ".sfz") {
    return EntryKind::Sfz;
  }
  if (!extension.empty() &&
      std::ranges::count(audioExtensions(), std::string_view(extension).substr(1)) > 0) {
    return EntryKind::Recording;
  }
  return std::nullopt;
}

bool comesNaturallyBefore(std::string_view a, std::string_view b) {
  const std::strong_ordering order = naturalOrder(a, b);
  return std::is_eq(order) ? a < b : std::is_lt(order);
}

FolderListing::FolderListing(Path folder)
    : folder_(std::move(folder)), reader_(folder_), next_(reader_.next()) {}

void FolderListing::add(const FolderReader::Entry& entry) {
  std::string name = entry.path.filename().string();
  if (name.starts_with('.')) {
    return;
  }

  const std::optional<EntryKind> kind = entry.isFolder ? EntryKind::Folder : kindOfFile(entry.path);
  if (kind) {
    entries_.push_back({std::move(name), *kind});
    ++counts_.at(static_cast<std::size_t>(*kind));
  }
}

void FolderListing::readFor(std::chrono::steady_clock::duration time) {
  const auto deadline = std::chrono::steady_clock::now() + time;
  const auto sorted = std::ssize(entries_);
  while (next_) {
    add(*next_);
    next_ = reader_.next();
    if (std::chrono::steady_clock::now() >= deadline) {
      break;
    }
  }
  std::sort(entries_.begin() + sorted, entries_.end(), isListedBefore);
  std::ranges::inplace_merge(entries_, entries_.begin() + sorted, isListedBefore);
}

}  // namespace wavematch::plugin::gui
