#include "core/analysis/pitch/spectral_peaks.h"

#include <array>
#include <functional>
#include <numeric>

#include "core/dsp/stft.h"

namespace wavematch {
namespace {

// The long window parts the harmonics of the lowest piano string. A muted string is over much sooner.
constexpr Seconds kLongPeakWindow = 0.3;
constexpr Seconds kShortPeakWindow = 0.04;
constexpr double kCellWidth = 0.004;  // Of the frequency, so that a wavering partial stays one peak.
constexpr Index kPeakReach = 2;       // In cells, as is the next.
constexpr Index kFloorReach = 24;
constexpr Decibels kLeastProminence = 8;  // Noise reaches about this.
constexpr Decibels kFullProminence = 28;
constexpr Decibels kFaintestPeak = -54;
constexpr double kTrebleExponent = 0.08;
constexpr Index kMostPeaks = 64;

/// A run of bins: one at low frequencies, and more as they rise.
struct Cell {
  double power = 0;
  double powerInMean = 0;
  double moment = 0;  ///< Power times frequency.
};

/// Of the windows that begin at `firsts`.
std::vector<Cell> cellsOf(const Signal& signal, std::span<const float> side, std::span<const Frames> firsts,
                          PowerAnalyser& analyser, Index size) {
  std::vector<float> inMean(size / 2 + 1);
  std::vector<float> inSide(size / 2 + 1);
  for (const Frames first : firsts) {
    const std::span<const float> power = analyser.at(signal.samples, first);
    // Half way to weighing all windows alike: what rings on counts, but the tail's rumble does not rule.
    const auto weight =
        static_cast<float>(1 / std::sqrt(std::reduce(power.begin(), power.end()) + 1e-30) / firsts.size());
    const auto add = [weight](float here, float sum) { return sum + weight * here; };
    std::ranges::transform(power, inMean, inMean.begin(), add);
    if (!side.empty()) {
      std::ranges::transform(analyser.at(side, first), inSide, inSide.begin(), add);
    }
  }
  std::vector<Cell> cells;
  for (Index bin = 0; bin <= size / 2;) {
    Cell& cell = cells.emplace_back();
    const Index end = std::min(size / 2 + 1, bin + std::max<Index>(1, nearestWhole(kCellWidth * bin)));
    for (; bin < end; ++bin) {
      cell.power += inMean[bin] + inSide[bin];
      cell.powerInMean += inMean[bin];
      cell.moment += static_cast<double>(inMean[bin] + inSide[bin]) * bin * signal.sampleRate / size;
    }
  }
  return cells;
}

/// What is typical of the gaps between peaks, over the cells from `first` on.
double floorFrom(const std::vector<Cell>& cells, Index first) {
  std::array<double, kFloorReach> powers{};
  for (Index i = 0; i < kFloorReach; ++i) {
    powers.at(i) = cells[std::clamp<Index>(first + i, 0, std::ssize(cells) - 1)].power;
  }
  std::ranges::nth_element(powers, powers.begin() + kFloorReach / 3);
  return powers[kFloorReach / 3];
}

Decibels decibelsOfPowers(double power, double reference) {
  return 10 * std::log10((power + 1e-100) / (reference + 1e-100));
}

double sumAround(const std::vector<Cell>& cells, Index i, double Cell::* member) {
  return cells[i - 1].*member + cells[i].*member + cells[i + 1].*member;
}

double totalOf(const std::vector<Cell>& cells) {
  return std::transform_reduce(cells.begin(), cells.end(), 0.0, std::plus(), std::mem_fn(&Cell::power));
}

std::vector<double> smoothPowersOf(const std::vector<Cell>& cells) {
  std::vector<double> powers(cells.size());
  for (Index i = 1; i + 1 < std::ssize(cells); ++i) {
    powers[i] = sumAround(cells, i, &Cell::power) + cells[i].power;
  }
  return powers;
}

/// A body's low resonances count a little less than a string's high partials.
double earWeightAt(Hertz frequency) {
  return std::pow(frequency / 1000, kTrebleExponent);
}

/// The peak at a cell, with its level against `highest`; of no salience if it is too faint or too broad.
SpectralPeak peakAt(const std::vector<Cell>& cells, Index i, double highest, double total) {
  const double power = sumAround(cells, i, &Cell::power);
  SpectralPeak peak{.level = decibelsOfPowers(power + cells[i].power, highest)};
  if (peak.level < kFaintestPeak || power == 0) {
    return peak;
  }
  const double floor = std::max(floorFrom(cells, i - kFloorReach), floorFrom(cells, i + 1));
  peak.frequency = sumAround(cells, i, &Cell::moment) / power;
  peak.share = power / total;
  peak.prominence = decibelsOfPowers(power, 3 * floor);
  peak.lostInMean = decibelsOfPowers(power, sumAround(cells, i, &Cell::powerInMean));
  // A root of the level, since weak partials tell as much of the series as strong ones.
  peak.salience =
      gainOfDecibels(peak.level / 2) * earWeightAt(peak.frequency) *
      std::clamp((peak.prominence - kLeastProminence) / (kFullProminence - kLeastProminence), 0.0, 1.0);
  return peak;
}

}  // namespace

std::vector<SpectralPeak> spectralPeaks(const Signal& signal, std::span<const float> side,
                                        std::span<const Frames> places) {
  const Index size = powerOfTwoAtLeast(std::clamp(2.0 * (places.back() - places.front()),
                                                  kShortPeakWindow * signal.sampleRate,
                                                  kLongPeakWindow * signal.sampleRate));
  PowerAnalyser analyser(size);
  // A window over the attack sees what dies at once, but smears the rest. So the others begin after it.
  const std::array early{places.front() - size / 2};
  std::vector<Frames> late;
  for (const Frames place : places.subspan(1)) {
    late.push_back(std::max(place - size / 2, places.front() - size / 8));
  }
  late.erase(std::ranges::unique(late).begin(), late.end());
  const std::array spectra{cellsOf(signal, side, early, analyser, size),
                           cellsOf(signal, side, late, analyser, size)};
  const std::array powers{smoothPowersOf(spectra[0]), smoothPowersOf(spectra[1])};
  const double highest = std::max(std::ranges::max(powers[0]), std::ranges::max(powers[1]));

  const std::array totals{totalOf(spectra[0]), totalOf(spectra[1])};

  std::vector<SpectralPeak> peaks;
  Index lastCell = 0;
  for (Index i = kPeakReach; i + kPeakReach < std::ssize(powers[0]); ++i) {
    for (std::size_t which = 0; which < spectra.size(); ++which) {
      const auto here = powers.at(which).begin() + i;
      if (std::max_element(here - kPeakReach, here + kPeakReach + 1) != here) {
        continue;
      }
      const SpectralPeak peak = peakAt(spectra.at(which), i, highest, totals.at(which));
      if (!peaks.empty() && i - lastCell <= kPeakReach) {
        peaks.back() = std::ranges::max(peaks.back(), peak, {}, &SpectralPeak::salience);
      } else if (peak.salience > 0) {
        peaks.push_back(peak);
        lastCell = i;
      }
    }
  }
  std::ranges::stable_sort(peaks, std::greater(), &SpectralPeak::salience);
  peaks.resize(std::min(std::ssize(peaks), kMostPeaks));
  std::ranges::sort(peaks, {}, &SpectralPeak::frequency);
  return peaks;
}

}  // namespace wavematch
