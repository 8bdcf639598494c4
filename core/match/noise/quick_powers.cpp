#include "core/match/noise/quick_powers.h"

#include <utility>
#include "core/dsp/complex_fft.h"
#include "core/dsp/high_pass.h"
#include "core/dsp/spline.h"

namespace wavematch {
namespace {

constexpr Seconds kTaper = 0.008;
constexpr double kFadeOfEdge = 0.12;  // Of its frequency, to each side.
constexpr Hertz kWidestFade = 500;
constexpr double kSamplesInCell = 2;  // At least.

/// The transform of the samples round `range`, tapered outside it.
RealFft spectrumOf(const Signal& signal, Frames first, Frames count, Index size) {
  RealFft fft(size);
  const std::span<float> samples = fft.samples().first(count);
  copyPadded(signal.samples, first, samples);
  const Index taper = nearestWhole(kTaper * signal.sampleRate);
  for (Index i = 0; i < taper; ++i) {
    const float share = (static_cast<float>(i) + 0.5F) / static_cast<float>(taper);
    const float gain = share * share * (3 - 2 * share);
    samples[i] *= gain;
    samples[count - 1 - i] *= gain;
  }
  fft.forward();
  return fft;
}

TransitionBand transitionAt(Hertz edge) {
  const Hertz fade = std::min(kWidestFade, kFadeOfEdge * edge);
  return {edge - fade, edge + fade};
}

/// The analytic signal of one band, in fewer samples.
class BandEnvelope {
 public:
  BandEnvelope(Hertz low, Hertz high, Hertz binWidth, Index fftSize, double leastSize) {
    const TransitionBand lower = transitionAt(low);
    const TransitionBand upper = transitionAt(high);
    first_ = nearestWhole(lower.stop / binWidth);
    for (Index bin = first_; bin * binWidth < upper.pass && bin < fftSize / 2; ++bin) {
      const Hertz frequency = bin * binWidth;
      const bool inside = frequency > lower.pass && frequency < upper.stop;
      const double share = inside ? 1 : lower.gainAt(frequency) * (1 - upper.gainAt(frequency));
      gains_.push_back(static_cast<float>(std::sqrt(2 * share) / fftSize));
    }
    size_ = powerOfTwoAtLeast(std::max<double>(leastSize, std::ssize(gains_)));
  }

  Index size() const { return size_; }
  FftBuffer of(RealFft& fft) const {
    // In reverse, so that the forward transform serves as the inverse.
    const FftBuffer bins(size_);
    for (Index i = 0; i < std::ssize(gains_); ++i) {
      bins.values()[size_ - 1 - i] = gains_[i] * fft.bins()[first_ + i];
    }
    FftBuffer values(size_);
    ComplexFft(size_).transform(bins.values().data(), values.values().data());
    return values;
  }

 private:
  Index first_;
  Index size_;
  std::vector<float> gains_;
};

}  // namespace

std::vector<QuickPowers> quickPowersOf(const Recording& recording, const Sound& tonal, TimeRange range,
                                       Index cells, std::span<const Hertz> edges) {
  const int rate = tonal.sampleRate();
  const Frames first = nearestWhole((range.start - kTaper) * rate);
  const Frames count = nearestWhole((range.length() + 2 * kTaper) * rate);
  const Index size = powerOfTwoAtLeast(count);
  const Seconds span = static_cast<double>(size) / rate;
  const std::vector<double> zeros(cells);
  std::vector<QuickPowers> bands(edges.size() - 1, {zeros, zeros, zeros});
  for (Index channel = 0; channel < std::ssize(tonal.channels); ++channel) {
    RealFft ofRecording =
        spectrumOf(recordedOn(recording, static_cast<Side>(channel)).signal, first, count, size);
    RealFft ofTonal = spectrumOf(tonal.channels[channel], first, count, size);
    for (std::size_t band = 0; band < bands.size(); ++band) {
      const BandEnvelope envelope(edges[band], edges[band + 1], 1 / span, size,
                                  kSamplesInCell * cells * span / range.length());
      const FftBuffer recorded = envelope.of(ofRecording);
      const FftBuffer tones = envelope.of(ofTonal);
      const auto sampleAt = [&](Index cell) {
        return static_cast<Index>(
            std::ceil((kTaper + cell * range.length() / cells) / span * envelope.size()));
      };
      for (Index cell = 0, end = sampleAt(0); cell < cells; ++cell) {
        const Index begin = std::exchange(end, std::min(envelope.size(), sampleAt(cell + 1)));
        const double weight = 1.0 / (std::max<Index>(1, end - begin) * std::ssize(tonal.channels));
        for (Index i = begin; i < end; ++i) {
          bands[band].recorded[cell] += weight * powerOf(recorded.values()[i]);
          bands[band].tonal[cell] += weight * powerOf(tones.values()[i]);
          bands[band].rest[cell] += weight * powerOf(recorded.values()[i] - tones.values()[i]);
        }
      }
    }
  }
  return bands;
}

double noisePowerAt(Seconds time, const Noise& noise, Hertz low, Hertz high) {
  double power = 0;
  for (const NoiseBand& band : noise.bands) {
    const Hertz overlap = std::min(high, band.high) - std::max(low, band.low);
    power += overlap > 0 ? square(band.level.valueAt(time)) * overlap / (band.high - band.low) : 0;
  }
  return power;
}

double pulseGainAt(std::span<const double> pulse, Cycles cycles) {
  if (pulse.empty()) {
    return 1;
  }
  const double place = (cycles - std::floor(cycles)) * kPulseSteps;
  const auto step = static_cast<Index>(place);
  const auto at = [&](Index offset) { return pulse[(step + offset + kPulseSteps) % kPulseSteps]; };
  const std::array powers = bSplinePowers(at(-1), at(0), at(1), at(2));
  const double u = place - step;
  return powers[0] + u * (powers[1] + u * (powers[2] + u * powers[3]));
}

}  // namespace wavematch
