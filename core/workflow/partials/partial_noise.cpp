#include "core/workflow/partials/partial_noise.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/dsp/statistics.h"
#include "core/model/curve_points.h"
#include "core/model/stereo.h"
#include "core/workflow/partials/partial_survey.h"

namespace wavematch {
namespace {

// The blur of a line reaches so far, and so much further with its frequency, but never near the next
// harmonic.
constexpr Hertz kReachOfBlur = 80;
constexpr double kReachOfBlurPerHertz = 0.02;
constexpr double kMostReachInHarmonics = 0.35;
constexpr double kFloorAtReach = 1.4;     // The floor is read so many reaches away.
constexpr double kMinPowerOfLine = 10;    // Over the floor. Less is the roughness of the floor itself.
constexpr double kNegligibleRest = 1e-4;  // Of a band's power.
constexpr Index kProbesOfPitch = 64;

struct SoundingLine {
  Hertz frequency = 0;
  double power = 0;
  bool picked = false;
};

std::vector<SoundingLine> soundingLinesOf(const Note& note, const PartialKeys& keys, TimeRange times) {
  const PartialSurvey survey(note);
  std::vector<SoundingLine> lines;
  lines.reserve(survey.keys().size());
  for (const PartialKey key : survey.keys()) {
    const PartialTrace trace = survey.traceOf(key, times);
    lines.push_back(
        {trace.frequency(), std::reduce(trace.energies.begin(), trace.energies.end()), keys.contains(key)});
  }
  return lines;
}

Hertz typicalPitchOver(const Note& note, TimeRange times) {
  std::vector<Weighted> pitches;
  pitches.reserve(kProbesOfPitch);
  for (const Seconds time :
       probesOver(times.empty() ? TimeRange{0, note.duration()} : times, kProbesOfPitch)) {
    pitches.push_back({note.pitchAt(time), square(note.meanGainAt(time))});
  }
  const Hertz pitch = weightedMedian(std::move(pitches));
  return pitch > 0 ? pitch : note.cycle.frequency;
}

/// The power in each step of a band's spectrum, as the picked lines' and the rest.
struct PartedSpectrum {
  std::vector<double> lines;
  std::vector<double> rest;
};

PartedSpectrum partedSpectrumOf(const NoiseBand& band, const std::vector<SoundingLine>& lines, Hertz pitch) {
  const Index steps = std::ssize(band.spectrum);
  const double speed = band.speed * (band.follows == NoiseFollows::Pitch ? pitch : 1);
  const Hertz width = speed * (band.high - band.low) / steps;
  const auto stepOf = [&](Hertz frequency) {
    return static_cast<Index>(std::clamp((frequency - speed * band.low) / width, 0.0, steps - 1.0));
  };
  const auto frequencyAt = [&](Index step) { return speed * band.low + (step + 0.5) * width; };
  // Between two partials, a step belongs to the one whose skirt is higher there.
  const auto ownerOf = [&](Index step) {
    return &*std::ranges::max_element(lines, {}, [&](const SoundingLine& line) {
      return line.power / square(square(line.frequency - frequencyAt(step)) + square(width));
    });
  };
  std::vector<double> powers(steps);
  std::ranges::transform(band.spectrum, powers.begin(),
                         [](Decibels power) { return square(gainOfDecibels(power)); });
  PartedSpectrum parted{std::vector<double>(steps), powers};
  // A fit leaves dips beside loud partials, which are no floor.
  std::vector<double> sorted = powers;
  std::ranges::sort(sorted);
  const double lowestFloor = sorted[steps / 4];
  for (const SoundingLine& line : lines) {
    const Hertz reach =
        std::min(kReachOfBlur + kReachOfBlurPerHertz * line.frequency, kMostReachInHarmonics * pitch);
    if (!line.picked || line.frequency + reach < speed * band.low ||
        line.frequency - reach > speed * band.high) {
      continue;
    }
    const double floor =
        std::max(lowestFloor, std::min(powers[stepOf(line.frequency - kFloorAtReach * reach - width / 2)],
                                       powers[stepOf(line.frequency + kFloorAtReach * reach + width / 2)]));
    std::vector<Index> owned;
    for (Index step = stepOf(line.frequency - reach); step <= stepOf(line.frequency + reach); ++step) {
      if (powers[step] > floor && ownerOf(step) == &line) {
        owned.push_back(step);
      }
    }
    if (std::ranges::any_of(owned, [&](Index step) { return powers[step] >= kMinPowerOfLine * floor; })) {
      for (const Index step : owned) {
        parted.lines[step] = powers[step] - floor;
        parted.rest[step] = floor;
      }
    }
  }
  return parted;
}

double totalOfSteps(const std::vector<double>& powers) {
  return std::reduce(powers.begin(), powers.end());
}

/// The band with only these powers of its `whole`.
NoiseBand withStepPowers(NoiseBand band, const std::vector<double>& powers, double whole) {
  const double highest = std::ranges::max(powers);
  std::ranges::transform(powers, band.spectrum.begin(), [highest](double power) {
    return std::max(kDeepestInSpectrum, decibelsOfGain(std::sqrt(power / highest)));
  });
  band.level = withGain(band.level, std::sqrt(totalOfSteps(powers) / whole));
  return band;
}

}  // namespace

PartedNoise withNoiseLinesApart(const Note& note, const PartialKeys& keys, TimeRange times) {
  if (note.noise.bands.empty()) {
    return {note, {}};
  }
  const std::vector<SoundingLine> lines = soundingLinesOf(note, keys, times);
  const Hertz pitch = typicalPitchOver(note, times);
  std::vector<Index> lineBands;
  std::vector<std::pair<Index, PartedSpectrum>> splits;
  const Index count = std::ssize(note.noise.bands);
  for (Index i = 0; i < count; ++i) {
    if (!note.noise.bands[i].isShaped()) {
      continue;
    }
    PartedSpectrum parted = partedSpectrumOf(note.noise.bands[i], lines, pitch);
    const double inLines = totalOfSteps(parted.lines);
    if (totalOfSteps(parted.rest) < kNegligibleRest * inLines) {
      lineBands.push_back(i);
    } else if (inLines > 0 && count + std::ssize(splits) < kMostBandsInProject) {
      lineBands.push_back(count + std::ssize(splits));
      splits.emplace_back(i, std::move(parted));
    }
  }
  const auto split = [&](Note channel, Side) {
    std::vector<NoiseBand>& bands = channel.noise.bands;
    for (const auto& [index, parted] : splits) {
      const double whole = totalOfSteps(parted.lines) + totalOfSteps(parted.rest);
      bands.push_back(withStepPowers(bands[index], parted.lines, whole));
      bands[index] = withStepPowers(bands[index], parted.rest, whole);
    }
    return channel;
  };
  return {splits.empty() ? note : withEachSide(note, split), lineBands};
}

}  // namespace wavematch
