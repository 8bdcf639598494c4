#include "core/io/sfz/sfz_region.h"

#include <fmt/format.h>

#include <sstream>

#include "core/model/instrument.h"

namespace wavematch {
namespace {

constexpr int kSfzMiddleC = 60;
constexpr double kPercent = 100;
constexpr Seconds kLongestSfzStage = 100;

int keyShiftOf(const SfzOpcodes& region) {
  constexpr int kMostOctaves = 10;
  return region.whole("note_offset", -kHighestKey, kHighestKey, 0) +
         12 * region.whole("octave_offset", -kMostOctaves, kMostOctaves, 0);
}

/// Of the fades `xfin_lo…` to `xfout_hi…` with this ending, at `value`.
double shareInFadesOf(const SfzOpcodes& region, const std::string& ending, double value) {
  const auto edge = [&](const std::string& name, double otherwise) {
    return region.number(name + ending).value_or(otherwise);
  };
  const auto along = [value](double low, double high) {
    return std::clamp((value - low) / std::max(high - low, 1e-9), 0.0, 1.0);
  };
  const double full = edge("xfin_hi", 0);
  return (value >= full ? 1 : along(edge("xfin_lo", 0), full)) *
         (1 - along(edge("xfout_lo", kHighestKey), edge("xfout_hi", kHighestKey)));
}

std::set<int> controllersAfter(const SfzOpcodes& region, std::initializer_list<std::string_view> prefixes) {
  std::set<int> all;
  for (const std::string_view prefix : prefixes) {
    for (const auto& [controller, value] : region.numbered(prefix)) {
      all.insert(controller);
    }
  }
  return all;
}

std::pair<double, double> gateOf(const SfzOpcodes& region, int controller) {
  const auto edge = [&](std::string_view side, double otherwise) {
    const std::optional<double> fine = region.number(fmt::format("{}hdcc{}", side, controller));
    return fine ? *fine * kHighestKey
                : region.number(fmt::format("{}cc{}", side, controller)).value_or(otherwise);
  };
  return {edge("lo", 0), edge("hi", kHighestKey)};
}

Frames framesOfOpcode(double value) {
  return std::llround(std::max(0.0, value));
}

}  // namespace

Path sampleOf(const SfzOpcodes& region) {
  const std::string name = region.text("sample");
  return name.empty() || name.starts_with('*') ? Path() : pathOfSfzText(region.text("default_path") + name);
}

IntegerRange keysOf(const SfzOpcodes& region) {
  IntegerRange keys{region.whole("lokey", 0, kHighestKey, 0),
                    region.whole("hikey", -1, kHighestKey, kHighestKey)};
  const auto middleOf = [&](const std::string& fade, int otherwise) {
    return (region.whole(fade + "_lokey", 0, kHighestKey, otherwise) +
            region.whole(fade + "_hikey", 0, kHighestKey, otherwise)) /
           2;
  };
  const int fadedIn = middleOf("xfin", 0);
  keys = {std::max(keys.low, fadedIn == 0 ? 0 : fadedIn + 1),
          std::min(keys.high, middleOf("xfout", kHighestKey))};
  return keys.high < 0 ? keys : IntegerRange{keys.low + keyShiftOf(region), keys.high + keyShiftOf(region)};
}

IntegerRange velocitiesOf(const SfzOpcodes& region, const SfzControllers& controllers) {
  const auto [low, high] = controllers.dynamics ? gateOf(region, *controllers.dynamics)
                                                : std::pair<double, double>(0, kHighestVelocity);
  const auto step = [](double value) {
    return static_cast<int>(std::clamp<double>(value, 0, kHighestVelocity));
  };
  return {std::max(step(low), region.whole("lovel", 1, kHighestVelocity, 1)),
          std::min(step(high), region.whole("hivel", 0, kHighestVelocity, kHighestVelocity))};
}

std::optional<VelocityRange> labelledVelocitiesOf(const SfzOpcodes& region) {
  std::istringstream label(region.text("region_label"));
  char letter = 0;
  char dash = 0;
  VelocityRange range;
  const bool read =
      label >> letter >> range.low >> dash >> range.high && label.eof() && letter == 'v' && dash == '-';
  return read && range.low >= 1 && range.low <= range.high && range.high <= kHighestVelocity
             ? std::optional(range)
             : std::nullopt;
}

std::optional<IntegerRange> keySwitchesOf(const SfzOpcodes& region) {
  const int low = region.whole("sw_lolast", -1, kHighestKey, -1);
  const int high = region.whole("sw_hilast", -1, kHighestKey, -1);
  if (low < 0 && high < 0) {
    return std::nullopt;
  }
  return IntegerRange{low < 0 ? high : low, std::max(low, high)};
}

bool isReleaseSample(const SfzOpcodes& region) {
  return region.word("trigger").starts_with("release");
}

std::string awaitedBy(const SfzOpcodes& region) {
  constexpr double kUsualTempo = 120;
  if (region.word("trigger") == "legato" || region.number("sw_previous") || region.number("sw_down")) {
    return "another key";
  }
  if (!controllersAfter(region, {"on_locc", "on_hicc", "start_locc", "on_lohdcc"}).empty()) {
    return "the move of a pedal or a controller";
  }
  for (const auto& [name, usual, what] : {std::tuple("bend", 0.0, "a pitch bend"),
                                          {"chanaft", 0, "pressure"},
                                          {"polyaft", 0, "pressure"},
                                          {"prog", 0, "another program"},
                                          {"chan", 1, "another MIDI channel"},
                                          {"bpm", kUsualTempo, "another tempo"}}) {
    if (region.number(fmt::format("lo{}", name)).value_or(usual) > usual ||
        region.number(fmt::format("hi{}", name)).value_or(usual) < usual) {
      return what;
    }
  }
  return "";
}

std::string awaitedControllerOf(const SfzOpcodes& region, const SfzControllers& controllers) {
  constexpr int kSustainPedal = 64;
  for (const int controller : gatingControllersOf(region)) {
    const auto [low, high] = gateOf(region, controller);
    // A default such as 0.5 lies between two steps.
    const double value = SfzPress{&controllers}.valueOf(controller);
    if (controller != controllers.dynamics && (value < low - 0.5 || value >= high + 0.5)) {
      const auto label = controllers.labels.find(controller);
      return controller == kSustainPedal
                 ? "the pedal"
                 : fmt::format("controller {}{}", controller,
                               label == controllers.labels.end() ? "" : " (" + label->second + ")");
    }
  }
  return "";
}

std::set<int> fadingControllersOf(const SfzOpcodes& region) {
  return controllersAfter(region, {"xfin_locc", "xfin_hicc", "xfout_locc", "xfout_hicc"});
}

std::set<int> gatingControllersOf(const SfzOpcodes& region) {
  return controllersAfter(region, {"locc", "hicc", "lohdcc", "hihdcc"});
}

std::set<int> swellingControllersOf(const SfzOpcodes& region) {
  return controllersAfter(region, {"amplitude_oncc", "volume_oncc"});
}

double gainOf(const SfzOpcodes& region, const SfzPress& press, bool unmuted) {
  Decibels volume = region.modulated("volume", press) +
                    region.number("amp_keytrack").value_or(0) *
                        (press.key - region.number("amp_keycenter").value_or(kSfzMiddleC));
  double gain = region.number("amplitude").value_or(kPercent) / kPercent;
  for (const std::string scope : {"global", "master", "group"}) {
    volume += region.number(scope + "_volume").value_or(0);
    gain *= region.number(scope + "_amplitude").value_or(kPercent) / kPercent;
  }
  const auto turnBy = [&](double factor) {
    gain *= unmuted && factor == 0 ? 1 : std::clamp(factor, -kPercent, kPercent);
  };
  for (const double amplitude : region.modulationsOf("amplitude", press)) {
    turnBy(amplitude / kPercent);
  }
  for (const int controller : fadingControllersOf(region)) {
    if (controller != press.controllers->dynamics) {
      const double share = shareInFadesOf(region, fmt::format("cc{}", controller), press.valueOf(controller));
      turnBy(region.word("xf_cccurve") == "gain" ? share : std::sqrt(share));
    }
  }
  const double loudest = gainOfDecibels(kLargestNoteGain);
  return std::min(loudest, std::abs(gain) * gainOfDecibels(std::min(volume, kLargestNoteGain)));
}

double shareInCrossFadeOf(const SfzOpcodes& region, const SfzPress& press) {
  const std::optional<int> controller = press.controllers->dynamics;
  return shareInFadesOf(region, "vel", press.velocity) *
         (controller ? shareInFadesOf(region, fmt::format("cc{}", *controller), press.velocity) : 1);
}

double responseOf(const SfzOpcodes& region, const SfzPress& press) {
  double curve = square(static_cast<double>(press.velocity) / kHighestVelocity);
  if (std::map<int, double> given = region.numbered("amp_velcurve_"); !given.empty()) {
    given.insert({{0, 0}, {kHighestVelocity, 1}});
    const auto above = given.lower_bound(press.velocity);
    const auto below = std::prev(above);
    curve = std::lerp(below->second, above->second,
                      1.0 * (press.velocity - below->first) / (above->first - below->first));
  }
  const double tracking = std::clamp(region.modulated("amp_veltrack", press, kPercent) / kPercent, -1.0, 1.0);
  return std::clamp(1 - std::abs(tracking) * (tracking < 0 ? curve : 1 - curve), 0.0, 1.0);
}

double transpositionOf(const SfzOpcodes& region, const SfzPress& press) {
  Cents tune = region.modulated("tune", press);
  for (const std::string scope : {"global", "master", "group"}) {
    tune += region.number(scope + "_tune").value_or(0);
  }
  const IntegerRange keys = keysOf(region);
  const int centre = keyCentreOf(region).value_or((keys.low + keys.high) / 2);
  return std::clamp<double>(
      (followsKeys(region) ? press.key - centre : 0) + region.number("transpose").value_or(0) + tune / 100,
      -kHighestKey, kHighestKey);
}

bool followsKeys(const SfzOpcodes& region) {
  return region.number("pitch_keytrack") != 0;
}

std::optional<int> keyCentreOf(const SfzOpcodes& region) {
  if (region.word("pitch_keycenter") == "sample") {
    return std::nullopt;
  }
  return region.whole("pitch_keycenter", -kHighestKey, kHighestKey, kSfzMiddleC) + keyShiftOf(region);
}

SampleVoice voiceOf(const SfzOpcodes& region, const SfzPress& press) {
  const Frames last = framesOfOpcode(region.number("end").value_or(0));
  return {.path = sampleOf(region),
          .gain = region.word("phase") == "invert" ? -1.0 : 1.0,
          .pan = std::clamp(region.modulated("pan", press) / kPercent, -1.0, 1.0),
          .delay = std::clamp(region.modulated("delay", press), 0.0, kLongestSfzStage),
          .offset = framesOfOpcode(region.modulated("offset", press)),
          .end = last > 0 ? std::optional(last + 1) : std::nullopt};
}

AmpEnvelope envelopeOf(const SfzOpcodes& region, const SfzPress& press) {
  const auto stage = [&](const std::string& name) {
    return std::clamp(region.modulated("ampeg_" + name, press), 0.0, kLongestSfzStage);
  };
  return {stage("attack"), stage("hold"), stage("decay"),
          std::clamp(region.modulated("ampeg_sustain", press, kPercent) / kPercent, 0.0, 1.0)};
}

SfzLoop loopOf(const SfzOpcodes& region) {
  const std::string mode = region.word("loop_mode");
  return {mode.empty() ? std::nullopt : std::optional(mode.starts_with("loop_")),
          framesOfOpcode(region.number("loop_start").value_or(0)),
          framesOfOpcode(region.number("loop_end").value_or(-1) + 1)};
}

}  // namespace wavematch
