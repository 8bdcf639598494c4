#include "app/lv2/controls.h"

namespace wavematch::lv2 {
namespace {

// As in wavematch.ttl.
constexpr Decibels kLowestLevel = -60;
constexpr Decibels kHighestLevel = 24;
constexpr Seconds kLongestAttack = 5;
constexpr Decibels kLargestBrightening = 18;
constexpr Cents kDeepestVibrato = 100;
constexpr Cents kFarthestTuning = 200;

}  // namespace

double ControlValues::valueOf(Control control, double low, double high) const {
  const float value = values.at(static_cast<std::size_t>(control));
  return std::isnan(value) ? 0 : std::clamp<double>(value, low, high);
}

PlayControls ControlValues::playControls() const {
  const auto amountOf = [this](Control control, double least, double most) {
    const double value = valueOf(control, 0, most);
    return value > 0 ? std::optional(std::max(value, least)) : std::nullopt;
  };
  return {.gain = valueOf(Control::Gain, kLowestLevel, kHighestLevel),
          .attack = valueOf(Control::Attack, 0, kLongestAttack),
          .release = amountOf(Control::Release, kShortestRelease, kLongestRelease),
          .brightness = valueOf(Control::Brightness, -kLargestBrightening, kLargestBrightening),
          .vibrato = valueOf(Control::Vibrato, 0, kDeepestVibrato),
          .noise = valueOf(Control::Noise, kLowestLevel, kHighestLevel),
          .tuning = valueOf(Control::Tuning, -kFarthestTuning, kFarthestTuning),
          .bendRange = amountOf(Control::BendRange, 0, kWidestBendRange)};
}

}  // namespace wavematch::lv2
