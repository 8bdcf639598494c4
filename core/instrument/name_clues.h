#pragma once

#include <optional>
#include <string_view>

namespace wavematch {

/// What a sample's name says of how it was played.
struct NameClues {
  std::optional<int> mark{};   ///< A dynamic such as "mf" or "soft". The louder, the higher.
  std::optional<int> layer{};  ///< The number of "v2" or "vl2".
  std::optional<int> take{};   ///< The number of "rr2".
  bool plainMark = false;      ///< A lone "f" or "p" may also mean something else.
  bool release = false;        ///< It is the sound of letting go.
};

/// In any case. Where the name says a thing twice, the later counts.
NameClues cluesInName(std::string_view name);

/// The order in which a person would list them: "rr2" comes before "rr10".
bool comesBefore(std::string_view name, std::string_view other);

}  // namespace wavematch
