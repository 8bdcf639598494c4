#include "core/io/sfz/sfz_dynamics.h"

#include "core/dsp/text.h"
#include "core/instrument/name_clues.h"

namespace wavematch {
namespace {

constexpr int kModWheel = 1;
constexpr int kBreath = 2;
constexpr int kLastMidiController = 127;
constexpr std::array<std::string_view, 5> kLabelsOfDynamics{"dyn", "expr", "breath", "velocity", "intensity"};

/// From the weakest evidence.
enum class ControllerUse : std::uint8_t { Swell, Gate, Fade };

/// Whether the samples' names differ in their dynamic, and whether in their microphone or articulation.
std::pair<bool, bool> differencesAmong(std::span<const SfzOpcodes* const> regions) {
  std::vector<Path> samples(regions.size());
  std::ranges::transform(regions, samples.begin(),
                         [](const SfzOpcodes* region) { return sampleOf(*region); });
  const std::vector<NameClues> clues = cluesInNames(samples);
  const auto differ = [&](auto NameClues::* clue) {
    return std::ranges::any_of(clues,
                               [&](const NameClues& other) { return other.*clue != clues.front().*clue; });
  };
  return {differ(&NameClues::mark) || differ(&NameClues::layer),
          differ(&NameClues::microphone) || differ(&NameClues::articulation)};
}

bool swellsDynamics(int controller, ControllerUse use, std::span<const SfzOpcodes* const> regions,
                    const SfzControllers& controllers) {
  const SfzControllers plain;
  if (controller > kLastMidiController || std::ranges::any_of(regions, [&](const SfzOpcodes* region) {
        return velocitiesOf(*region, plain) != IntegerRange{1, kHighestVelocity};
      })) {
    return false;
  }
  const auto found = controllers.labels.find(controller);
  const std::string label = found == controllers.labels.end() ? "" : lowerCaseOf(found->second);
  const bool plainLabel = label.empty() || label.starts_with("mod");
  if (std::ranges::any_of(kLabelsOfDynamics,
                          [&](std::string_view word) { return label.find(word) != std::string::npos; })) {
    return true;
  }
  if (use == ControllerUse::Swell) {
    return plainLabel && (controller == kModWheel || controller == kBreath);
  }
  const auto [inDynamics, inKind] = differencesAmong(regions);
  return !inKind && (use == ControllerUse::Fade ? plainLabel || inDynamics : plainLabel && inDynamics);
}

}  // namespace

std::optional<int> dynamicsControllerOf(std::span<const SfzOpcodes* const> regions,
                                        const SfzControllers& controllers) {
  for (const auto& [use, controllersOf] : {std::pair(ControllerUse::Fade, &fadingControllersOf),
                                           {ControllerUse::Gate, &gatingControllersOf},
                                           {ControllerUse::Swell, &swellingControllersOf}}) {
    std::map<int, std::vector<const SfzOpcodes*>> users;
    for (const SfzOpcodes* region : regions) {
      for (const int controller : controllersOf(*region)) {
        users[controller].push_back(region);
      }
    }
    for (const auto& [controller, own] : users) {
      if (swellsDynamics(controller, use, own, controllers)) {
        return controller;
      }
    }
  }
  return std::nullopt;
}

}  // namespace wavematch
