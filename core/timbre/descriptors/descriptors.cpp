#include "core/timbre/descriptors/descriptors.h"

#include <numeric>

#include "core/dsp/resample.h"
#include "core/dsp/smoothing.h"
#include "core/dsp/stft.h"
#include "core/model/layers.h"
#include "core/timbre/shapes/harmonic_envelopes.h"

namespace wavematch {
namespace {

constexpr Index kDescribedHarmonics = 256;
constexpr double kFaintestHarmonic = 1e-3;  // Of the strongest: fainter ones are mostly noise.

/// Without the faint harmonics at the top, since irregularity depends on where the list ends.
Row withoutFaintEnd(Row levels) {
  const double faintest = kFaintestHarmonic * std::ranges::max(levels);
  while (levels.size() > 1 && levels.back() < faintest) {
    levels.pop_back();
  }
  return levels;
}

/// Each harmonic's median level over the periods within a frame, which ignores a click.
Row harmonicLevelsAround(const HarmonicFrames& frames, Seconds time) {
  const Seconds reach = 0.25 * kMfccFrame / kMfccRate;
  const Index last = std::min(frames.size() - 1,
                              std::ranges::lower_bound(frames.times, time + reach) - frames.times.begin());
  const Index first =
      std::min(last, std::ranges::lower_bound(frames.times, time - reach) - frames.times.begin());
  Row levels(std::min(frames.harmonics, kDescribedHarmonics));
  std::vector<float> powers(last - first + 1);
  for (std::size_t k = 0; k < levels.size(); ++k) {
    for (Index i = first; i <= last; ++i) {
      powers[i - first] = powerOf(frames.values(i)[k]);
    }
    const auto middle = powers.begin() + std::ssize(powers) / 2;
    std::ranges::nth_element(powers, middle);
    levels[k] = std::sqrt(*middle);
  }
  return levels;
}

double harmonicRatioAround(const HarmonicFrames& frames, Seconds time) {
  const Index middle =
      std::min(frames.size() - 1, std::ranges::lower_bound(frames.times, time) - frames.times.begin());
  const Index first = std::max<Index>(0, middle - 1);
  const Index last = std::min(frames.size() - 1, middle + 1);
  // Frames two apart share no samples, so the product of their harmonics keeps only what repeats.
  double repeated = 0;
  for (Index k = 0; k < frames.harmonics; ++k) {
    repeated += (frames.values(first)[k] * std::conj(frames.values(last)[k])).real() / 2;
  }
  const double power = std::sqrt(static_cast<double>(frames.powers[first]) * frames.powers[last]);
  return power > 0 ? std::clamp(repeated / power, 0.0, 1.0) : 0;
}

double deviationOf(const Row& values) {
  const double count = std::max<double>(1, values.size());
  return std::sqrt(
      std::max(0.0, std::inner_product(values.begin(), values.end(), values.begin(), 0.0) / count -
                        square(std::reduce(values.begin(), values.end()) / count)));
}

/// Shimmer is taken about the level's own mean over 0.2 s.
void measureUnsteadiness(const PitchCourse& course, Description& description) {
  const std::vector<float> levels(course.levels.begin(), course.levels.end());
  const RunningSum sums(levels, std::identity());
  const Index reach = nearestWhole(0.1 / course.step);
  const double quiet = 0.1 * peakOf(levels);
  Row swings;
  Row pitches;
  for (Index i = reach; i + reach < course.size(); ++i) {
    if (std::min({levels[i - reach], levels[i], levels[i + reach]}) > quiet) {
      swings.push_back(levels[i] / (sums.between(i - reach, i + reach) / (2.0 * reach)));
      if (course.isClear(i)) {
        pitches.push_back(course.pitches[i]);
      }
    }
  }
  description.shimmer = deviationOf(swings);
  description.jitter =
      pitches.empty() ? 0
                      : deviationOf(pitches) * pitches.size() / std::reduce(pitches.begin(), pitches.end());
}

double stretchOfPartials(const Recording& recording) {
  Note partials;
  for (const FoundPartial& partial : findPartials(recording.signal, recording.pitch)) {
    const int k = static_cast<int>(partials.overtones.size()) + 1;
    partials.overtones.push_back(
        {k, partial.frequency / recording.pitch, Curve::constant(partial.level), {}});
  }
  return inharmonicityOf(partials).value_or(0);
}

TimbreFrame meanOfFrames(const std::vector<TimbreFrame>& frames) {
  const auto mean = [&](auto valueOf) {
    double sum = 0;
    double weights = 1e-300;
    for (const TimbreFrame& frame : frames) {
      sum += square(frame.level) * valueOf(frame);
      weights += square(frame.level);
    }
    return sum / weights;
  };
  const auto spectral = [&](double SpectralDescriptors::* member) {
    return mean([member](const TimbreFrame& frame) { return frame.spectral.*member; });
  };
  return {.spectral = {spectral(&SpectralDescriptors::centroid), spectral(&SpectralDescriptors::spread),
                       spectral(&SpectralDescriptors::flatness), spectral(&SpectralDescriptors::rolloff)},
          .harmonicRatio = mean(std::mem_fn(&TimbreFrame::harmonicRatio)),
          .flux = mean(std::mem_fn(&TimbreFrame::flux))};
}

}  // namespace

HarmonicDescriptors harmonicDescriptors(std::span<const double> levels) {
  const double sum = std::reduce(levels.begin(), levels.end());
  const double energy = std::inner_product(levels.begin(), levels.end(), levels.begin(), 0.0);
  HarmonicDescriptors result;
  for (Index k = 1; k <= std::ssize(levels) && energy > 0; ++k) {
    const double level = levels[k - 1];
    result.brightness += k * level / sum;
    result.tristimulus.at(static_cast<int>(k > 1) + static_cast<int>(k > 4)) += level / sum;
    if (k > 1) {
      (k % 2 == 0 ? result.even : result.odd) += level / sum;
      result.smoothness += square(level - levels[k - 2]) / energy;
      result.irregularity +=
          k < std::ssize(levels) ? std::abs(level - (levels[k - 2] + level + levels[k]) / 3) : 0;
    }
  }
  return result;
}

Hertz rolloffOf(std::span<const float> power, Hertz binWidth, double share) {
  double left = share * std::accumulate(power.begin(), power.end(), 0.0);
  Index bin = 0;
  for (; bin + 1 < std::ssize(power) && left > power[bin]; ++bin) {
    left -= power[bin];
  }
  return bin * binWidth;
}

SpectralDescriptors spectralDescriptors(std::span<const float> power, Hertz binWidth) {
  double magnitudes = 0;
  double moment = 0;
  double logs = 0;
  for (Index bin = 0; bin < std::ssize(power); ++bin) {
    const float magnitude = std::sqrt(power[bin]);
    magnitudes += magnitude;
    moment += bin * binWidth * magnitude;
    logs += std::log(magnitude + 1e-20F);
  }
  if (magnitudes == 0) {
    return {};
  }
  const Hertz centroid = moment / magnitudes;
  double spread = 0;
  for (Index bin = 0; bin < std::ssize(power); ++bin) {
    spread += square(bin * binWidth - centroid) * power[bin];
  }
  return {centroid, std::sqrt(spread / std::accumulate(power.begin(), power.end(), 0.0)),
          std::exp(logs / power.size()) * power.size() / magnitudes, rolloffOf(power, binWidth, 0.85)};
}

std::vector<bool> Description::loudFrames() const {
  const double quiet = 0.1 * std::ranges::max(frames, {}, &TimbreFrame::level).level;
  std::vector<bool> loud(frames.size());
  for (std::size_t t = 0; t < frames.size(); ++t) {
    loud[t] = frames[t].level > quiet;
  }
  return loud;
}

Description describeTimbre(const Recording& recording) {
  const Signal sound = resampled(recording.signal, kMfccRate);
  Description description{.pitched = recording.pitched, .summary = {}, .mfcc = mfccOf(sound)};
  PowerAnalyser analyser(kMfccFrame);
  std::vector<float> before;
  Row highest;
  for (Index t = 0; t < description.mfcc.size(); ++t) {
    const Seconds time = Mfcc::timeOf(t);
    const std::span<const float> power = analyser.at(sound.samples, t * kMfccHop);
    const Row levels = harmonicLevelsAround(recording.frames, time);
    highest.resize(levels.size());
    std::ranges::transform(levels, highest, highest.begin(), std::ranges::max);
    double change = 0;
    for (std::size_t bin = 0; bin < before.size(); ++bin) {
      change += square(std::sqrt(power[bin]) - std::sqrt(before[bin]));
    }
    before.assign(power.begin(), power.end());
    description.frames.push_back(
        {time, rmsOf(excerpt(sound, t * kMfccHop, kMfccFrame).samples), recording.course.pitchAt(time),
         harmonicDescriptors(withoutFaintEnd(levels)),
         spectralDescriptors(power, static_cast<double>(kMfccRate) / kMfccFrame),
         harmonicRatioAround(recording.frames, time), 4 * std::sqrt(change) / kMfccFrame});
  }
  description.summary = meanOfFrames(description.frames);
  description.summary.level = rmsOf(sound.samples);
  description.summary.pitch = recording.pitch;
  description.summary.harmonic = harmonicDescriptors(withoutFaintEnd(highest));
  description.inharmonicity = stretchOfPartials(recording);
  measureUnsteadiness(recording.course, description);
  return description;
}

std::span<const DescriptorField> descriptorFields() {
  using Frame = const TimbreFrame&;
  static constexpr auto kFields = std::to_array<DescriptorField>({
      {"rms", "Level, RMS", false, [](Frame f) { return f.level; }},
      {"pitch_hz", "Pitch, Hz", true, [](Frame f) { return f.pitch; }},
      {"brightness", "Brightness", true, [](Frame f) { return f.harmonic.brightness; }},
      {"brightness_hz", "Brightness, Hz", true, [](Frame f) { return f.harmonic.brightness * f.pitch; }},
      {"tristimulus_1", "Tristimulus 1", true, [](Frame f) { return f.harmonic.tristimulus[0]; }},
      {"tristimulus_2", "Tristimulus 2", true, [](Frame f) { return f.harmonic.tristimulus[1]; }},
      {"tristimulus_3", "Tristimulus 3", true, [](Frame f) { return f.harmonic.tristimulus[2]; }},
      {"odd", "Odd harmonics", true, [](Frame f) { return f.harmonic.odd; }},
      {"even", "Even harmonics", true, [](Frame f) { return f.harmonic.even; }},
      {"irregularity", "Irregularity", true, [](Frame f) { return f.harmonic.irregularity; }},
      {"smoothness", "Smoothness", true, [](Frame f) { return f.harmonic.smoothness; }},
      {"harmonic_energy_ratio", "Harmonic energy ratio", true, [](Frame f) { return f.harmonicRatio; }},
      {"centroid_hz", "Centroid, Hz", false, [](Frame f) { return f.spectral.centroid; }},
      {"spread_hz", "Spread, Hz", false, [](Frame f) { return f.spectral.spread; }},
      {"flatness", "Flatness", false, [](Frame f) { return f.spectral.flatness; }},
      {"rolloff_hz", "Roll-off, Hz", false, [](Frame f) { return f.spectral.rolloff; }},
      {"flux", "Flux", false, [](Frame f) { return f.flux; }},
  });
  return kFields;
}

}  // namespace wavematch
