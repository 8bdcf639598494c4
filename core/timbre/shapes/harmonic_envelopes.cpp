#include "core/timbre/shapes/harmonic_envelopes.h"

#include <stdexcept>

#include "core/dsp/fft.h"
#include "core/dsp/spline.h"
#include "core/model/curve_peak.h"
#include "core/model/folding.h"

namespace wavematch {
namespace {

constexpr double kSearchShare = 0.25;  // Of the spacing, to each side.

/// A spectrum under a Hamming window, in which a sinusoid reads as its own amplitude.
class PeakReader {
 public:
  PeakReader(Index size, int sampleRate)
      : window_(hannWindow(size)),
        fft_(powerOfTwoAtLeast(2.0 * size + 8)),
        power_(fft_.bins().size()),
        binWidth_(static_cast<double>(sampleRate) / fft_.size()) {
    for (float& weight : window_) {
      weight = (0.08F + 0.92F * weight) * 2 / (0.54F * static_cast<float>(size));
    }
  }

  void read(std::span<const float> samples, Frames first) {
    std::ranges::fill(fft_.samples(), 0.0F);
    copyPadded(samples, first, fft_.samples().first(window_.size()));
    multiply(fft_.samples().first(window_.size()), window_.data());
    fft_.forward();
    fft_.powers(power_);
    floor_ = 1e-5 * peakOf(power_);
  }

  struct Reading {
    FoundPartial partial;
    bool clear = false;  ///< A true peak, within 50 dB of the strongest.
  };

  Reading near(Hertz frequency, Hertz reach) const {
    const auto binOf = [&](Hertz value) {
      return std::clamp<Index>(nearestWhole(value / binWidth_), 1, std::ssize(power_) - 2);
    };
    const Index top = std::max_element(power_.begin() + binOf(frequency - reach),
                                       power_.begin() + binOf(frequency + reach) + 1) -
                      power_.begin();
    if (power_[top] <= power_[top - 1] || power_[top] < power_[top + 1]) {
      return {{frequency, std::sqrt(power_[top])}};
    }
    // Beside a null, the parabola would overshoot.
    const auto logAt = [&](Index bin) { return std::log(std::max(power_[bin], 0.1F * power_[top])) / 2; };
    const ParabolaVertex vertex = parabolaVertex(logAt(top - 1), logAt(top), logAt(top + 1));
    return {{(top + vertex.offset) * binWidth_, std::exp(vertex.value)}, power_[top] > floor_};
  }

 private:
  std::vector<float> window_;
  RealFft fft_;
  std::vector<float> power_;
  Hertz binWidth_;
  double floor_ = 0;
};

Curve levelCurve(const Note& note, const HarmonicEnvelopes& envelopes, const Row& levels) {
  const double quietest = 1e-3 * peakValueOf(note.amplitude) + 1e-9;
  std::vector<Point> points;
  for (Index j = 0; j < std::ssize(levels); ++j) {
    const Seconds time = envelopes.onset + (j + 0.5) * kEnvelopeStep;
    const double gain =
        std::max(quietest,
                 (note.meanGainAt(time - kEnvelopeStep / 4) + note.meanGainAt(time + kEnvelopeStep / 4)) / 2);
    // An amplitude curve that is already up at the onset has no attack of its own.
    if (j == 0 && note.meanGainAt(envelopes.onset) > 0.7 * gain) {
      points.push_back({envelopes.onset, 0});
    }
    points.push_back({time, std::max(0.0, levels[j]) * envelopes.peak / gain});
  }
  return Curve(std::move(points));
}

/// A channel takes the share of each envelope that its cycle has of the `folded` one.
Note channelWithEnvelopes(Note note, const HarmonicEnvelopes& envelopes, const Harmonics& folded) {
  for (int k = 1; k <= std::ssize(envelopes.levels); ++k) {
    auto overtone = std::ranges::find(note.overtones, k, &Overtone::harmonic);
    if (overtone == note.overtones.end()) {
      const Radians phase =
          k <= std::ssize(note.cycle.harmonics) ? note.cycle.harmonics[k - 1].phase : -kPi / 2;
      overtone = note.overtones.insert(std::ranges::upper_bound(note.overtones, k, {}, &Overtone::harmonic),
                                       {k, static_cast<double>(k), {}, Curve::constant(phase)});
    }
    const bool known =
        k <= std::min(std::ssize(folded), std::ssize(note.cycle.harmonics)) && folded[k - 1].level != 0;
    const double share = known ? std::abs(note.cycle.harmonics[k - 1].level / folded[k - 1].level) : 1;
    overtone->level = withGain(levelCurve(note, envelopes, envelopes.levels[k - 1]), share);
    for (auto twin = overtone + 1; twin != note.overtones.end() && twin->harmonic == k; ++twin) {
      twin->level = Curve::constant(0);
    }
  }
  return note;
}

}  // namespace

std::vector<FoundPartial> findPartials(const Signal& signal, Hertz pitch, Index count) {
  const Frames onset = onsetFrameOf(signal.samples);
  PeakReader reader(
      std::clamp<Index>(signal.frames() - onset, 4, nearestWhole(8 * kEnvelopeStep * signal.sampleRate)),
      signal.sampleRate);
  reader.read(signal.samples, onset);
  std::vector<FoundPartial> partials;
  Hertz last = 0;
  Hertz spacing = pitch;
  while (std::ssize(partials) < count && (partials.empty() || last + spacing < 0.49 * signal.sampleRate)) {
    const auto [found, clear] = reader.near(last + spacing, kSearchShare * spacing);
    partials.push_back(clear ? found : FoundPartial{last + spacing, 0});
    spacing += (partials.back().frequency - last - spacing) / 4;
    last = partials.back().frequency;
  }
  return partials;
}

HarmonicEnvelopes harmonicEnvelopes(const Signal& signal, Hertz pitch, Index mostPoints) {
  const Frames onset = onsetFrameOf(signal.samples);
  const double hop = kEnvelopeStep * signal.sampleRate;
  const Index points = std::min(mostPoints, static_cast<Index>((signal.frames() - onset) / hop + 0.01));
  const double peak = peakOf(signal.samples);
  if (peak == 0 || points < 1) {
    throw std::invalid_argument(peak == 0 ? "the sound is silent" : "the sound is shorter than 37 ms");
  }
  const std::vector<FoundPartial> partials = findPartials(signal, pitch);
  HarmonicEnvelopes envelopes{pitch, static_cast<double>(onset) / signal.sampleRate, peak,
                              Rows(partials.size(), Row(points))};
  const Index size = nearestWhole(std::max(hop, 4 * signal.sampleRate / pitch));
  PeakReader reader(size, signal.sampleRate);
  for (Index j = 0; j < points; ++j) {
    reader.read(signal.samples, onset + nearestWhole((j + 0.5) * hop) - size / 2);
    double drift = 1;  // Of this frame's pitch, as the harmonic below has it.
    for (std::size_t k = 0; k < partials.size(); ++k) {
      const auto [found, clear] = reader.near(drift * partials[k].frequency, kSearchShare * pitch);
      envelopes.levels[k][j] = found.level / peak;
      drift = clear ? std::clamp(found.frequency / partials[k].frequency, 0.97, 1.03) : 1;
    }
  }
  return envelopes;
}

Note withEnvelopes(Note note, const HarmonicEnvelopes& envelopes) {
  const Harmonics folded = foldedNote(upToLayer(note, Layers::Cycle)).cycle.harmonics;
  return withEachSide(std::move(note), [&](Note channel, Side) {
    return channelWithEnvelopes(std::move(channel), envelopes, folded);
  });
}

}  // namespace wavematch
