#include "core/match/background/background_ends.h"

#include <numeric>

#include "core/model/curve_points.h"

namespace wavematch {
namespace {

// Of the peak. The filter of infrasound rings into a silence, but slowly.
constexpr float kBendOfSilence = 3e-7F;
constexpr Seconds kFadeOfBackground = 0.004;
constexpr Seconds kHandOver = 0.1;
constexpr Seconds kLastRumble = 0.3;
constexpr Hertz kLowestHeir = 20;
constexpr Hertz kHighestHeir = 380;
constexpr Index kStepsOfHeir = 24;
constexpr double kSpreadOfHeir = 0.2;  // In nepers of frequency.
constexpr double kFaintestHeir = 1e-7;

/// It reaches `value` at `end`, from where it was at `start`.
Curve withEnd(const Curve& level, Seconds start, Seconds end, double value) {
  std::vector<Point> points = pointsWithTimes(level, std::array{start});
  std::erase_if(points, [&](const Point& point) { return point.time > std::midpoint(start, end); });
  points.push_back({end, value});
  return Curve(std::move(points), level.shape());
}

Curve fadedInFrom(Seconds start, const Curve& level) {
  std::vector<Point> points = pointsWithTimes(level, std::array{start + kFadeOfBackground});
  std::erase_if(points, [start](const Point& point) { return point.time < start + kFadeOfBackground / 2; });
  points.insert(points.begin(), {start, 0});
  return Curve(std::move(points), level.shape());
}

/// Noise that sets in at `end`, with the power and about the spectrum that the rumble has had last.
std::optional<NoiseBand> heirOf(const std::vector<Resonance>& rumble, Seconds end) {
  constexpr Index kProbes = 64;
  std::vector<double> powers(kStepsOfHeir, 1e-100);
  for (const Resonance& part : rumble) {
    const std::vector<double> levels = part.level.sampled(probesOver({end - kLastRumble, end}, kProbes));
    const double power =
        std::inner_product(levels.begin(), levels.end(), levels.begin(), 0.0) / (2 * kProbes);
    std::vector<double> shares = probesOver({kLowestHeir, kHighestHeir}, kStepsOfHeir);
    for (double& share : shares) {
      share = std::exp(-std::abs(std::log(share / std::max(kLowestHeir, part.frequency))) / kSpreadOfHeir) /
              share;
    }
    std::ranges::transform(shares, powers, powers.begin(),
                           [scale = power / std::reduce(shares.begin(), shares.end())](
                               double share, double sum) { return sum + scale * share; });
  }
  const double level = std::sqrt(std::reduce(powers.begin(), powers.end()));
  if (level < kFaintestHeir) {
    return std::nullopt;
  }
  std::vector<Decibels> spectrum(powers.size());
  std::ranges::transform(powers, spectrum.begin(), [top = std::ranges::max(powers)](double power) {
    return std::max(kDeepestInSpectrum, std::round(decibelsOfGain(std::sqrt(power / top))));
  });
  return NoiseBand{kLowestHeir, kHighestHeir, Curve({{end, 0}, {end + kHandOver, level}}),
                   std::move(spectrum)};
}

}  // namespace

TimeRange soundingRangeOf(const Signal& recording) {
  const std::vector<float>& samples = recording.samples;
  const auto isSilentAt = [&, least = kBendOfSilence * peakOf(samples)](Frames i) {
    return std::abs(samples[i - 1] - 2 * samples[i] + samples[i + 1]) <= least;
  };
  Frames first = 1;
  Frames last = recording.frames() - 2;
  while (first < last && isSilentAt(first)) {
    ++first;
  }
  while (first < last && isSilentAt(last)) {
    --last;
  }
  return {static_cast<double>(first - 1) / recording.sampleRate,
          static_cast<double>(last + 2) / recording.sampleRate};
}

Background withEndsFinished(Background background, const Signal& recording) {
  const TimeRange sounding = soundingRangeOf(recording);
  const Seconds end = recording.duration();
  const bool endsInSilence = sounding.end < end - kFadeOfBackground;
  for (NoiseBand& band : background.hiss.bands) {
    if (sounding.start > kFadeOfBackground) {
      band.level = fadedInFrom(sounding.start - kFadeOfBackground, band.level);
    }
    if (endsInSilence) {
      band.level = withEnd(band.level, sounding.end - kFadeOfBackground, sounding.end, 0);
    }
  }
  if (auto heir = endsInSilence ? std::nullopt : heirOf(background.rumble, end)) {
    background.hiss.bands.push_back(std::move(*heir));
  }
  for (Resonance& part : background.rumble) {
    // Else the sound would start with a step.
    part.level = fadedInFrom(sounding.start, part.level);
    part.level = endsInSilence ? withEnd(part.level, sounding.end - kFadeOfBackground, sounding.end, 0)
                               : withEnd(part.level, end, end + kHandOver, 0);
  }
  return background;
}

}  // namespace wavematch
