#pragma once

#include "core/io/sfz/sfz_reader.h"

namespace wavematch {

/// A header such as `<region>`, which has no value, or an opcode.
struct SfzWord {
  std::string name;
  std::optional<std::string> value{};
  std::string place{};  ///< For errors: "line 12".
};

/// Without comments, and with what `#define` and `#include` stand for. Throws std::invalid_argument.
std::vector<SfzWord> wordsOfSfz(std::string_view text, const SfzInclude& include);

/// SFZ files are mostly written on Windows.
Path pathOfSfzText(std::string text);

}  // namespace wavematch
