#include "core/match/partials/partial_series.h"

#include <array>
#include <numeric>
#include "core/dsp/parallel.h"

namespace wavematch {
namespace {

constexpr double kProminence = 16;  // In power, over the higher valley.
constexpr double kCellsPerHarmonic = 24;
constexpr Index kTellingPartials = 48;
constexpr Index kValleyReach = 16;

std::vector<double> pooled(std::span<const float> power, double width, Index count) {
  std::vector<double> cells(count);
  const auto firstOf = [&](Index cell) {
    return power.begin() +
           std::clamp<Index>(static_cast<Index>(std::ceil((cell - 0.5) * width)), 0, std::ssize(power));
  };
  for (Index cell = 0; cell < count; ++cell) {
    cells[cell] = std::accumulate(firstOf(cell), firstOf(cell + 1), 0.0);
  }
  return cells;
}

double sumAt(const std::vector<double>& cells, std::span<const double> places, double scale) {
  double sum = 0;
  for (const double place : places) {
    const auto cell = static_cast<std::size_t>(nearestWhole(scale * place));
    sum += cell < cells.size() ? cells[cell] : 0;
  }
  return sum;
}

}  // namespace

Series findSeries(std::span<const float> power, double binsPerHarmonic) {
  std::vector<double> cells = pooled(power, binsPerHarmonic / kCellsPerHarmonic,
                                     static_cast<Index>(1.5 * kTellingPartials * kCellsPerHarmonic));
  // A root, so that weak high partials, which tell the most, have a say.
  std::ranges::transform(cells, cells.begin(), [](double cell) { return std::sqrt(std::sqrt(cell)); });
  constexpr Index kStiffnesses = 160;
  constexpr Index kGroups = 4;
  const auto placesOf = [](double stiffness) {
    std::array<double, kTellingPartials> places{};
    for (Index k = 1; k <= kTellingPartials; ++k) {
      places.at(k - 1) = kCellsPerHarmonic * Series{1, stiffness}.ratioOf(k);
    }
    return places;
  };
  std::array<std::pair<double, Series>, kGroups> bests;
  bests.fill({1.08 * sumAt(cells, placesOf(0), 1), {1, 0}});
  forEachInParallel(kGroups, [&](Index group) {
    for (Index step = std::max<Index>(1, group * kStiffnesses / kGroups);
         step < (group + 1) * kStiffnesses / kGroups; ++step) {
      const double stiffness = 4e-6 * std::pow(1.055, step);
      const std::array places = placesOf(stiffness);
      // The note's pitch is a mean over stretched partials, so the fundamental lies under it.
      for (int shift = 0; shift < 50; ++shift) {
        const double scale = 1 + 0.0005 * (6 - shift);
        if (const double score = sumAt(cells, places, scale); score > bests.at(group).first) {
          bests.at(group) = {score, {scale, stiffness}};
        }
      }
    }
  });
  return std::ranges::max_element(bests, {}, &std::pair<double, Series>::first)->second;
}

std::vector<Peak> prominentPeaks(std::span<const float> power, Index width, double leastEnergy) {
  const std::vector<double> raw = pooled(power, width, std::ssize(power) / width);
  std::vector<double> cells = raw;
  for (Index i = 1; i + 1 < std::ssize(raw); ++i) {
    cells[i] = (raw[i - 1] + 2 * raw[i] + raw[i + 1]) / 4;
  }
  // The lowest cell on the way to the next higher one.
  const auto valleyFrom = [&](Index top, Index direction) {
    Index valley = top;
    for (Index i = top + direction;
         i >= 0 && i < std::ssize(cells) && std::abs(i - top) <= kValleyReach && cells[i] < cells[top];
         i += direction) {
      valley = cells[i] < cells[valley] ? i : valley;
    }
    return valley;
  };
  std::vector<Peak> peaks;
  for (Index top = 1; top + 1 < std::ssize(cells); ++top) {
    if (4 * cells[top] < leastEnergy) {
      continue;
    }
    const Index low = valleyFrom(top, -1);
    const Index high = valleyFrom(top, 1);
    if (cells[top] > kProminence * std::max(cells[low], cells[high])) {
      const auto near = power.subspan((top - 1) * width, 2 * width);
      peaks.push_back({low * width, std::ranges::max_element(near) - power.begin(), high * width});
    }
  }
  return peaks;
}

}  // namespace wavematch
