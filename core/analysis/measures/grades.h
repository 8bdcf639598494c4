#pragma once

#include <cstdint>

namespace wavematch {

enum class Grade : std::uint8_t { Poor, Fair, Close };

/// The values from which a measure counts as fair, and as close. They are a rough guide, set by what
/// automatic matching reaches on clean notes, and not by listening tests.
struct GradeLimits {
  double fair = 0;
  double close = 0;

  constexpr bool higherIsBetter() const { return close > fair; }
  constexpr Grade gradeOf(double value) const {
    const auto reaches = [&](double limit) { return higherIsBetter() ? value >= limit : value <= limit; };
    if (reaches(close)) {
      return Grade::Close;
    }
    return reaches(fair) ? Grade::Fair : Grade::Poor;
  }
};

inline constexpr GradeLimits kMatchLimits{.fair = 6, .close = 15};          // Decibels.
inline constexpr GradeLimits kToneErrorLimits{.fair = 5, .close = 2};       // Decibels.
inline constexpr GradeLimits kLevelErrorLimits{.fair = 1.5, .close = 0.5};  // Decibels.
inline constexpr GradeLimits kPitchErrorLimits{.fair = 5, .close = 2};      // Cents.

}  // namespace wavematch
