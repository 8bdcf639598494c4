#include "core/adjust/typical_spectrum.h"

#include <numeric>
#include <set>
#include "core/model/part_layout.h"

namespace wavematch {
namespace {

constexpr Index kProbesOfSpectrum = 200;
constexpr Index kProbesInBand = 5;

constexpr Decibels kFaintestListed = -75;  // Against the cycle.

Index harmonicCountOf(const Note& note) {
  Index count = 0;
  for (const Side side : sidesOf(note)) {
    count = std::max(count, std::ssize(harmonicsOn(note, side)));
  }
  for (const Overtone& overtone : note.overtones) {
    count = std::max<Index>(count, overtone.harmonic);
  }
  return count;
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
  Harmonics plain = channel.cycle.harmonics;
  plain.resize(powers.harmonics.size());
  for (const Overtone& overtone : channel.overtones) {
    plain[overtone.harmonic - 1].level = 0;
    powers.harmonics[overtone.harmonic - 1] += meanSquareOf(overtone.level) / 2;
  }
  const double total = std::reduce(weights.begin(), weights.end());
  for (std::size_t k = 0; k < plain.size(); ++k) {
    // What lies above half the sample rate is not heard.
    const bool heard = 2 * (k + 1.0) * channel.cycle.frequency < channel.sampleRate;
    powers.harmonics[k] += heard ? total * square(plain[k].level) / 2 : 0;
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
  for (int k = 1; k <= harmonicCountOf(note); ++k) {
    double level = 0;
    for (const Side side : sidesOf(note)) {
      const Harmonics& all = harmonicsOn(note, side);
      level = std::max(level, k <= std::ssize(all) ? std::abs(all[k - 1].level) : 0);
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
    for (const int k : numbers) {
      const Harmonic harmonic = k <= std::ssize(channel.cycle.harmonics)
                                    ? Harmonic::fromPhasor(channel.cycle.harmonics[k - 1].phasor())
                                    : Harmonic();
      channel.overtones.push_back(
          {k, static_cast<double>(k), Curve::constant(harmonic.level), Curve::constant(harmonic.phase)});
    }
    std::ranges::stable_sort(channel.overtones, {}, &Overtone::harmonic);
    return channel;
  });
}

Note withPartGains(Note note, const PartValues& gains, double makeUp, const Region& region) {
  return withEachSide(
      region.isWhole() ? std::move(note) : withHarmonicsListed(std::move(note)), [&](Note channel, Side) {
        for (std::size_t k = 0; region.isWhole() && k < channel.cycle.harmonics.size(); ++k) {
          double& level = channel.cycle.harmonics[k].level;
          level = limitedLevel(level * makeUp * gains.harmonics[k]);
        }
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
