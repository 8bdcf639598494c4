#include "core/io/sfz/sfz_player.h"

#include <fmt/format.h>

#include <numeric>

namespace wavematch {
namespace {

constexpr std::size_t kMostRegionsAtOnce = 32;
constexpr std::size_t kMostRegionsOfPress = 400;  // With all its takes.
constexpr int kLongestSequence = 100;
constexpr int kWidestSlip = 3;  // Ranges that overlap by so few velocities were meant to meet.
constexpr double kStepsOfFade = 1000;

using RegionSet = std::vector<Index>;

struct Conditions {
  IntegerRange keys;
  IntegerRange velocities;
  int sequence = 1;
  int position = 1;
  double lowChance = 0;
  double highChance = 1;
  /// Its share at each velocity, in `kStepsOfFade` of its most. Empty unless it changes with the dynamics.
  std::vector<int> fade{};
  bool crossFades = false;
};

Conditions conditionsOf(const LiveRegion& live, const SfzControllers& controllers) {
  const SfzOpcodes& region = *live.opcodes;
  Conditions conditions{keysOf(region),
                        velocitiesOf(region, controllers),
                        region.whole("seq_length", 1, kLongestSequence, 1),
                        region.whole("seq_position", 1, kLongestSequence, 1),
                        region.number("lorand").value_or(0),
                        region.number("hirand").value_or(1)};
  const bool swells = controllers.dynamics && swellingControllersOf(region).contains(*controllers.dynamics);
  if (!swells && region.namesFrom("xf").empty()) {
    return conditions;
  }
  std::vector<double> shares(kHighestVelocity + 1);
  for (int velocity = 1; velocity <= kHighestVelocity; ++velocity) {
    const SfzPress press{.controllers = &controllers, .velocity = velocity};
    const double share = shareInCrossFadeOf(region, press);
    conditions.crossFades = conditions.crossFades || share < 1;
    shares[velocity] = share * (swells ? gainOf(region, press, false) : 1);
  }
  const auto [least, most] = std::minmax_element(shares.begin() + 1, shares.end());
  if (*least < *most) {
    std::ranges::transform(shares, std::back_inserter(conditions.fade), [top = *most](double share) {
      return static_cast<int>(kStepsOfFade * share / top);
    });
  }
  return conditions;
}

/// Two sets of takes that sound together would otherwise multiply.
std::vector<RegionSet> fewestWithAllRegions(const std::vector<RegionSet>& takes) {
  std::set<Index> heard;
  const auto newIn = [&](const RegionSet& take) {
    return std::ranges::count_if(take, [&](Index i) { return !heard.contains(i); });
  };
  std::map<Index, RegionSet> chosen;
  for (auto best = std::ranges::max_element(takes, {}, newIn); best != takes.end() && newIn(*best) > 0;
       best = std::ranges::max_element(takes, {}, newIn)) {
    heard.insert(best->begin(), best->end());
    chosen[best - takes.begin()] = *best;
  }
  std::vector<RegionSet> inOrder(chosen.size());
  std::ranges::transform(chosen, inOrder.begin(), [](const auto& entry) { return entry.second; });
  return inOrder;
}

class SfzPlayer {
 public:
  SfzPlayer(std::span<const LiveRegion> regions, const SfzControllers& controllers) : all_(regions.size()) {
    std::ranges::transform(regions, all_.begin(),
                           [&](const LiveRegion& live) { return conditionsOf(live, controllers); });
  }

  RegionSet regionsOnKey(int key) const {
    RegionSet found;
    for (Index i = 0; i < std::ssize(all_); ++i) {
      if (all_[i].keys.contains(key)) {
        found.push_back(i);
      }
    }
    return found;
  }

  std::vector<SfzChord> chordsOf(const RegionSet& ofKey) const {
    std::vector<SfzChord> chords;
    RegionSet before;
    std::vector<RegionSet> takes;
    for (int velocity = 1; velocity <= kHighestVelocity; ++velocity) {
      if (const RegionSet present = regionsAt(ofKey, velocity); present != before) {
        takes = fewestWithAllRegions(takesOf(present));
        before = present;
      }
      for (const RegionSet& take : takes) {
        const auto known = std::ranges::find_if(chords, [&](const SfzChord& chord) {
          return chord.velocities.high == velocity - 1 && chord.regions == take;
        });
        if (known == chords.end()) {
          chords.push_back({take, {velocity, velocity}, &take - takes.data()});
        } else {
          known->velocities.high = velocity;
        }
      }
    }
    std::erase_if(chords, [all = chords](const SfzChord& chord) { return isSlip(chord, all); });
    return chords;
  }

 private:
  static bool isSlip(const SfzChord& chord, std::span<const SfzChord> all) {
    const auto isNarrow = [](const SfzChord& some) {
      return some.velocities.high - some.velocities.low < kWidestSlip;
    };
    return chord.regions.size() > 1 && isNarrow(chord) &&
           std::ranges::all_of(chord.regions, [&](Index region) {
             return std::ranges::any_of(all, [&](const SfzChord& other) {
               return !isNarrow(other) && std::ranges::binary_search(other.regions, region);
             });
           });
  }

  /// Of all its takes.
  RegionSet regionsAt(RegionSet regions, int velocity) const {
    std::erase_if(regions, [&](Index i) { return !all_[i].velocities.contains(velocity); });
    if (regions.size() > kMostRegionsOfPress) {
      throw std::invalid_argument(
          fmt::format("more than {} of its regions have the same key and velocity", kMostRegionsOfPress));
    }
    if (regions.empty()) {
      return regions;
    }
    const auto shareOf = [&](Index i) { return all_[i].fade.empty() ? -1 : all_[i].fade[velocity]; };
    const Index strongest = std::ranges::max(regions, {}, shareOf);
    const bool hasSteady = shareOf(std::ranges::min(regions, {}, shareOf)) < 0;
    const bool joins = !hasSteady || !all_[strongest].crossFades || shareOf(strongest) >= kStepsOfFade / 2;
    std::erase_if(regions, [&](Index i) {
      return !all_[i].fade.empty() && (!joins || all_[i].fade != all_[strongest].fade);
    });
    return regions;
  }

  /// Every way in which the sequences and the dice can fall.
  std::vector<RegionSet> takesOf(const RegionSet& regions) const {
    // Makers forget the length of a sequence.
    int forgotten = 1;
    std::set<double> chances{0};
    for (const Index i : regions) {
      forgotten = std::max(forgotten, all_[i].sequence == 1 ? all_[i].position : 1);
      chances.insert(std::clamp(all_[i].lowChance, 0.0, 1.0));
    }
    const auto lengthOf = [&](Index i) { return all_[i].sequence == 1 ? forgotten : all_[i].sequence; };
    int steps = 1;
    for (const Index i : regions) {
      steps = std::min(kLongestSequence, std::lcm(steps, lengthOf(i)));
    }
    std::vector<RegionSet> takes;
    for (int step = 0; step < steps; ++step) {
      for (auto chance = chances.begin(); chance != chances.end(); ++chance) {
        // In the middle of its stretch, as the ranges may overlap a little.
        const double drawn = std::midpoint(
            *chance, std::next(chance) == chances.end() ? std::min(1.0, *chance + 0.05) : *std::next(chance));
        RegionSet take;
        std::ranges::copy_if(regions, std::back_inserter(take), [&](Index i) {
          return step % lengthOf(i) + 1 == all_[i].position && drawn >= all_[i].lowChance &&
                 drawn < all_[i].highChance;
        });
        if (take.size() > kMostRegionsAtOnce) {
          throw std::invalid_argument(
              fmt::format("more than {} of its regions sound together", kMostRegionsAtOnce));
        }
        takes.push_back(std::move(take));
      }
    }
    return takes;
  }

  std::vector<Conditions> all_;
};

}  // namespace

std::array<std::vector<SfzChord>, kHighestKey + 1> chordsOfKeys(std::span<const LiveRegion> regions,
                                                                const SfzControllers& controllers) {
  const SfzPlayer player(regions, controllers);
  std::array<std::vector<SfzChord>, kHighestKey + 1> chords;
  RegionSet before;
  for (int key = 0; key <= kHighestKey; ++key) {
    const RegionSet present = player.regionsOnKey(key);
    chords.at(key) = key > 0 && present == before ? chords.at(key - 1) : player.chordsOf(present);
    before = present;
  }
  return chords;
}

}  // namespace wavematch
