#pragma once

#include <array>
#include <string_view>

/// The words that both the reader and the writer of project files need.
namespace wavematch {

/// In the order of `CurveShape`.
inline constexpr std::array<std::string_view, 3> kShapeNames{"linear", "smooth", "exponential"};

/// In the order of `NoiseFollows`.
inline constexpr std::array<std::string_view, 3> kNoiseFollowsNames{"nothing", "key", "pitch"};

/// Of a gain or a turn that ties a curve of the right channel to the left one.
inline constexpr double kLargestTie = 1e6;

}  // namespace wavematch
