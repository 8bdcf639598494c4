#include "core/io/sfz/sfz_ignored.h"

namespace wavematch {
namespace {

constexpr Hertz kUnheardLowPass = 15000;
constexpr Hertz kUnheardHighPass = 30;
constexpr double kUnheardAmount = 0.5;  // In decibels or cents.
constexpr double kUnheardPan = 10;      // In per cent, like a width and the next.
constexpr double kUnheardTracking = 30;

/// Whether an opcode with this beginning and one of these endings does anything, as the controllers stand.
bool hasDepth(const SfzOpcodes& region, const SfzPress& press, std::string_view prefix,
              std::initializer_list<std::string_view> endings) {
  return std::ranges::any_of(region.namesFrom(prefix), [&](std::string name) {
    name.erase(std::min(name.size(), name.find("_oncc")));
    return std::ranges::any_of(endings, [&](std::string_view ending) { return name.ends_with(ending); }) &&
           std::abs(region.modulated(name, press)) >= kUnheardAmount;
  });
}

bool isFiltered(const SfzOpcodes& region, const SfzPress& press) {
  const auto filters = [&](const std::string& cutoff, const std::string& kind) {
    const std::optional<Hertz> base = region.number(cutoff);
    const Cents moved = region.modulated(cutoff, press) - base.value_or(0);
    const Hertz frequency = base.value_or(0) * ratioOfCents(std::clamp(moved, -12000.0, 12000.0));
    const std::string type = region.word(kind);
    return base && (type.starts_with("hpf")
                        ? frequency > kUnheardHighPass
                        : frequency < kUnheardLowPass || !(type.empty() || type.starts_with("lpf")));
  };
  return filters("cutoff", "fil_type") || filters("cutoff2", "fil2_type");
}

std::vector<std::pair<bool, std::string_view>> findingsIn(const SfzOpcodes& region, const SfzPress& press,
                                                          bool mixed) {
  const auto departs = [&](const std::string& name, double usual, double by) {
    return std::abs(region.modulated(name, press, usual) - usual) >= by;
  };
  const auto has = [&](std::string_view prefix, std::initializer_list<std::string_view> endings) {
    return hasDepth(region, press, prefix, endings);
  };
  return {{isFiltered(region, press), "filters"},
          {has("eq", {"_gain"}), "equalisers"},
          {has("lfo", {"_pitch", "_volume", "_amplitude", "_pan"}) || has("pitchlfo_", {"depth"}) ||
               has("amplfo_", {"depth"}),
           "vibrato or tremolo"},
          {has("pitcheg_", {"depth"}) || has("eg", {"_pitch", "_ampeg", "_amplitude", "_volume"}),
           "further envelopes"},
          {has("amp_random", {""}) || has("pitch_random", {""}), "random levels or pitches"},
          {(!mixed && departs("pan", 0, kUnheardPan)) || departs("width", 100, kUnheardPan) ||
               departs("position", 0, kUnheardPan),
           "pans or widths"},
          {(followsKeys(region) && departs("pitch_keytrack", 100, 1)) ||
               departs("pitch_veltrack", 0, kUnheardAmount),
           "stretched tuning"},
          {region.word("direction") == "reverse" || region.word("loop_type") == "alternate" ||
               region.word("loop_type") == "backward",
           "backward playing"},
          {!press.controllers->dynamics && departs("amp_veltrack", 100, kUnheardTracking),
           "weaker response to velocity"},
          {region.number("off_by").value_or(0) != 0, "cutting off of one note by another"}};
}

}  // namespace

std::vector<std::string> ignoredIn(std::span<const LiveRegion> regions, std::span<const HeardSfzNote> notes,
                                   const SfzControllers& controllers) {
  std::set<const SfzOpcodes*> alone;
  for (const HeardSfzNote& heard : notes) {
    alone.insert(heard.regions.size() == 1 ? heard.regions.front() : nullptr);
  }
  std::set<std::string> ignored;
  for (const LiveRegion& live : regions) {
    const SfzOpcodes& region = *live.opcodes;
    const IntegerRange keys = keysOf(region);
    const IntegerRange velocities = velocitiesOf(region, controllers);
    const SfzPress press{&controllers, (keys.low + keys.high) / 2, (velocities.low + velocities.high) / 2};
    for (const auto& [found, what] : findingsIn(region, press, !alone.contains(&region))) {
      if (found) {
        ignored.emplace(what);
      }
    }
  }
  return {ignored.begin(), ignored.end()};
}

}  // namespace wavematch
