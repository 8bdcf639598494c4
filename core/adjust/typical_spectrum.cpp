#include "core/adjust/typical_spectrum.h"

#include <numeric>
#include <set>

#include "core/adjust/loudness.h"
#include "core/model/cycle_course.h"
#include "core/model/edits/cycle_edits.h"
#include "core/model/part_layout.h"

namespace wavematch {
namespace {

constexpr Index kProbesOfSpectrum = 200;
constexpr Index kProbesInBand = 5;
constexpr double kMostNoiseOfColour = 0.12;  // Against the partials, in power, unless the note has more.

constexpr Decibels kFaintestListed = -75;  // Against the cycle.

Index harmonicCountOf(const Note& note) {
  Index count = 0;
  for (const Side side : sidesOf(note)) {
    const CyclePoints& points =
        side == Side::Right && note.right ? note.right->cyclePoints : note.cyclePoints;
    count = std::max({count, std::ssize(harmonicsOn(note, side)), harmonicCountOf(points)});
  }
  for (const Overtone& overtone : note.overtones) {
    count = std::max<Index>(count, overtone.harmonic);
  }
  return count;
}

/// The sum over `times` of each harmonic's squared level in the cycle, times `weights`.
std::vector<double> summedSquaresOf(const Note& channel, std::span<const Seconds> times,
                                    std::span<const double> weights) {
  const bool steady = channel.cyclePoints.empty();
  std::vector<double> sums;
  for (std::size_t i = 0; i < (steady ? 1 : times.size()); ++i) {
    const Harmonics cycle = soundingCycleAt(channel, times[i]);
    const double weight = steady ? std::reduce(weights.begin(), weights.end()) : weights[i];
    sums.resize(cycle.size());
    for (std::size_t k = 0; k < cycle.size(); ++k) {
      sums[k] += weight * square(cycle[k].level);
    }
  }
  return sums;
}

/// `weights` are the squares of the amplitude at `times`, over the number of probes in all channels.
void addPowersOf(const Note& channel, std::span<const Seconds> times, std::span<const double> weights,
                 PartValues& powers) {
  std::vector<double> values(times.size());
  const auto meanSquareOf = [&](const Curve& level) {
    level.sample(times, values);
    return std::transform_reduce(values.begin(), values.end(), weights.begin(), 0.0, std::plus(),
                                 [](double value, double weight) { return weight * square(value); });
  };
  std::vector<double> plain = summedSquaresOf(channel, times, weights);
  plain.resize(powers.harmonics.size());
  for (const Overtone& overtone : channel.overtones) {
    plain[overtone.harmonic - 1] = 0;
    powers.harmonics[overtone.harmonic - 1] += meanSquareOf(overtone.level) / 2;
  }
  for (std::size_t k = 0; k < plain.size(); ++k) {
    // What lies above half the sample rate is not heard.
    const bool heard = 2 * (k + 1.0) * channel.cycle.frequency < channel.sampleRate;
    powers.harmonics[k] += heard ? plain[k] / 2 : 0;
  }
  for (std::size_t i = 0; i < channel.resonances.size(); ++i) {
    powers.resonances[i] += meanSquareOf(channel.resonances[i].level) / 2;
  }
  for (std::size_t i = 0; i < channel.noise.bands.size(); ++i) {
    powers.bands[i] += meanSquareOf(channel.noise.bands[i].level);
  }
}

/// The loudest that are not yet listed.
std::set<int> harmonicsToList(const Note& note, Index mostOvertones) {
  std::vector<std::pair<double, int>> levels;
  const double faintest = gainOfDecibels(kFaintestListed) * cycleLevelOf(note);
  const std::array peaks{peakLevelsOf(note), peakLevelsOf(channelOf(note, Side::Right))};
  for (int k = 1; k <= harmonicCountOf(note); ++k) {
    double level = 0;
    for (const std::vector<double>& all : peaks) {
      level = std::max(level, k <= std::ssize(all) ? all[k - 1] : 0);
    }
    if (level > faintest && std::ranges::count(note.overtones, k, &Overtone::harmonic) == 0) {
      levels.emplace_back(level, k);
    }
  }
  std::ranges::sort(levels, std::greater());
  levels.resize(std::clamp<Index>(mostOvertones - std::ssize(note.overtones), 0, std::ssize(levels)));
  std::set<int> numbers;
  for (const auto& [level, k] : levels) {
    numbers.insert(k);
  }
  return numbers;
}

/// A channel with its cycle and its cycle points multiplied by `gains` and `makeUp`. Within a region only the
/// points can change, and the loudness of the cycle stays.
Note withCycleGains(Note channel, std::span<const double> gains, double makeUp, const Region& region) {
  const auto multiply = [&](Harmonics& harmonics, double factor, Seconds time) {
    for (std::size_t k = 0; k < harmonics.size(); ++k) {
      harmonics[k].level = limitedLevel(harmonics[k].level * region.gainAt(time, factor * gains[k]));
    }
  };
  const Note before = channel;
  channel.cyclePoints = withEachPoint(channel.cyclePoints, [&](CyclePoint& point) {
    multiply(point.harmonics, makeUp, point.time);
    point.recorded = point.recorded && region.weightAt(point.time) == 0;
  });
  if (!region.isWhole()) {
    return channel;
  }
  multiply(channel.cycle.harmonics, makeUp, 0);
  if (!before.cyclePoints.empty() && rmsOf(channel.cycle.harmonics) > 0) {
    // The typical cycle now only sets the loudness, which must be what the gains make of the points.
    const std::vector<Seconds> times = probesOver(region.times(), kProbesOfSpectrum);
    std::vector<double> weights(times.size());
    std::ranges::transform(times, weights.begin(),
                           [&](Seconds time) { return square(before.meanGainAt(time)) + 1e-100; });
    const PartValues powers{summedSquaresOf(before, times, weights)};
    const double wanted =
        makeUp / makeUpFor({{gains.begin(), gains.end()}}, powers) * rmsOf(before.cycle.harmonics);
    channel.cycle.harmonics =
        scaled(channel.cycle.harmonics, std::min(wanted, kHighestGain) / rmsOf(channel.cycle.harmonics));
  }
  return channel;
}

}  // namespace

PartValues meanPowersOf(std::span<const Note* const> channels, std::span<const Seconds> times) {
  const Note& first = *channels.front();
  std::vector<double> weights(times.size());
  std::ranges::transform(times, weights.begin(), [&](Seconds time) {
    return square(first.meanGainAt(time)) / (std::ssize(times) * std::ssize(channels));
  });
  PartValues powers{std::vector<double>(std::max(harmonicCountOf(first), harmonicCountOf(*channels.back()))),
                    std::vector<double>(first.resonances.size()),
                    std::vector<double>(first.noise.bands.size())};
  for (const Note* channel : channels) {
    addPowersOf(*channel, times, weights, powers);
  }
  return powers;
}

PartValues typicalPowersOf(const Note& note, const Region& region) {
  const Note left = channelOf(note, Side::Left);
  const Note right = channelOf(note, Side::Right);
  const std::array channels{&left, &right};
  return meanPowersOf(std::span(channels).first(sidesOf(note).size()),
                      probesOver(region.times(), kProbesOfSpectrum));
}

FrequencyRange frequenciesOf(const NoiseBand& band, const Note& note) {
  const double speed = band.speed * (band.follows == NoiseFollows::Pitch ? note.cycle.frequency : 1);
  return {speed * band.low, speed * band.high};
}

PartValues gainsAlong(const Note& note, const PartValues& powers,
                      const std::function<double(double)>& gainAt) {
  PartValues gains;
  for (Index k = 1; k <= std::ssize(powers.harmonics); ++k) {
    gains.harmonics.push_back(gainAt(static_cast<double>(k)));
  }
  for (const Resonance& resonance : note.resonances) {
    gains.resonances.push_back(gainAt(resonance.frequency / note.cycle.frequency));
  }
  for (const NoiseBand& band : note.noise.bands) {
    const auto [low, high] = frequenciesOf(band, note);
    Decibels mean = 0;
    for (const Hertz frequency : probesOver({low, high}, kProbesInBand)) {
      mean += decibelsOfGain(gainAt(frequency / note.cycle.frequency)) / kProbesInBand;
    }
    gains.bands.push_back(gainOfDecibels(mean));
  }
  return gains;
}

double makeUpFor(const PartValues& gains, const PartValues& powers) {
  double before = 0;
  double after = 0;
  for (const auto list : {&PartValues::harmonics, &PartValues::resonances, &PartValues::bands}) {
    for (std::size_t i = 0; i < (powers.*list).size(); ++i) {
      before += (powers.*list)[i];
      after += (powers.*list)[i] * square((gains.*list)[i]);
    }
  }
  return after > 0 ? std::sqrt(before / after) : 1;
}

Note withHarmonicsListed(Note note, Index mostOvertones) {
  const std::set<int> numbers = harmonicsToList(note, mostOvertones);
  return withEachSide(std::move(note), [&](Note channel, Side) {
    std::ranges::move(harmonicsAsOvertones(channel, std::vector(numbers.begin(), numbers.end())),
                      std::back_inserter(channel.overtones));
    std::ranges::stable_sort(channel.overtones, {}, &Overtone::harmonic);
    return channel;
  });
}

Note withPartGains(Note note, const PartValues& gains, double makeUp, const Region& region) {
  if (!region.isWhole()) {
    note = note.cyclePoints.empty() ? withHarmonicsListed(std::move(note))
                                    : withCyclePointsAt(std::move(note), region.corners());
  }
  return withEachSide(std::move(note), [&](Note channel, Side) {
    channel = withCycleGains(std::move(channel), gains.harmonics, makeUp, region);
    for (Overtone& overtone : channel.overtones) {
      overtone.level =
          withGainWithin(overtone.level, makeUp * gains.harmonics[overtone.harmonic - 1], region);
    }
    for (std::size_t i = 0; i < channel.resonances.size(); ++i) {
      channel.resonances[i].level =
          withGainWithin(channel.resonances[i].level, makeUp * gains.resonances[i], region);
    }
    for (std::size_t i = 0; i < channel.noise.bands.size(); ++i) {
      channel.noise.bands[i].level =
          withGainWithin(channel.noise.bands[i].level, makeUp * gains.bands[i], region);
    }
    return channel;
  });
}

Note withColourGains(const Note& note, PartValues gains, const PartValues& powers, const Region& region) {
  const auto totalOf = [](const std::vector<double>& values) {
    return std::reduce(values.begin(), values.end());
  };
  const auto totalAfter = [&](auto list) {
    return std::transform_reduce((powers.*list).begin(), (powers.*list).end(), (gains.*list).begin(), 0.0,
                                 std::plus(), [](double power, double gain) { return power * square(gain); });
  };
  // Noise that comes in bursts has higher peaks.
  double had = 0;
  double noise = 0;
  for (std::size_t i = 0; i < powers.bands.size(); ++i) {
    const std::vector<double>& pulse = note.noise.bands[i].pulse;
    const double burst = powers.bands[i] * (pulse.empty() ? 1 : square(std::ranges::max(pulse)));
    had += burst;
    noise += burst * square(gains.bands[i]);
  }
  const double own = had / (totalOf(powers.harmonics) + totalOf(powers.resonances) + 1e-200);
  const double most = std::max(own, kMostNoiseOfColour) *
                      (totalAfter(&PartValues::harmonics) + totalAfter(&PartValues::resonances));
  if (most > 0 && noise > most) {
    std::ranges::transform(gains.bands, gains.bands.begin(),
                           [cut = std::sqrt(most / noise)](double gain) { return cut * gain; });
  }
  Note result = withLoudnessOf(note, withPartGains(note, gains, makeUpFor(gains, powers), region), region,
                               kSmoothingOfColour);
  return region.isWhole() ? withCrestOf(note, std::move(result)) : result;
}

std::vector<float> inPartLayout(const PartValues& values, const Note& note, double whole) {
  const PartLayout layout(note);
  std::vector<float> shares(layout.size());
  const std::span list(shares);
  const auto shareOf = [whole](double value) { return static_cast<float>(value / whole); };
  std::ranges::transform(note.overtones, layout.overtonesIn(list).begin(), [&](const Overtone& overtone) {
    return shareOf(values.harmonics[overtone.harmonic - 1]);
  });
  std::ranges::transform(values.resonances, layout.resonancesIn(list).begin(), shareOf);
  std::ranges::transform(values.bands, layout.noiseIn(list).begin(), shareOf);
  return shares;
}

}  // namespace wavematch
