#include "core/match/partials/partial_bands.h"

#include <numeric>

#include "core/dsp/parallel.h"
#include "core/dsp/resample.h"
#include "core/match/partials/band_cuts.h"
#include "core/match/partials/ringing_peaks.h"
#include "core/match/partials/twin_lines.h"

namespace wavematch {
namespace {

constexpr double kOvertoneFade = 0.6;  // Of the way from an edge to the overtone.
constexpr double kResonanceFade = 0.4;
constexpr Hertz kPeakWidth = 3;
constexpr Hertz kWidestLowBand = 160;
constexpr std::size_t kMostResonances = 80;
constexpr Index kMostSamplesOfSpareSpectra = 1 << 22;  // They save time, at 12 bytes a sample.

BandClock warpedClockOf(const Sound& recording, const Note& note, Index size) {
  std::vector<Point> inverse;
  for (Frames frame = 0; frame < recording.frames() + 32; frame += 32) {
    const Seconds time = static_cast<double>(frame) / recording.sampleRate();
    if (inverse.empty() || note.cyclesAt(time) > inverse.back().time) {
      inverse.push_back({note.cyclesAt(time), time});
    }
  }
  const Cycles origin = inverse.front().time;
  const Cycles span = 1.01 * (inverse.back().time - origin) + 8;
  return {size, origin, span, recording.duration(), Curve(std::move(inverse)), 1 / note.cycle.frequency};
}

/// Turns what has not been taken out of a plain transform into its transform against `clock`.
void warpTransform(RealFft& fft, const BandClock& clock, const Sound& recording) {
  constexpr Index kStretch = 16384;
  fft.inverse();
  std::vector<float> rest(recording.frames());
  std::ranges::transform(fft.samples().first(rest.size()), rest.begin(),
                         [size = static_cast<float>(fft.size())](float sample) { return sample / size; });
  forEachInParallel((clock.size + kStretch - 1) / kStretch, [&](Index i) {
    std::vector<double> positions =
        clock.timesOf(clock.size, i * kStretch, std::min(clock.size, (i + 1) * kStretch));
    std::ranges::transform(positions, positions.begin(),
                           [rate = recording.sampleRate()](Seconds time) { return time * rate; });
    interpolate(rest, positions, fft.samples().subspan(i * kStretch, positions.size()));
  });
  fft.forward();
}

/// The pitch's mean and its spread as a share of it, weighted by the amplitude.
std::pair<Hertz, double> pitchStatisticsOf(const Note& note) {
  std::array<double, 3> sums{1e-100, 1e-100 * note.cycle.frequency, 0};
  for (int i = 0; i < 500; ++i) {
    const Seconds time = (i + 0.5) / 500 * note.duration();
    const double weight = square(note.amplitude.valueAt(time));
    sums = {sums[0] + weight, sums[1] + weight * note.pitchAt(time),
            sums[2] + weight * square(note.pitchAt(time))};
  }
  const Hertz mean = sums[1] / sums[0];
  return {mean, std::sqrt(std::max(0.0, sums[2] / sums[0] - square(mean))) / mean};
}

std::vector<BandCut> takeResonances(ChannelSpectra& spectrum, double span, std::span<const float> ringing,
                                    const Note& note, double leastShare) {
  const std::vector<float> power = spectrum.power();
  const auto [pitch, spread] = pitchStatisticsOf(note);
  const double spacing = pitch * span;
  const Index width = std::max<Index>(2, nearestWhole(kPeakWidth * span));
  Series series;
  std::vector<Peak> peaks;
  bothInParallel([&] { series = findSeries(power, spacing); },
                 [&] { peaks = resonancePeaks(power, ringing, width, leastShare); });
  // An overtone is the strongest peak near its place; vibrato gives it side peaks.
  std::erase_if(peaks, [&, sideways = spread](const Peak& peak) {
    double harmonic = std::max(1.0, std::round(peak.centre / spacing));
    while (harmonic > 1 && series.ratioOf(harmonic - 0.5) * spacing > peak.centre) {
      --harmonic;
    }
    const double place = series.ratioOf(harmonic) * spacing;
    const Index own = strongestBin(power, place - 0.25 * spacing, place + 0.25 * spacing);
    return std::abs(peak.centre - own) < std::min(0.4 * spacing, 4 * width + (0.015 + 4 * sideways) * place);
  });
  std::ranges::sort(peaks, std::greater(),
                    [&](const Peak& peak) { return std::pair(power[peak.centre], peak.centre); });
  peaks.resize(std::min(peaks.size(), kMostResonances));
  // The weak go first: a strong peak's band may reach over them.
  std::vector<BandCut> cuts;
  cuts.reserve(peaks.size());
  std::ranges::reverse(peaks);
  for (const Peak& peak : peaks) {
    cuts.push_back(spectrum.take(
        0, peak.centre,
        {static_cast<double>(peak.low), static_cast<double>(peak.high),
         kResonanceFade * (peak.centre - peak.low), kResonanceFade * (peak.high - peak.centre)}));
  }

  // Under the fundamental no overtone takes what is left.
  const std::vector<float> left = spectrum.power();
  const double top = std::min<double>(0.5 * spacing, power.size() - 1);
  const double count = std::ceil(top / (kWidestLowBand * span));
  for (int i = 0; i < count; ++i) {
    const double step = top / count;
    const double fade = 0.25 * step;
    cuts.push_back(spectrum.take(0, strongestBin(left, i * step, (i + 1) * step),
                                 {i * step - fade, (i + 1) * step, 0, fade}));
  }
  return cuts;
}

std::vector<BandCut> takeOvertones(ChannelSpectra& spectrum, double span, const Note& note) {
  const std::vector<float> power = spectrum.power();
  const Series series = findSeries(power, span);
  const double highest = std::min(0.5 * note.sampleRate / note.cycle.frequency, (power.size() - 1) / span);
  std::vector<BandCut> cuts;
  double low = 0.3 * span;
  for (int k = 1; series.ratioOf(k) < highest && k <= kMostHarmonics; ++k) {
    const double place = series.ratioOf(k) * span;
    const double high = series.ratioOf(k + 0.5) * span;
    const double fade = kOvertoneFade * (high - place);
    const Index peak = strongestBin(power, place - 0.5 * (high - place), place + 0.5 * (high - place));
    const auto band = std::span(power).subspan(
        nearestWhole(low), std::min<Index>(nearestWhole(high), std::ssize(power)) - nearestWhole(low));
    const bool standsOut = power[peak] > 20 * std::accumulate(band.begin(), band.end(), 0.0) / band.size();
    const Index first = nearestWhole(low);
    const std::vector<Index> twins =
        standsOut ? twinLinesIn(band, span / note.cycle.frequency, place / span * note.cycle.frequency)
                  : std::vector<Index>();
    for (std::size_t i = 0; i + 1 < twins.size(); ++i) {
      const double half = (twins[i + 1] - twins[i]) / 2.0;
      cuts.push_back(
          spectrum.take(k, first + twins[i], {low, first + twins[i] + half, 0, kOvertoneFade * half}));
    }
    const Index centre = twins.empty() ? peak : first + twins.back();
    cuts.push_back(spectrum.take(k, standsOut ? centre : nearestWhole(place), {low, high, 0, fade}));
    low = high - fade;
  }
  return cuts;
}

/// Of all channels together. `spare` is overwritten.
std::vector<float> ringingPowerOfChannels(const Sound& recording, const Note& note, ChannelSpectra& spare) {
  std::vector<std::vector<float>> each(spare.channels());
  forEachInParallel(spare.channels(),
                    [&](Index i) { each[i] = ringingPowerOf(recording.channels[i], note, spare.fft(i)); });
  if (recording.isStereo()) {
    std::ranges::transform(each.front(), each.back(), each.front().begin(), std::plus());
  }
  return std::move(each.front());
}

}  // namespace

CutBands cutPartialBands(const Sound& recording, const Note& note, double leastShare) {
  const Index size = paddedSizeOf(recording, note.cycle.frequency);
  const BandClock plain{size, 0, static_cast<double>(size) / recording.sampleRate(), recording.duration()};
  BandClock warped;
  ChannelSpectra spectra(std::ssize(recording.channels), size);
  std::vector<float> ringing;
  const auto transformPlain = [&] {
    spectra.transform(recording);
    warped = warpedClockOf(recording, note, size);
  };
  if (spectra.channels() * size <= kMostSamplesOfSpareSpectra) {
    bothInParallel(transformPlain, [&] {
      ChannelSpectra spare(spectra.channels(), size);
      ringing = ringingPowerOfChannels(recording, note, spare);
    });
  } else {
    ringing = ringingPowerOfChannels(recording, note, spectra);
    transformPlain();
  }
  CutBands bands;
  std::vector<BandCut> resonances = takeResonances(spectra, plain.span, ringing, note, leastShare);
  ringing = std::vector<float>();
  bothInParallel(
      [&] {
        forEachInParallel(spectra.channels(),
                          [&](Index i) { warpTransform(spectra.fft(i), warped, recording); });
      },
      [&] { bands.add(plain, std::move(resonances)); });
  bands.add(warped, takeOvertones(spectra, warped.span, note));
  return bands;
}

}  // namespace wavematch
