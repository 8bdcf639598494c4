#include "core/adjust/tone.h"

#include "core/adjust/loudness.h"
#include "core/adjust/noise_lines.h"
#include "core/dsp/statistics.h"
#include "core/model/curve_peak.h"
#include "core/model/folding.h"
#include "core/model/layers.h"

namespace wavematch {
namespace {

constexpr double kTellingShare = 0.01;  // Of the loudest harmonic's power.
constexpr Index kProbesOfDetuning = 48;
constexpr Hertz kHighestTilted = 15000;  // Else the loudness would go where few can hear it.
constexpr double kReturnOfTilt = 4;      // Beyond that, a rise is undone so many times as steeply.
constexpr double kMostStrayOffset = 0.02;
constexpr Index kStepsOfGlide = 100;  // Between two points of phase, a partial holds its frequency.
// Of an overtone's harmonic. Else overtones would pile up under what can be heard.
constexpr double kLowestRatio = 0.5;

/// The lowest overtone that is loud enough to tell where the fundamental lies, as a multiple of the pitch.
double fundamentalOf(const Note& note, std::span<const double> ratios, const PartValues& powers) {
  const double loudest = std::ranges::max(powers.harmonics);
  // Where the loudest lies on its harmonic, one that is far off follows some other sound.
  const auto offsetOf = [&](std::size_t i) { return std::abs(ratios[i] / note.overtones[i].harmonic - 1); };
  const auto isStray = [&](std::size_t i) {
    for (std::size_t other = 0; other < ratios.size(); ++other) {
      if (powers.harmonics[note.overtones[other].harmonic - 1] == loudest) {
        return offsetOf(i) > offsetOf(other) + kMostStrayOffset;
      }
    }
    return false;
  };
  double fundamental = 1;
  int lowest = kMostHarmonics + 1;
  for (std::size_t i = 0; i < ratios.size(); ++i) {
    if (const int k = note.overtones[i].harmonic;
        k < lowest && powers.harmonics[k - 1] >= kTellingShare * loudest && !isStray(i)) {
      lowest = k;
      fundamental = ratios[i] / k;
    }
  }
  return lowest == 1 || lowest > kMostHarmonics
             ? fundamental
             : fundamental / std::sqrt(1 + inharmonicityOf(note).value_or(0) * (square(lowest) - 1));
}

/// Makes the overtone `shift` times the pitch higher within the region. At `pivot`, the wave keeps its shape.
Overtone retunedOvertone(Overtone overtone, double shift, const Note& note, const Region& region,
                         Seconds pivot) {
  if (region.isWhole()) {
    shift = std::clamp(overtone.ratio + shift, std::min(overtone.ratio, kLowestRatio * overtone.harmonic),
                       2.0 * kMostHarmonics) -
            overtone.ratio;
    overtone.ratio += shift;
    overtone.phase = withTurn(overtone.phase, -kTwoPi * wrapped(shift * note.cyclesAt(pivot)));
    return overtone;
  }
  const TimeRange times = region.times();
  std::vector<Seconds> bends = region.hasSetFades() ? region.corners(kStepsOfGlide) : std::vector<Seconds>();
  bends.insert(bends.begin(), times.start);
  bends.push_back(times.end);
  overtone.phase = withValues(withPointsAt(overtone.phase, bends), [&](const Point& point) {
    return point.value + kTwoPi * shift * note.cycle.frequency * region.weightedTimeAt(point.time);
  });
  return overtone;
}

}  // namespace

Note withBrightness(const Note& note, Decibels slope, const Region& region) {
  const PartValues powers = typicalPowersOf(note, region);
  const PartValues gains = gainsAlong(note, powers, [&](double ratio) {
    const double top = kHighestTilted / note.cycle.frequency;
    const double beyond = slope > 0 ? kReturnOfTilt * std::max(0.0, std::log2(ratio / top)) : 0;
    return gainOfDecibels(slope * std::max(0.0, std::log2(std::min(ratio, top)) - beyond));
  });
  return withColourGains(note, gains, powers, region);
}

Note withEvenHarmonics(const Note& note, Decibels level, const Region& region) {
  const auto gainOf = [gain = gainOfDecibels(level)](Index harmonic) { return harmonic % 2 == 0 ? gain : 1; };
  // A band has one spectrum for the whole note.
  const Note lined = !region.isWhole() ? note : withEachSide(note, [&](Note channel, Side) {
    for (NoiseBand& band : channel.noise.bands) {
      band = withLinesChanged(std::move(band), note, gainOf);
    }
    return channel;
  });
  PartValues gains = gainsAlong(note, typicalPowersOf(note, region), [](double) { return 1.0; });
  for (Index k = 1; k <= std::ssize(gains.harmonics); ++k) {
    gains.harmonics[k - 1] = gainOf(k);
  }
  return withLoudnessOf(note, withColourGains(lined, gains, typicalPowersOf(lined, region), region), region,
                        kSmoothingOfColour);
}

Hertz typicalDetuningOf(const Curve& level, const Curve& phase, const Note& note, TimeRange times) {
  const Seconds step = times.length() / kProbesOfDetuning;
  if (phase.size() < 2 || step <= 0) {
    return 0;
  }
  std::vector<Weighted> slopes;
  for (const Seconds time : probesOver(times, kProbesOfDetuning)) {
    slopes.push_back({(phase.valueAt(time + step / 2) - phase.valueAt(time - step / 2)) / (kTwoPi * step),
                      std::abs(level.valueAt(time)) * note.meanGainAt(time)});
  }
  return weightedMedian(std::move(slopes));
}

Note withInharmonicity(const Note& note, double factor, const Region& region) {
  if (note.overtones.empty()) {
    return note;
  }
  const Note mono = foldedNote(note);
  std::vector<double> ratios;
  ratios.reserve(mono.overtones.size());
  for (const Overtone& overtone : mono.overtones) {
    ratios.push_back(overtone.ratio +
                     typicalDetuningOf(overtone.level, overtone.phase, mono, region.times()) /
                         mono.cycle.frequency);
  }
  const double fundamental = fundamentalOf(mono, ratios, typicalPowersOf(mono, region));
  const Seconds pivot = peakPointOf(note.amplitude).time;
  const Note retuned = withEachSide(note, [&](Note channel, Side) {
    for (std::size_t i = 0; i < ratios.size(); ++i) {
      Overtone& overtone = channel.overtones[i];
      overtone = retunedOvertone(overtone, (factor - 1) * (ratios[i] - overtone.harmonic * fundamental), note,
                                 region, pivot);
    }
    return channel;
  });
  // Some may have left the range of the sample rate.
  return withLoudnessOf(note, retuned, region, kSmoothingOfColour);
}

}  // namespace wavematch
