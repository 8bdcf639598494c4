#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/model/curve.h"

namespace wavematch {

/// A project's text with a number in the place of each list of points. Those lists are nine tenths of a
/// project, and are read here several times as fast as the JSON library reads them.
struct CutProject {
  std::string frame{};
  std::vector<std::vector<Point>> pointLists{};
};

/// Nothing unless the text is within the limits of JSON files, and each "points" is a list of pairs of
/// numbers.
std::optional<CutProject> cutOutPoints(std::string_view text);

}  // namespace wavematch
