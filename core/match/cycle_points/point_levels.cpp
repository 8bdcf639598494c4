#include <numeric>

#include "core/match/cycle_points/line_fit.h"
#include "core/match/cycle_points/point_waves.h"
#include "core/model/cycle_course.h"

// Gauss-Newton steps on the logarithms of the levels. The error is the tone error, made of absolute gaps in
// the mel bands, plus the energy that the levels miss.
namespace wavematch {
namespace {

constexpr int kLevelSteps = 5;
constexpr double kWeightOfEnergy = 3;      // Against the mean gap of the bands, in nepers of power.
constexpr double kSmallestBandGap = 0.15;  // Nepers. Under it, a gap counts by its square.
constexpr double kStiffnessOfLevel = 2e-6;
constexpr double kLongestLevelStep = 1;
constexpr double kWeightOfUnheardLevel = 0.03;
constexpr double kFaintestFitted = 1e-11;  // A power, of the cycle's.

/// Least squares in decibels, where what the tone error hears counts most.
std::vector<double> firstNepers(const CycleBlocks& pooled, std::span<const Between> places, Index points,
                                double power) {
  const Index count = std::ssize(pooled.blocks.front().powers);
  LineFit fit(points, count, 1e-12);
  for (Index b = 0; b < pooled.size(); ++b) {
    const CycleBlock& block = pooled.blocks[b];
    const float floor = std::exp(block.floor);
    for (Index k = 0; k < count; ++k) {
      const float own = block.powers[k] + static_cast<float>(kFaintestFitted * power);
      const double weight = block.share * (kWeightOfUnheardLevel + own / (own + floor));
      fit.add(places[b], k, weight, weight * std::log(own / static_cast<float>(power)) / 2);
    }
  }
  return std::move(fit).solve();
}

/// The slope of the error by each harmonic's log level, downhill, and its curvature.
struct LevelPulls {
  std::vector<double> pulls;
  std::vector<double> weights;
};

void addBandPulls(const CycleBlock& block, std::span<const BandShare> shares, std::span<const float> powers,
                  LevelPulls& sum) {
  std::array<double, kMelBands> bands{};
  for (const BandShare& share : shares) {
    bands[share.band] += share.weight * powers[share.harmonic];
  }
  // Only the balance is fitted. Otherwise, where the amplitude is too high, power would be parked in
  // harmonics that the recording lacks.
  double recorded = 1e-30;
  for (Index band = 0; band < kMelBands; ++band) {
    recorded += bands[band] > 0 ? std::exp(block.bands[band]) : 0;
  }
  const double gain = std::log(recorded / std::reduce(bands.begin(), bands.end(), 1e-30));
  std::array<double, kMelBands> pulls{};
  std::array<double, kMelBands> weights{};
  for (Index band = 0; band < kMelBands; ++band) {
    const double level = std::log(bands[band] + 1e-30) + gain;
    const double gap = block.bands[band] - level;
    constexpr double kJustHeard = 0.05;
    if (level > block.floor || block.bands[band] > block.floor + kJustHeard) {
      const double weight =
          block.share / kMelBands / (std::abs(gap) + kSmallestBandGap) / (bands[band] + 1e-30);
      pulls[band] = 2 * weight * gap;
      weights[band] = 4 * weight;
    }
  }
  for (const BandShare& share : shares) {
    sum.pulls[share.harmonic] += share.weight * powers[share.harmonic] * pulls[share.band];
    sum.weights[share.harmonic] += share.weight * powers[share.harmonic] * weights[share.band];
  }
}

/// The level that each harmonic should have for the waveform. For that aim, one that is out of step is
/// turned down.
std::vector<float> wantedLevelsOf(const CycleBlock& block, Between place, Aim aim,
                                  std::span<const Harmonics> waves) {
  std::vector<float> levels(block.powers.size());
  std::ranges::transform(block.powers, levels.begin(), [](float power) { return std::sqrt(power); });
  for (Index k = 0; aim == Aim::Waveform && k < std::ssize(levels); ++k) {
    const Radians phase = std::lerp(waves[place.from][k].phase, waves[place.to][k].phase, place.share);
    levels[k] =
        k < std::ssize(block.phasors)
            ? static_cast<float>(std::real(std::complex<double>(block.phasors[k]) * std::polar(1.0, -phase)))
            : static_cast<float>(std::abs(waves.front()[k].level));
  }
  return levels;
}

/// How many harmonics lie well within the mel bands.
Index heardCountOf(std::span<const BandShare> shares, Index count) {
  constexpr double kLeastCover = 0.9;
  std::vector<double> covers(count);
  for (const BandShare& share : shares) {
    covers[share.harmonic] += share.weight;
  }
  Index heard = count;
  while (heard > 0 && covers[heard - 1] < kLeastCover) {
    --heard;
  }
  return heard == 0 ? count : heard;
}

/// Nothing holds back the harmonics above the bands, so they may not gain on the rest.
void limitUnheard(std::span<double> nepers, std::span<const double> first, Index heard) {
  const auto levelOf = [heard](std::span<const double> all) {
    return std::log(std::transform_reduce(all.begin(), all.begin() + heard, 1e-300, std::plus(),
                                          [](double level) { return std::exp(2 * level); })) /
           2;
  };
  const double change = levelOf(nepers) - levelOf(first);
  for (Index k = heard; k < std::ssize(nepers); ++k) {
    nepers[k] = std::min(nepers[k], first[k] + change);
  }
}

}  // namespace

void fitWaveLevels(const CycleBlocks& pooled, std::span<const Seconds> times, Aim aim, double rms,
                   std::vector<Harmonics>& waves) {
  const std::vector<Between> places = placesOf(pooled, times);
  const Index count = std::ssize(waves.front());
  const double power = 2 * square(rms);
  std::vector<std::vector<float>> wanted(pooled.size());
  for (Index b = 0; b < pooled.size(); ++b) {
    wanted[b] = wantedLevelsOf(pooled.blocks[b], places[b], aim, waves);
  }
  const std::vector<double> first = firstNepers(pooled, places, std::ssize(times), power);
  const Index heard = heardCountOf(pooled.shares, count);
  std::vector<double> nepers = first;
  std::vector<float> powers(count);
  LevelPulls sum{std::vector<double>(count), std::vector<double>(count)};
  for (int step = 0; step < kLevelSteps; ++step) {
    LineFit fit(std::ssize(times), count, kStiffnessOfLevel / count);
    for (Index b = 0; b < pooled.size(); ++b) {
      const CycleBlock& block = pooled.blocks[b];
      double total = 1e-30;
      for (Index k = 0; k < count; ++k) {
        total += powers[k] = std::exp(2 * static_cast<float>(valueOnLine(nepers, count, places[b], k)));
      }
      // For the waveform, the amplitude is fitted again afterwards.
      amplify(powers, static_cast<float>(aim == Aim::Sound ? power / total : power));
      for (Index k = 0; k < count; ++k) {
        const double level = std::sqrt(powers[k]);
        sum.pulls[k] = 2 * kWeightOfEnergy * block.energy * level * (wanted[b][k] - level);
        sum.weights[k] = 2 * kWeightOfEnergy * block.energy * level * std::max<double>(level, wanted[b][k]);
      }
      double pullOfAll = 0;
      if (aim == Aim::Sound) {
        addBandPulls(block, pooled.shares, powers, sum);
        pullOfAll = std::reduce(sum.pulls.begin(), sum.pulls.end());
      }
      for (Index k = 0; k < count; ++k) {
        // With the loudness held, whatever one harmonic gains all the others lose.
        fit.add(places[b], k, sum.weights[k], sum.pulls[k] - pullOfAll * powers[k] / power);
      }
    }
    std::ranges::transform(std::move(fit).solve(), nepers, nepers.begin(), [](double change, double level) {
      return level + std::clamp(change, -kLongestLevelStep, kLongestLevelStep);
    });
    for (Index i = 0; aim == Aim::Sound && i < std::ssize(times); ++i) {
      limitUnheard(std::span(nepers).subspan(i * count, count), std::span(first).subspan(i * count, count),
                   heard);
    }
  }
  for (Index i = 0; i < std::ssize(waves); ++i) {
    for (Index k = 0; k < count; ++k) {
      waves[i][k].level = std::exp(nepers[i * count + k]);
    }
    waves[i] = asCyclePoint(scaled(waves[i], rms / rmsOf(waves[i])));
  }
}

}  // namespace wavematch
