#include <numeric>

#include "core/analysis/measures/mel_bands.h"
#include "core/dsp/spline.h"
#include "core/dsp/stft.h"
#include "core/timbre/blend/matching_filter.h"

namespace wavematch {
namespace {

constexpr Decibels kMostBoost = 50;
constexpr Decibels kMostCut = 70;

/// A triangle as wide as two harmonics passes between them without ripple, so it gives the envelope of a
/// harmonic spectrum at any pitch.
TriangleBank envelopeBank(Hertz spacing, Index size, int sampleRate) {
  std::vector<Hertz> edges{0};
  while (edges.size() < 3 || edges[edges.size() - 2] < sampleRate / 2.0) {
    edges.push_back(edges.back() + spacing * std::max(1.0, std::floor(0.04 * edges.back() / spacing)));
  }
  return {edges, size, sampleRate};
}

/// The gains of one frame's bands.
Row bandGainsOf(std::span<const float> own, std::span<const float> wanted, double amount) {
  const double ownTotal = std::accumulate(own.begin(), own.end(), 0.0);
  const double wantedTotal = std::accumulate(wanted.begin(), wanted.end(), 0.0);
  Row gains(own.size(), 1);
  if (ownTotal < 1e-18 || wantedTotal < 1e-18) {
    return gains;
  }
  const double lowest = gainOfDecibels(-kMostCut);
  const double highest = gainOfDecibels(kMostBoost);
  for (std::size_t band = 0; band < gains.size(); ++band) {
    gains[band] =
        std::pow(std::clamp(std::sqrt((wanted[band] / wantedTotal + 1e-12) / (own[band] / ownTotal + 1e-12)),
                            lowest, highest),
                 amount);
  }
  return gains;
}

}  // namespace

Filtered spectralFilter(const Signal& source, const Signal& modifier, const PitchPair& pitches, double amount,
                        Progress& progress) {
  const int rate = source.sampleRate;
  const Index size = powerOfTwoAtLeast(rate * std::max(0.02, 3.5 / pitches.lowest()));
  const Hertz binWidth = static_cast<double>(rate) / size;
  const Hertz spacing = std::max({pitches.source.value_or(0), pitches.modifier.value_or(0), 3 * binWidth});
  const TriangleBank bank = envelopeBank(spacing, size, rate);
  std::vector<Point> centres(bank.size());
  for (Index band = 0; band < bank.size(); ++band) {
    centres[band] = {bank.edges()[band + 1], static_cast<double>(band)};
  }
  const Curve bandOfFrequency(std::move(centres));
  Row bandOfBin(size / 2 + 1);
  for (Index bin = 0; bin <= size / 2; ++bin) {
    bandOfBin[bin] = bandOfFrequency.valueAt(bin * binWidth);
  }

  PowerAnalyser analyser(size);
  std::vector<float> power(size / 2 + 1);
  std::vector<float> own(bank.size());
  std::vector<float> wanted(bank.size());
  Row gains(size / 2 + 1);
  Filtered result{source, {-size / 4.0 / rate, size / 4.0 / rate}};
  const std::vector<float> change =
      filteredByFrames(source.samples, size, [&](Frames centre, std::span<Complex> bins) {
        progress.report(std::clamp(static_cast<double>(centre) / source.frames(), 0.0, 1.0));
        std::ranges::transform(bins, power.begin(), powerOf<float>);
        bank.apply(power, own);
        bank.apply(analyser.at(modifier.samples, centre - size / 2), wanted);
        Row logGains = bandGainsOf(own, wanted, amount);
        std::ranges::transform(logGains, logGains.begin(), [](double gain) { return std::log(gain); });
        double before = 1e-30;
        double after = 1e-30;
        for (Index bin = 0; bin <= size / 2; ++bin) {
          gains[bin] = std::exp(static_cast<float>(valueBetween(logGains, bandOfBin[bin])));
          before += power[bin];
          after += power[bin] * square(gains[bin]);
        }
        const double scale = std::sqrt(before / after);
        for (Index bin = 0; bin <= size / 2; ++bin) {
          bins[bin] *= static_cast<float>(scale * gains[bin] - 1);  // Only the change, so that none is exact.
        }
        auto& shown = result.course.gains.emplace_back();
        for (Index point = 0; point < FilterCourse::kPoints; ++point) {
          shown[point] =
              static_cast<float>(scale * valueBetween(gains, FilterCourse::frequencyOf(point) / binWidth));
        }
      });
  std::ranges::transform(source.samples, change, result.sound.samples.begin(), std::plus());
  return result;
}

}  // namespace wavematch
