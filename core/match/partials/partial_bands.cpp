#include "core/match/partials/partial_bands.h"

#include <deque>
#include <map>
#include <numeric>

#include "core/dsp/complex_fft.h"
#include "core/dsp/parallel.h"
#include "core/dsp/resample.h"
#include "core/match/partials/ringing_peaks.h"

namespace wavematch {
namespace {

constexpr double kLowBandRate = 800;   // Samples a second.
constexpr double kOvertoneFade = 0.6;  // Of the way from an edge to the overtone.
constexpr double kResonanceFade = 0.4;
constexpr Hertz kPeakWidth = 3;
constexpr Hertz kWidestLowBand = 160;
constexpr std::size_t kMostResonances = 80;

/// A band's bins, not yet brought back to time.
struct Cut {
  int harmonic = 0;
  Index centre = 0;
  Index first = 0;
  Index count = 0;
  std::vector<std::vector<Complex>> bins{};  ///< For each channel.
};

Index quickSize(double atLeast) {
  const Index size = powerOfTwoAtLeast(atLeast);
  const Index eighths = std::lrint(std::ceil(8 * atLeast / size));
  return eighths <= 6 ? size / 8 * eighths : size;
}

/// The transforms of a recording's channels against a clock: time itself, or the cycles elapsed.
class Spectrum {
 public:
  /// `timeOf` gives seconds against the clock, and `outerSlope` is its slope beyond its points.
  Spectrum(const Sound& recording, Index size, double origin, double span, Curve timeOf, double outerSlope)
      : size_(size),
        origin_(origin),
        span_(span),
        timeOf_(std::move(timeOf)),
        outerSlope_(outerSlope),
        duration_(recording.duration()) {
    while (ffts_.size() < recording.channels.size()) {
      ffts_.emplace_back(size);
    }
  }

  Index channels() const { return std::ssize(ffts_); }
  RealFft& fft(Index channel) { return ffts_[channel]; }
  /// Bins for one turn in a unit of the clock.
  double span() const { return span_; }

  std::vector<Seconds> timesOf(Index count) const {
    std::vector<double> clock(count);
    for (Index i = 0; i < count; ++i) {
      clock[i] = origin_ + span_ * i / count;
    }
    return timeOf_.sampled(clock, outerSlope_);
  }

  /// Of all channels together.
  std::vector<float> power() {
    std::vector<float> values(size_ / 2 + 1);
    ffts_.front().powers(values);
    for (Index channel = 1; channel < channels(); ++channel) {
      std::ranges::transform(ffts_[channel].bins(), values, values.begin(),
                             [](Complex bin, float sum) { return sum + powerOf(bin); });
    }
    return values;
  }

  /// Takes what is left between two edges out of the spectrum. Each edge is a ramp `fade` bins to either
  /// side.
  Cut take(int harmonic, Index centre, double low, double high, double lowFade, double highFade) {
    const auto ramp = [](double x) { return x >= 1 ? 1 : 0.5 + 0.5 * std::sin(kPi / 2 * std::max(x, -1.0)); };
    Cut cut{harmonic, centre, std::max<Index>(1, std::lrint(low - lowFade))};
    std::vector<float> shares;
    for (Index bin = cut.first; bin < high + highFade && bin < size_ / 2; ++bin) {
      shares.push_back(static_cast<float>(ramp((bin - low + 1e-9) / (lowFade + 1e-9)) *
                                          ramp((high - bin) / (highFade + 1e-9))));
    }
    cut.count = std::ssize(shares);
    for (RealFft& fft : ffts_) {
      std::vector<Complex>& taken = cut.bins.emplace_back(cut.count);
      const std::span<Complex> bins = fft.bins();
      for (Index i = 0; i < cut.count; ++i) {
        taken[i] = bins[cut.first + i] * shares[i];
        bins[cut.first + i] -= taken[i];
      }
    }
    return cut;
  }

  /// How many samples a cut needs over the whole span.
  Index samplesFor(const Cut& cut) const {
    const Index reach =
        std::max(std::abs(cut.centre - cut.first), std::abs(cut.first + cut.count - cut.centre));
    // The low, loud bands get samples close enough to follow the amplitude curve through an attack.
    return quickSize(std::max({16.0, 2.2 * reach, cut.harmonic < 16 ? kLowBandRate * duration_ : 0}));
  }

  /// `times` are those of that many samples.
  PartialBand bandOf(const Cut& cut, Index channel, const std::vector<Seconds>& times) const {
    const Index size = std::ssize(times);
    const double ratio = cut.centre / span_;
    const Complex turn(std::polar(2.0 / size_, -kTwoPi * wrapped(ratio * origin_)));
    // The forward transform of the bins in reverse is their inverse.
    const FftBuffer bins(size);
    for (Index i = 0; i < cut.count; ++i) {
      const Index offset = cut.first + i - cut.centre;
      bins.values()[offset > 0 ? size - offset : -offset] = cut.bins[channel][i] * turn;
    }
    const FftBuffer values(size);
    ComplexFft(size).transform(bins.values().data(), values.values().data());
    const Index begin = std::ranges::lower_bound(times, 0.0) - times.begin();
    const Index end = std::ranges::upper_bound(times, duration_) - times.begin();
    return {cut.harmonic,
            ratio,
            {times.begin() + begin, times.begin() + end},
            {values.values().begin() + begin, values.values().begin() + end}};
  }

 private:
  std::deque<RealFft> ffts_;
  Index size_;
  double origin_;
  double span_;
  Curve timeOf_;
  double outerSlope_;
  Seconds duration_;
};

/// A quick size with room after the recording, so that its end does not ring into its start.
Index paddedSize(const Sound& recording, Hertz pitch) {
  return quickSize(1.02 * recording.frames() + 8 * recording.sampleRate() / std::clamp(pitch, 10.0, 100.0));
}

/// Still empty.
Spectrum warpedSpectrum(const Sound& recording, const Note& note) {
  std::vector<Point> inverse;
  for (Frames frame = 0; frame < recording.frames() + 32; frame += 32) {
    const Seconds time = static_cast<double>(frame) / recording.sampleRate();
    if (inverse.empty() || note.cyclesAt(time) > inverse.back().time) {
      inverse.push_back({note.cyclesAt(time), time});
    }
  }
  const Cycles origin = inverse.front().time;
  const Cycles span = 1.01 * (inverse.back().time - origin) + 8;
  return {recording,
          paddedSize(recording, note.cycle.frequency),
          origin,
          span,
          Curve(std::move(inverse)),
          1 / note.cycle.frequency};
}

/// `positions` are those of the transform's samples, in frames.
void transformWarped(const Signal& recording, std::span<const double> positions, RealFft& fft) {
  const Index size = std::ssize(positions);
  forEachInParallel(2, [&](Index half) {
    interpolate(recording.samples, positions.subspan(half * size / 2, size / 2),
                fft.samples().subspan(half * size / 2, size / 2));
  });
  fft.forward();
}

Index strongestBin(std::span<const float> power, double low, double high) {
  const auto at = [&](double bin) {
    return power.begin() + std::clamp<Index>(std::lrint(bin), 0, std::ssize(power) - 1);
  };
  return std::max_element(at(low), at(high) + 1) - power.begin();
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

std::vector<Cut> takeResonances(Spectrum& spectrum, std::span<const float> ringing, const Note& note,
                                double leastShare) {
  const std::vector<float> power = spectrum.power();
  const auto [pitch, spread] = pitchStatisticsOf(note);
  const double spacing = pitch * spectrum.span();
  const Series series = findSeries(power, spacing);
  const Index width = std::max<Index>(2, std::lrint(kPeakWidth * spectrum.span()));
  std::vector<Peak> peaks = resonancePeaks(power, ringing, width, leastShare);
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
  std::vector<Cut> cuts;
  cuts.reserve(peaks.size());
  std::ranges::reverse(peaks);
  for (const Peak& peak : peaks) {
    cuts.push_back(spectrum.take(0, peak.centre, peak.low, peak.high,
                                 kResonanceFade * (peak.centre - peak.low),
                                 kResonanceFade * (peak.high - peak.centre)));
  }

  // Under the fundamental no overtone takes what is left.
  const std::vector<float> left = spectrum.power();
  const double top = std::min<double>(0.5 * spacing, power.size() - 1);
  const double count = std::ceil(top / (kWidestLowBand * spectrum.span()));
  for (int i = 0; i < count; ++i) {
    const double step = top / count;
    const double fade = 0.25 * step;
    cuts.push_back(spectrum.take(0, strongestBin(left, i * step, (i + 1) * step), i * step - fade,
                                 (i + 1) * step, 0, fade));
  }
  return cuts;
}

std::vector<Cut> takeOvertones(Spectrum& spectrum, const Note& note) {
  const std::vector<float> power = spectrum.power();
  const Series series = findSeries(power, spectrum.span());
  const double highest =
      std::min(0.5 * note.sampleRate / note.cycle.frequency, (power.size() - 1) / spectrum.span());
  std::vector<Cut> cuts;
  double low = 0.3 * spectrum.span();
  for (int k = 1; series.ratioOf(k) < highest && k <= kMostHarmonics; ++k) {
    const double place = series.ratioOf(k) * spectrum.span();
    const double high = series.ratioOf(k + 0.5) * spectrum.span();
    const double fade = kOvertoneFade * (high - place);
    const Index peak = strongestBin(power, place - 0.5 * (high - place), place + 0.5 * (high - place));
    const auto band = std::span(power).subspan(
        std::lrint(low), std::min<Index>(std::lrint(high), std::ssize(power)) - std::lrint(low));
    const bool standsOut = power[peak] > 20 * std::accumulate(band.begin(), band.end(), 0.0) / band.size();
    cuts.push_back(spectrum.take(k, standsOut ? peak : std::lrint(place), low, high, 0, fade));
    low = high - fade;
  }
  return cuts;
}

using ChannelBands = std::vector<std::vector<PartialBand>>;

ChannelBands bandsOf(const Spectrum& spectrum, const std::vector<Cut>& cuts) {
  std::map<Index, std::vector<Seconds>> times;
  for (const Cut& cut : cuts) {
    if (const Index size = spectrum.samplesFor(cut); !times.contains(size)) {
      times[size] = spectrum.timesOf(size);
    }
  }
  ChannelBands bands(spectrum.channels(), std::vector<PartialBand>(cuts.size()));
  forEachInParallel(std::ssize(cuts), [&](Index i) {
    for (Index channel = 0; channel < spectrum.channels(); ++channel) {
      bands[channel][i] = spectrum.bandOf(cuts[i], channel, times.at(spectrum.samplesFor(cuts[i])));
    }
  });
  return bands;
}

/// What has not been taken out of a plain transform.
Signal restOf(RealFft& fft, const Sound& recording) {
  fft.inverse();
  Signal rest{std::vector<float>(recording.frames()), recording.sampleRate()};
  std::ranges::transform(fft.samples().first(recording.frames()), rest.samples.begin(),
                         [size = static_cast<float>(fft.size())](float sample) { return sample / size; });
  return rest;
}

/// Of all channels together. `spare` is overwritten.
std::vector<float> ringingPowerOfChannels(const Sound& recording, const Note& note, Spectrum& spare) {
  std::vector<std::vector<float>> each(spare.channels());
  forEachInParallel(spare.channels(),
                    [&](Index i) { each[i] = ringingPowerOf(recording.channels[i], note, spare.fft(i)); });
  if (recording.isStereo()) {
    std::ranges::transform(each.front(), each.back(), each.front().begin(), std::plus());
  }
  return std::move(each.front());
}

}  // namespace

ChannelBands partialBandsOfChannels(const Sound& recording, const Note& note, double leastShare) {
  const Index size = paddedSize(recording, note.cycle.frequency);
  Spectrum plain(recording, size, 0, static_cast<double>(size) / recording.sampleRate(), {}, 1);
  std::vector<float> ringing;
  Spectrum warped = warpedSpectrum(recording, note);
  std::vector<double> positions;
  bothInParallel(
      [&] {
        forEachInParallel(plain.channels(), [&](Index i) {
          copyPadded(recording.channels[i].samples, 0, plain.fft(i).samples());
          plain.fft(i).forward();
        });
        positions = warped.timesOf(size);
        std::ranges::transform(positions, positions.begin(),
                               [rate = recording.sampleRate()](Seconds time) { return time * rate; });
      },
      [&] { ringing = ringingPowerOfChannels(recording, note, warped); });
  const std::vector<Cut> resonances = takeResonances(plain, ringing, note, leastShare);
  ChannelBands bands;
  ChannelBands overtones;
  bothInParallel(
      [&] {
        forEachInParallel(plain.channels(), [&](Index i) {
          transformWarped(restOf(plain.fft(i), recording), positions, warped.fft(i));
        });
        overtones = bandsOf(warped, takeOvertones(warped, note));
      },
      [&] { bands = bandsOf(plain, resonances); });
  for (Index channel = 0; channel < plain.channels(); ++channel) {
    std::ranges::move(overtones[channel], std::back_inserter(bands[channel]));
    std::erase_if(bands[channel], [](const PartialBand& band) { return band.times.size() < 2; });
  }
  return bands;
}

}  // namespace wavematch
