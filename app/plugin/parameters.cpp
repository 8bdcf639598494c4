#include "app/plugin/parameters.h"

#include <fmt/format.h>

#include <charconv>

#include "core/dsp/text.h"

namespace wavematch::plugin {
namespace {

constexpr std::string_view kAsInFile = "As in the file";
constexpr Seconds kShortestShownTime = 0.001;

// The ranges are also those of wavematch.ttl.
// clang-format off
constexpr std::array<Parameter, 16> kParameters{{
    {Control::Gain, "gain", "Gain", "The level of the whole sound", -60, 24, Scale::Linear, "dB", 1, 1},
    {Control::Attack, "attack", "Attack", "Fades each new key in", 0, 5, Scale::Cubic, "s", 1, 3},
    {Control::Release, "release", "Release", "How long a key fades once it is let go",
     0, kLongestRelease, Scale::Cubic, "s", 1, 3, {kAsInFile}},
    {Control::Brightness, "brightness", "Brightness", "Turns the upper harmonics up or down",
     -18, 18, Scale::Linear, "dB", 1, 1},
    {Control::Vibrato, "vibrato", "Vibrato", "Adds a vibrato to any that the note has", 0, 100, Scale::Linear, "cents"},
    {Control::Noise, "noise", "Noise level", "The level of the noise layer", -60, 24, Scale::Linear, "dB", 1, 1},
    {Control::Tuning, "tuning", "Tuning", "Shifts all keys from A4 at 440 Hz", -200, 200, Scale::Linear, "cents", 1, 1},
    {Control::BendRange, "bend_range", "Bend range", "How far the pitch bend reaches each way",
     0, kWidestBendRange, Scale::Steps, "semitones", 1, 0, {kAsInFile}},
    {Control::Morph, "morph", "Morph", "Moves the keys from the first sound to the second", 0, 1, Scale::Linear, "%", 100},
    {Control::Mpe, "mpe", "MPE", "For an MPE keyboard that sends no configuration", 0, 1, Scale::Steps, "", 1, 0, {"Off", "On"}},
    {Control::Channel, "channel", "Channel", "The MIDI channel whose keys are played",
     0, kMidiChannels, Scale::Steps, "", 1, 0, {"All"}},
    {Control::Legato, "legato", "Legato", "Slurs keys that overlap into one voice",
     0, 2, Scale::Steps, "", 1, 0, {kAsInFile, "Off", "On"}},
    {Control::Glide, "glide", "Glide", "The time that a slur takes", 0, kSlowestSlur, Scale::Cubic, "s", 1, 3, {kAsInFile}},
    {Control::Ending, "ending", "Ending", "What a key does when it is let go",
     0, 2, Scale::Steps, "", 1, 0, {kAsInFile, "Fade", "Recorded"}},
    {Control::Variety, "variety", "Variety", "How much the repeats of a key differ",
     -1, 100, Scale::Steps, "%", 1, 0, {"None", kAsInFile}},
    {Control::Silence, "silence", "Silence", "Ends every note, and lifts all keys and pedals",
     0, 1, Scale::Steps, "", 1, 0, {"Off", "On"}},
}};
// clang-format on

std::string_view withoutSpaces(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(' ')));
  return text.substr(0, text.find_last_not_of(' ') + 1);
}

}  // namespace

double Parameter::limited(double value) const {
  const double within = std::isnan(value) ? 0 : std::clamp(value, low, high);
  return scale == Scale::Steps ? std::round(within) : within;
}

double Parameter::shareOf(double value) const {
  const double share = (limited(value) - low) / (high - low);
  return scale == Scale::Cubic ? std::cbrt(share) : share;
}

double Parameter::valueAt(double share) const {
  // A host may keep a share in single precision, and the default must still change nothing.
  constexpr double kRounding = 1e-7;
  if (std::abs(share - shareOf(0)) < kRounding) {
    return 0;
  }
  return limited(low + (high - low) * (scale == Scale::Cubic ? share * share * share : share));
}

bool Parameter::isList() const {
  return scale == Scale::Steps && unit.empty();
}

std::string Parameter::textOf(double value) const {
  value = limited(value);
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!names.at(i).empty() && value == low + static_cast<double>(i)) {
      return std::string(names.at(i));
    }
  }
  // A time above 0 is never shown as 0, which would mean something else.
  value = scale == Scale::Cubic && value > 0 ? std::max(value, kShortestShownTime) : value;
  const double steps = std::pow(10, decimals);
  const double rounded = std::round(value * shownTimes * steps) / steps;
  return fmt::format("{:.{}f}{}{}", rounded == 0 ? 0 : rounded, decimals, unit.empty() ? "" : " ", unit);
}

std::optional<double> Parameter::valueOfText(std::string_view text) const {
  std::string words = lowerCaseOf(withoutSpaces(text));
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!words.empty() && words == lowerCaseOf(names.at(i))) {
      return low + static_cast<double>(i);
    }
  }
  std::ranges::replace(words, ',', '.');
  // As the window writes them.
  for (const auto& [sign, plain] : {std::pair("−", "-"), std::pair("±", ""), std::pair("+", "")}) {
    if (words.starts_with(sign)) {
      words.replace(0, std::string_view(sign).size(), plain);
    }
  }
  const std::string_view digits = words;
  double number = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number);
  if (error != std::errc() || std::isnan(number)) {
    return std::nullopt;
  }
  const bool inMilliseconds = unit == "s" && withoutSpaces({end, digits.end()}) == "ms";
  return limited(number / (inMilliseconds ? 1000 : shownTimes));
}

std::span<const Parameter> allParameters() {
  return kParameters;
}

const Parameter* findParameter(std::uint32_t number) {
  const auto* found =
      std::ranges::find(kParameters, number, [](const Parameter& one) { return one.number(); });
  return found == kParameters.end() ? nullptr : found;
}

const Parameter& parameterOf(Control control) {
  const Parameter* parameter = findParameter(static_cast<std::uint32_t>(control));
  if (parameter == nullptr) {
    throw std::logic_error("that control is no parameter");
  }
  return *parameter;
}

}  // namespace wavematch::plugin
