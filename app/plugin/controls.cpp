#include "app/plugin/controls.h"

namespace wavematch::plugin {
namespace {

// As in wavematch.ttl.
constexpr Decibels kLowestLevel = -60;
constexpr Decibels kHighestLevel = 24;
constexpr Seconds kLongestAttack = 5;
constexpr Decibels kLargestBrightening = 18;
constexpr Cents kDeepestVibrato = 100;
constexpr Cents kFarthestTuning = 200;
constexpr double kFullVariety = 100;  // Per cent.
constexpr double kNoVariety = -1;     // Since 0 is the instrument's own.

/// The choices are counted from 1, and 0 makes none.
template <typename Choice>
std::optional<Choice> choiceOf(const ControlValues& controls, Control control, Choice first, Choice second) {
  const auto number = std::lround(controls.valueOf(control, 0, 2));
  if (number == 0) {
    return std::nullopt;
  }
  return number == 1 ? first : second;
}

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
  const double variety = valueOf(Control::Variety, kNoVariety, kFullVariety);
  const auto channel = std::lround(valueOf(Control::Channel, 0, kMidiChannels));
  return {.gain = valueOf(Control::Gain, kLowestLevel, kHighestLevel),
          .attack = valueOf(Control::Attack, 0, kLongestAttack),
          .release = amountOf(Control::Release, kShortestRelease, kLongestRelease),
          .brightness = valueOf(Control::Brightness, -kLargestBrightening, kLargestBrightening),
          .vibrato = valueOf(Control::Vibrato, 0, kDeepestVibrato),
          .noise = valueOf(Control::Noise, kLowestLevel, kHighestLevel),
          .tuning = valueOf(Control::Tuning, -kFarthestTuning, kFarthestTuning),
          .bendRange = amountOf(Control::BendRange, 0, kWidestBendRange),
          .legato = choiceOf(*this, Control::Legato, false, true),
          .glide = amountOf(Control::Glide, kQuickestSlur, kSlowestSlur),
          .ending = choiceOf(*this, Control::Ending, Ending::Fade, Ending::Recorded),
          .variety = variety != 0 ? std::optional(std::max(variety, 0.0) / kFullVariety) : std::nullopt,
          .morph = valueOf(Control::Morph, 0, 1),
          .mpe = isOn(Control::Mpe),
          .channels = channel > 0 ? ChannelSet().set(channel - 1) : kAllChannels};
}

}  // namespace wavematch::plugin
