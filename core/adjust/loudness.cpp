#include "core/adjust/loudness.h"

#include <numeric>

#include "core/adjust/typical_spectrum.h"
#include "core/dsp/parallel.h"
#include "core/dsp/statistics.h"
#include "core/model/curve_peak.h"
#include "core/model/curve_points.h"
#include "core/model/cycle_course.h"
#include "core/model/outline.h"
#include "core/model/part_layout.h"

namespace wavematch {
namespace {

constexpr Seconds kClosestLoudnessProbes = 0.0007;  // At the onset. They part as the note goes on...
constexpr double kSpreadOfLoudnessProbes = 0.035;   // ...by this share of the time since then...
constexpr Seconds kWidestLoudnessProbes = 0.012;    // ...up to this.
constexpr Index kMostLoudnessProbes = 4000;
constexpr Index kProbedCrests = 24;
constexpr double kFadeUnderNyquist = 0.05;  // Of the sample rate.
constexpr double kLevelOfOnset = 0.05;      // Of the amplitude's peak.
constexpr double kMostMomentaryRise = 2;    // In power, over the highest that the original has nearby.
constexpr double kMostRiseOfTop = 1.1;      // And over the highest that it has at all.
// In an attack, the partials may all be in phase. That is a crack, however little power it has.
constexpr Seconds kLengthOfCrack = 0.06;
constexpr double kHighestCrest = 5;
constexpr double kMostRiseOfCrack = 1.3;
constexpr double kLargestCorrection = 4.6;  // In nepers, like the next.
constexpr double kUnheardCorrection = 0.06;
constexpr double kUnheardPower = 1e-9;  // Of the highest.

constexpr Index kCrestProbes = 12;
constexpr Decibels kMostRiseOfCrest = 2;
constexpr Decibels kHarmlessCrest = 7;
constexpr std::array kSpreadsOfPhase{0.03, 0.08, 0.2, 0.45, 1.0};

/// With each partial as faint as the sample rate makes it.
Note asHeard(Note note) {
  const auto gainAt = [rate = note.sampleRate](Hertz frequency) {
    return std::clamp((0.5 - frequency / rate) / kFadeUnderNyquist, 0.0, 1.0);
  };
  return withEachSide(std::move(note), [&](Note channel, Side) {
    for (Overtone& overtone : channel.overtones) {
      const double gain = gainAt(overtone.ratio * channel.cycle.frequency);
      overtone.level = gain < 1 ? withGain(overtone.level, gain) : overtone.level;
    }
    // Cycle points are scaled to the whole cycle.
    for (Index k = 1; k <= std::ssize(channel.cycle.harmonics) && channel.cyclePoints.empty(); ++k) {
      channel.cycle.harmonics[k - 1].level *= gainAt(k * channel.cycle.frequency);
    }
    return channel;
  });
}

Seconds onsetTimeOf(const Note& note) {
  const double foot = kLevelOfOnset * peakValueOf(note.amplitude);
  const std::span points = note.amplitude.points();
  const auto risen = std::ranges::find_if(points, [foot](const Point& point) { return point.value >= foot; });
  return risen == points.begin() ? 0 : (risen - 1)->time;
}

/// The times of the highest points of all partials. A brief one could lie between any other probes.
std::vector<Seconds> crestTimesOf(const Note& note) {
  std::vector<Point> crests;
  for (const Side side : sidesOf(note)) {
    const Note channel = channelOf(note, side);
    forEachPartial(channel, [&](const auto& partial, Index) {
      const std::vector<double> gains = note.amplitude.sampled(pointTimesOf(partial.level));
      for (Index i = 0; i < partial.level.size(); ++i) {
        crests.push_back({partial.level[i].time, gains[i] * partial.level[i].value});
      }
    });
  }
  const Index count = std::min(kProbedCrests, std::ssize(crests));
  std::ranges::partial_sort(crests, crests.begin() + count, std::greater(), &Point::value);
  std::vector<Seconds> times(count);
  std::transform(crests.begin(), crests.begin() + count, times.begin(),
                 [](const Point& crest) { return crest.time; });
  return times;
}

std::vector<Seconds> loudnessProbesOf(const Note& note, const Note& changed) {
  const Seconds onset = onsetTimeOf(note);
  const Seconds widest = std::max(kWidestLoudnessProbes, note.duration() / kMostLoudnessProbes);
  std::vector<Seconds> times{0};
  while (times.back() < note.duration()) {
    times.push_back(times.back() + std::clamp(kSpreadOfLoudnessProbes * std::abs(times.back() - onset),
                                              kClosestLoudnessProbes, widest));
  }
  std::ranges::copy_if(crestTimesOf(changed), std::back_inserter(times),
                       [](Seconds time) { return time > 0; });
  std::ranges::sort(times);
  const auto doubles =
      std::ranges::unique(times, [](Seconds a, Seconds b) { return b - a < kClosestLoudnessProbes / 8; });
  times.erase(doubles.begin(), doubles.end());
  return times;
}

/// A note's sound at some times, as far as it lies under half the sample rate.
struct Course {
  std::vector<double> powers;
  std::vector<double> peaks;  ///< About the highest that the wave can reach.
};

Course courseOfChannel(const Note& channel, const std::vector<Seconds>& times) {
  constexpr double kPeakOfNoise = 3;
  Course course{powerOfPlainHarmonics(channel).sampled(times), std::vector<double>(times.size())};
  std::ranges::transform(course.powers, course.peaks.begin(),
                         [](double power) { return kPeakOfNoise * std::sqrt(power); });
  std::vector<double> levels(times.size());
  std::vector<double> noise(times.size());
  forEachPartial(channel, [&](const auto& partial, Index) {
    partial.level.sample(times, levels);
    for (std::size_t i = 0; i < times.size(); ++i) {
      course.powers[i] += square(levels[i]) / 2;
      course.peaks[i] += std::abs(levels[i]);
    }
  });
  for (const NoiseBand& band : channel.noise.bands) {
    band.level.sample(times, levels);
    std::ranges::transform(levels, noise, noise.begin(),
                           [](double level, double sum) { return sum + square(level); });
  }
  for (std::size_t i = 0; i < times.size(); ++i) {
    const double gain = channel.meanGainAt(times[i]);
    course.powers[i] = square(gain) * (course.powers[i] + noise[i]);
    course.peaks[i] = std::min(kHighestCrest * std::sqrt(course.powers[i]),
                               gain * (course.peaks[i] + kPeakOfNoise * std::sqrt(noise[i])));
  }
  return course;
}

Course courseOf(const Note& note, const std::vector<Seconds>& times) {
  const Note heard = asHeard(note);
  Course course = courseOfChannel(channelOf(heard, Side::Left), times);
  if (isStereo(note)) {
    const Course right = courseOfChannel(channelOf(heard, Side::Right), times);
    for (std::size_t i = 0; i < times.size(); ++i) {
      course.powers[i] = std::midpoint(course.powers[i], right.powers[i]);
      course.peaks[i] = std::max(course.peaks[i], right.peaks[i]);
    }
  }
  return course;
}

double energyOver(const std::vector<Seconds>& times, const std::vector<double>& powers) {
  double energy = 1e-200;
  for (std::size_t i = 1; i < times.size(); ++i) {
    energy += std::midpoint(powers[i - 1], powers[i]) * (times[i] - times[i - 1]);
  }
  return energy;
}

/// For each time, the gain in nepers that gives `present` the course of `wanted`.
std::vector<double> correctionsOf(const std::vector<double>& wanted, const std::vector<double>& present,
                                  Index reach) {
  const double top = std::ranges::max(wanted);
  const double floor = kUnheardPower * top + 1e-200;
  std::vector<double> nepers(wanted.size());
  for (Index i = 0; i < std::ssize(wanted); ++i) {
    double had = floor;
    double has = floor;
    double highest = floor;
    for (Index near = std::max<Index>(0, i - reach); near <= std::min(std::ssize(wanted) - 1, i + reach);
         ++near) {
      const double weight = 1 - std::abs(near - i) / (reach + 1.0);
      had += weight * wanted[near];
      has += weight * present[near];
      highest = std::max(highest, wanted[near]);
    }
    const double ratio =
        std::min(had / has,
                 std::min(kMostMomentaryRise * highest, kMostRiseOfTop * top + floor) / (present[i] + floor));
    nepers[i] = std::clamp(std::log(ratio) / 2, -kLargestCorrection, kLargestCorrection);
  }
  return nepers;
}

/// A line that keeps within `kUnheardCorrection` of the values, with a corner only where it must have one.
Curve lineAlong(const std::vector<Seconds>& times, const std::vector<double>& values) {
  std::vector<Point> corners{{times.front(), values.front()}};
  double lowest = -1e300;
  double highest = 1e300;
  for (std::size_t i = 1; i < times.size(); ++i) {
    const auto slopeTo = [&](double offset) {
      return (values[i] + offset - corners.back().value) / (times[i] - corners.back().time);
    };
    if (slopeTo(0) < lowest || slopeTo(0) > highest) {
      corners.push_back({times[i - 1], values[i - 1]});
      lowest = -1e300;
      highest = 1e300;
    }
    lowest = std::max(lowest, slopeTo(-kUnheardCorrection));
    highest = std::min(highest, slopeTo(kUnheardCorrection));
  }
  if (times.size() > 1) {
    corners.push_back({times.back(), values.back()});
  }
  return Curve(std::move(corners));
}

/// Times that divide the note's energy evenly.
std::vector<Seconds> loudTimesOf(const Note& note) {
  constexpr Index kProbesOfEnergy = 1000;
  const std::vector<Seconds> times = probesOver({0, note.duration()}, kProbesOfEnergy);
  std::vector<double> energies = note.amplitude.sampled(times);
  std::ranges::transform(energies, energies.begin(), square);
  std::vector<Seconds> chosen{peakPointOf(note.amplitude).time};
  for (const Index probe : probesByWeight(std::move(energies), kCrestProbes)) {
    chosen.push_back(times[probe]);
  }
  return chosen;
}

/// A channel's harmonics at some times, under the amplitude curve.
std::vector<Harmonics> wavesOf(const Note& note, Side side, const std::vector<Seconds>& times) {
  const Note channel = asHeard(channelOf(note, side));
  std::vector<Harmonics> waves(times.size());
  std::ranges::transform(times, waves.begin(), [&](Seconds time) {
    return scaled(harmonicsAt(channel, time), channel.meanGainAt(time));
  });
  return waves;
}

/// The highest peak against the highest RMS, with `turns` added to the phases.
Decibels crestOf(std::vector<Harmonics> waves, std::span<const Radians> turns, double spread) {
  double peak = 1e-100;
  double rms = 1e-100;
  for (Harmonics& wave : waves) {
    for (std::size_t k = 0; k < std::min(wave.size(), turns.size()); ++k) {
      wave[k].phase += spread * turns[k];
    }
    const Extent extent = extentOf(wave);
    peak = std::max<double>({peak, extent.high, -extent.low});
    rms = std::max(rms, rmsOf(wave));
  }
  return decibelsOfGain(peak / rms);
}

/// They delay each harmonic by the share of the power that lies under it.
std::vector<Radians> spreadingTurnsFor(const std::vector<double>& powers) {
  const double total = std::reduce(powers.begin(), powers.end()) + 1e-200;
  std::vector<Radians> turns(powers.size());
  Cycles delay = 0;
  for (std::size_t k = 1; k < powers.size(); ++k) {
    delay += powers[k - 1] / total;
    turns[k] = turns[k - 1] - kTwoPi * delay;
  }
  return turns;
}

Note withPhasesTurned(Note channel, std::span<const Radians> turns, double spread) {
  const auto turn = [&](Harmonics& harmonics) {
    for (std::size_t k = 0; k < std::min(harmonics.size(), turns.size()); ++k) {
      harmonics[k].phase += kTwoPi * wrapped(spread * turns[k] / kTwoPi);
    }
  };
  turn(channel.cycle.harmonics);
  channel.cyclePoints = withEachPoint(channel.cyclePoints, [&](CyclePoint& point) { turn(point.harmonics); });
  for (Overtone& overtone : channel.overtones) {
    overtone.phase =
        withTurn(overtone.phase, kTwoPi * wrapped(spread * turns[overtone.harmonic - 1] / kTwoPi));
  }
  return channel;
}

}  // namespace

std::vector<double> peakBoundsOf(const Note& note, const std::vector<Seconds>& times) {
  return courseOf(note, times).peaks;
}

Note withLoudnessOf(const Note& original, Note changed, const Region& region, Seconds smoothing) {
  if (PartLayout(changed).size() == 0 || changed.frames == 0) {
    return changed;
  }
  const std::vector<Seconds> times = loudnessProbesOf(original, changed);
  Course wanted;
  Course present;
  bothInParallel([&] { wanted = courseOf(original, times); }, [&] { present = courseOf(changed, times); });
  std::vector<double> nepers =
      correctionsOf(wanted.powers, present.powers, nearestWhole(smoothing / kWidestLoudnessProbes));
  const double highest = kMostRiseOfCrack * std::ranges::max(wanted.peaks) + 1e-200;
  const Seconds calm = onsetTimeOf(original) + kLengthOfCrack;
  for (std::size_t i = 0; i < times.size() && times[i] < calm; ++i) {
    nepers[i] =
        std::min(nepers[i], std::max(-kLargestCorrection, std::log(highest / (present.peaks[i] + 1e-200))));
  }
  // The harmonics that no overtone replaces can only have one gain: the usual one.
  std::vector<Weighted> weighted(times.size());
  for (std::size_t i = 1; i < times.size(); ++i) {
    weighted[i] = {nepers[i], std::sqrt(wanted.powers[i]) * (times[i] - times[i - 1])};
  }
  const double usual = weightedMedian(std::move(weighted));
  // Along a slow fade the correction grows by itself, and all of it is needed.
  const Region edges = region.withQuickFades();
  for (std::size_t i = 0; i < times.size(); ++i) {
    nepers[i] *= edges.weightAt(times[i]);
  }
  if (std::ranges::all_of(nepers, [](double gain) { return std::abs(gain) < kUnheardCorrection; })) {
    return changed;
  }
  Curve gain = lineAlong(times, nepers);
  if (!region.isWhole()) {
    gain = withValues(withPointsAt(gain, region.corners()),
                      [&](const Point& point) { return region.weightAt(point.time) > 0 ? point.value : 0; });
  }
  changed = withEachSide(std::move(changed), [&](Note channel, Side) {
    forEachPart(channel, [&](auto& part, Index) { part.level = withCourseOfGain(part.level, gain); });
    return channel;
  });
  if (!region.isWhole()) {
    return changed;
  }
  changed = withCyclesScaled(std::move(changed), std::exp(usual));
  const double makeUp =
      std::sqrt(energyOver(times, wanted.powers) / energyOver(times, courseOf(changed, times).powers));
  return withEachSide(withCyclesScaled(std::move(changed), makeUp), [&](Note channel, Side) {
    forEachPart(channel, [&](auto& part, Index) { part.level = withGainWithin(part.level, makeUp, region); });
    return channel;
  });
}

Note withCrestOf(const Note& original, Note changed) {
  if (changed.frames == 0 || isMuted(changed)) {
    return changed;
  }
  const std::vector<Seconds> times = loudTimesOf(original);
  std::vector<Harmonics> before;
  std::vector<Harmonics> after;
  for (const Side side : sidesOf(changed)) {
    std::ranges::move(wavesOf(original, side, times), std::back_inserter(before));
    std::ranges::move(wavesOf(changed, side, times), std::back_inserter(after));
  }
  double least = crestOf(after, {}, 0);
  const Decibels allowed =
      least <= kHarmlessCrest ? least : crestOf(std::move(before), {}, 0) + kMostRiseOfCrest;
  if (least <= allowed) {
    return changed;
  }
  const std::vector<Radians> turns =
      spreadingTurnsFor(typicalPowersOf(changed, Region(changed, {})).harmonics);
  double best = 0;
  for (const double spread : kSpreadsOfPhase) {
    if (const Decibels crest = least > allowed ? crestOf(after, turns, spread) : least; crest < least - 0.5) {
      least = crest;
      best = spread;
    }
  }
  return best == 0 ? changed : withEachSide(std::move(changed), [&](Note channel, Side) {
    return withPhasesTurned(std::move(channel), turns, best);
  });
}

}  // namespace wavematch
