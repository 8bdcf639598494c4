#include "core/play/part_budget.h"

namespace wavematch {
namespace {

constexpr double kWantedLoad = 0.35;  // The rest is for a chord that is struck, the sound server, and chance.
constexpr Index kMinPartsToMeasure = 64;
constexpr double kMostBudgetedParts = 1e5;
// It falls within a few blocks, and rises so slowly that no partial flickers.
constexpr Seconds kBudgetFall = 0.015;
constexpr Seconds kBudgetRise = 0.3;

constexpr double kDangerousLoad = 0.7;
constexpr double kLowestFloor = PartBudget::Limits().fewest;
constexpr double kFloorFall = 0.9;  // In one block, so that a stall alone does little.
constexpr Seconds kFloorRise = 10;
constexpr Seconds kMinBlockToMeasure = 0.001;  // A host may cut its buffer into pieces of a few frames.

}  // namespace

void PartBudget::learnFloor(Index played, double load, Seconds length) {
  if (load < kWantedLoad) {
    floor_ += (limits_.fewest - floor_) * (1 - std::exp(-length / kFloorRise));
  } else if (load > kDangerousLoad && played >= kMinPartsToMeasure && length >= kMinBlockToMeasure) {
    floor_ = std::max(std::min(kLowestFloor, limits_.fewest), floor_ * kFloorFall);
  }
}

void PartBudget::learn(Index played, Seconds taken, Seconds length) {
  learnFloor(played, taken / length, length);
  const bool overran = taken > kWantedLoad * length;
  const double fallback = overran ? floor_ : limits_.firstGuess;
  // With only a few parts, the time goes on other things, and says nothing of theirs.
  const double fitting = played < kMinPartsToMeasure || taken <= 0
                             ? fallback
                             : std::clamp(played * kWantedLoad * length / taken, floor_, kMostBudgetedParts);
  if (overran == (fitting < parts_)) {
    parts_ += (fitting - parts_) * (1 - std::exp(-length / (overran ? kBudgetFall : kBudgetRise)));
  }
}

}  // namespace wavematch
