#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "app/plugin/controls.h"

namespace wavematch::plugin {

enum class Scale : std::uint8_t {
  Linear,
  Cubic,  ///< For a time, whose short values need the most room.
  Steps,  ///< Whole numbers.
};

/// A control as CLAP, VST3 and the window show it. Its number in a song is that of its `Control`, and its
/// default is 0. Songs depend on its symbol, its range and its scale.
struct Parameter {
  Control control = Control::Gain;
  std::string_view symbol{};
  std::string_view name{};
  std::string_view help{};
  double low = 0;
  double high = 1;
  Scale scale = Scale::Linear;
  std::string_view unit{};
  double shownTimes = 1;  ///< What a value of 1 is in that unit.
  int decimals = 0;
  /// The names of the lowest whole values, from `low` up.
  std::array<std::string_view, 3> names{};

  std::uint32_t number() const { return static_cast<std::uint32_t>(control); }

  /// Into the range, and onto a step. What is not a number gives 0.
  double limited(double value) const;
  /// From 0 to 1 along its scale, and back.
  double shareOf(double value) const;
  double valueAt(double share) const;
  /// Whether it is a choice between names, and not an amount.
  bool isList() const;

  /// With its unit. Neither depends on the host's locale, but a decimal comma is read too.
  std::string textOf(double value) const;
  std::optional<double> valueOfText(std::string_view text) const;
};

/// All controls but Reload and Freewheel, which these formats do in other ways.
std::span<const Parameter> allParameters();
/// Null if there is none of that number.
const Parameter* findParameter(std::uint32_t number);
const Parameter& parameterOf(Control control);

}  // namespace wavematch::plugin
