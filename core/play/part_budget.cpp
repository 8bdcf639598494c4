#include "core/play/part_budget.h"

namespace wavematch {
namespace {

constexpr double kWantedLoad = 0.35;  // The rest is for a chord that is struck, the sound server, and chance.
constexpr Index kFewestTelling = 64;
constexpr double kMostBudgetedParts = 1e5;
// It falls within a few blocks, and rises so slowly that no partial flickers.
constexpr Seconds kBudgetFall = 0.015;
constexpr Seconds kBudgetRise = 0.3;

}  // namespace

void PartBudget::learn(Index played, Seconds taken, Seconds length) {
  const bool overran = taken > kWantedLoad * length;
  const double untold = overran ? limits_.fewest : limits_.firstGuess;
  // With only a few parts, the time goes on other things, and says nothing of theirs.
  const double fitting =
      played < kFewestTelling || taken <= 0
          ? untold
          : std::clamp(played * kWantedLoad * length / taken, limits_.fewest, kMostBudgetedParts);
  if (overran == (fitting < parts_)) {
    parts_ += (fitting - parts_) * (1 - std::exp(-length / (overran ? kBudgetFall : kBudgetRise)));
  }
}

}  // namespace wavematch
