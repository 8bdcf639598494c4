#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace wavematch {

/// How a file must be shown to libsndfile so that it finds all the audio there is.
struct HeaderRepair {
  std::uint64_t skipped = 0;  ///< The bytes of an ID3 tag or a wrapper in front.
  /// Four bytes to read instead, by their place after the tag.
  std::vector<std::pair<std::uint64_t, std::string>> patches{};
  bool unfinished = false;  ///< A WAV whose sizes were never filled in.

  bool needed() const { return skipped > 0 || !patches.empty(); }
};

/// Returns up to `count` bytes from a place; fewer at the end.
using ReadBytes = std::function<std::string(std::uint64_t place, std::size_t count)>;

HeaderRepair repairFor(const ReadBytes& read, std::uint64_t fileSize);

/// If it does not, libsndfile guesses from the first frame, and stops there.
bool mp3StatesItsLength(const ReadBytes& read);

}  // namespace wavematch
