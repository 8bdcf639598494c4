#include "app/plugin/controls.h"

#include "app/plugin/parameters.h"

namespace wavematch::plugin {
namespace {

constexpr double kFullVariety = 100;  // Per cent.

/// The choices are counted from 1, and 0 makes none.
template <typename Choice>
std::optional<Choice> choiceOf(const ControlValues& controls, Control control, Choice first, Choice second) {
  const auto number = std::lround(controls.valueOf(control));
  if (number == 0) {
    return std::nullopt;
  }
  return number == 1 ? first : second;
}

}  // namespace

double ControlValues::valueOf(Control control) const {
  const float value = values.at(static_cast<std::size_t>(control));
  const Parameter& parameter = parameterOf(control);
  return std::isnan(value) ? 0 : std::clamp<double>(value, parameter.low, parameter.high);
}

PlayControls ControlValues::playControls() const {
  const auto amountOf = [this](Control control, double least) {
    const double value = valueOf(control);
    return value > 0 ? std::optional(std::max(value, least)) : std::nullopt;
  };
  const double variety = valueOf(Control::Variety);
  const auto channel = std::lround(valueOf(Control::Channel));
  return {.gain = valueOf(Control::Gain),
          .attack = valueOf(Control::Attack),
          .release = amountOf(Control::Release, kShortestRelease),
          .brightness = valueOf(Control::Brightness),
          .vibrato = valueOf(Control::Vibrato),
          .noise = valueOf(Control::Noise),
          .tuning = valueOf(Control::Tuning),
          .bendRange = amountOf(Control::BendRange, 0),
          .legato = choiceOf(*this, Control::Legato, false, true),
          .glide = amountOf(Control::Glide, kQuickestSlur),
          .ending = choiceOf(*this, Control::Ending, Ending::Fade, Ending::Recorded),
          .variety = variety != 0 ? std::optional(std::max(variety, 0.0) / kFullVariety) : std::nullopt,
          .morph = valueOf(Control::Morph),
          .mpe = isOn(Control::Mpe),
          .channels = channel > 0 ? ChannelSet().set(channel - 1) : kAllChannels};
}

}  // namespace wavematch::plugin
