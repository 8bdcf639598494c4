#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>

#include "core/dsp/sound.h"

namespace wavematch {

/// What the names of a sample and of its folders say of it, beside those of the other samples.
struct NameClues {
  std::optional<int> mark{};   ///< A dynamic such as "mf" or "soft". The louder, the higher.
  std::optional<int> layer{};  ///< The number of "v2" or "vl2".
  std::optional<int> take{};   ///< The number of "rr2".
  bool plainMark = false;      ///< A lone "f" or "p" may also mean something else.
  bool release = false;        ///< It is the sound of letting go.
  /// Its note, or the number that stands for that. All of a library's may be out by the same interval.
  std::optional<int> key{};
  bool namesNote = false;
  std::string microphone{};
  std::optional<Side> side{};
  /// The same for all the microphones and sides of one note.
  std::string performance{};
  /// Each has words with blanks between them, and none that all the samples have.
  std::string articulation{};  ///< Those that are known to name an unusual one.
  std::string folderWords{};   ///< All that its folders have besides the clues above.
  std::string words{};         ///< Those, and its own.
};

/// In any case. Where a name says a thing twice, the later counts.
std::vector<NameClues> cluesInNames(std::span<const std::filesystem::path> paths);

/// In the order in which they first come.
std::vector<std::string> microphonesOf(std::span<const NameClues> clues);

/// The name that is `wanted` in any case, or else the one that holds it and begins any others that do.
std::optional<Index> choiceAmong(std::span<const std::string> names, std::string_view wanted);

}  // namespace wavematch
