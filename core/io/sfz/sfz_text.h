#pragma once

#include <functional>
#include <optional>

#include "core/io/files.h"

namespace wavematch {

/// The text of a file that `#include` names. It throws FileError if it cannot give it.
using SfzInclude = std::function<std::string(const Path&)>;

/// A header such as `<region>`, which has no value, or an opcode.
struct SfzWord {
  std::string name;  ///< In lower case.
  std::optional<std::string> value{};
  std::string place{};  ///< "line 12".
};

struct SfzText {
  std::vector<SfzWord> words{};
  std::vector<std::string> skipped{};  ///< What could not be read. Each names its line.
};

/// Without comments, and with what `#define` and `#include` stand for. Throws std::invalid_argument if it is
/// endless.
SfzText scanSfz(std::string_view text, const SfzInclude& include);

/// SFZ files are mostly written on Windows.
Path pathOfSfzText(std::string text);

}  // namespace wavematch
