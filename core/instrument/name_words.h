#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// The words that makers of libraries put in the names of their samples.
namespace wavematch {

enum class WordRole : std::uint8_t {
  Other,
  Filler,  ///< It tells nothing: "samples".
  Key,
  Mark,      ///< A dynamic: "mf", "soft".
  WeakMark,  ///< One only beside another on the same key: "low", "m".
  Layer,     ///< A numbered dynamic: "v2".
  Take,
  Release,
  Microphone,
  Side,
  UsualArticulation,  ///< "sustain"
  Articulation,       ///< "pizzicato"
};

/// Letters in lower case, and the number that follows them. Either may be missing.
struct NameWord {
  std::string letters{};  ///< An articulation's are spelt out.
  std::optional<int> number{};
  WordRole role = WordRole::Other;
  int value = 0;  ///< The key, or the rank of a dynamic, a take or a side.

  auto operator<=>(const NameWord&) const = default;
};

/// Each with the role that it would have by itself.
std::vector<NameWord> wordsInName(std::string_view name);

/// The order in which a person would list them: "rr2" comes before "rr10".
bool comesBefore(std::string_view name, std::string_view other);

}  // namespace wavematch
