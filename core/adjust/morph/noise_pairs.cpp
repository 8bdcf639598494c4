#include "core/adjust/morph/noise_pairs.h"

#include "core/adjust/morph/layer_powers.h"
#include "core/adjust/typical_spectrum.h"
#include "core/dsp/parallel.h"

namespace wavematch {
namespace {

constexpr std::size_t kMostBandsOfMorph = 128;
constexpr double kWidestGapOfNoise =
    3.5;  // In nepers. Beyond it, the fainter note's noise is not raised further.
constexpr double kSameSpeed = 0.03;

/// The noise of one channel.
class NoiseField {
 public:
  explicit NoiseField(const Note& channel) : channel_(channel) {
    for (const NoiseBand& band : channel.noise.bands) {
      ranges_.push_back(frequenciesOf(band, channel));
      powers_.push_back(slowPowersOf(band.level, channel.duration()));
    }
  }

  const NoiseBand& band(Index index) const { return channel_.noise.bands[index]; }

  Trace nepersWithin(FrequencyRange range, double floor) const {
    Trace sum = Trace::of(channel_.duration(), [](Seconds) { return 0.0; });
    for (std::size_t i = 0; i < ranges_.size(); ++i) {
      const auto [low, high] = ranges_[i];
      const double share = (std::min(high, range.high) - std::max(low, range.low)) / (high - low);
      for (Index step = 0; share > 0 && step < sum.size(); ++step) {
        sum[step] += share * powers_[i][step];
      }
    }
    return nepersOfPowers(std::move(sum), floor);
  }

 private:
  Note channel_;
  std::vector<FrequencyRange> ranges_;
  std::vector<Trace> powers_;
};

/// Two such bands are one noise, and would add up like two sines. That is so between versions of one note.
bool isSameNoise(const NoiseBand& a, const NoiseBand& b) {
  return a.low == b.low && a.high == b.high && a.follows == b.follows && a.spectrum == b.spectrum &&
         std::abs(a.speed / b.speed - 1) < kSameSpeed;
}

/// The index of a band in each note, or -1, and its typical power.
struct BandPlaces {
  Index own = -1;
  Index other = -1;
  double power = 0;
};

std::vector<BandPlaces> placesOfBands(const Note& own, const Note& other) {
  const std::vector<double> ownPowers = typicalPowersOf(own, Region(own, {})).bands;
  const std::vector<double> otherPowers = typicalPowersOf(other, Region(other, {})).bands;
  std::vector<BandPlaces> places(ownPowers.size());
  for (Index i = 0; i < std::ssize(places); ++i) {
    places[i] = {i, -1, ownPowers[i]};
  }
  for (Index j = 0; j < std::ssize(otherPowers); ++j) {
    const NoiseBand& band = other.noise.bands[j];
    const auto same = std::ranges::find_if(places, [&](const BandPlaces& place) {
      return place.other < 0 && isSameNoise(own.noise.bands[place.own], band);
    });
    if (same != places.end()) {
      *same = {same->own, j, same->power + otherPowers[j]};
    } else if (2 * frequenciesOf(band, other).low < own.sampleRate) {
      places.push_back({-1, j, otherPowers[j]});
    }
  }
  while (places.size() > kMostBandsOfMorph) {
    places.erase(std::ranges::min_element(places, {}, &BandPlaces::power));
  }
  return places;
}

/// A band that only one note has. Its power, and not its level, fades along with the amount.
Curve fadedBand(const LevelPair& pair, bool own, const Amount& amount) {
  const Curve& level = own ? pair.own : pair.other;
  if (own ? amount.most() == 0 : amount.least() == 1) {
    return level;
  }
  const std::vector<Seconds> times = timesOfMix(pair.own, pair.other, amount, pair.timesOfGap);
  const std::vector<double> amounts = amount.along(times);
  std::vector<double> levels = level.sampled(times);
  for (std::size_t i = 0; i < times.size(); ++i) {
    const double gone = own ? amounts[i] : 1 - amounts[i];
    levels[i] = limitedLevel(levels[i] * std::sqrt(1 - gone) *
                             std::exp((own ? gone : -gone) * pair.gap.at(times[i])));
  }
  return curveInPlaceOf(level, times, levels);
}

BandPair bandPairAt(BandPlaces places, std::span<const NoiseField> own, std::span<const NoiseField> other,
                    const Note& note, double floor) {
  using enum BandPair::From;
  const BandPair::From whose = places.own < 0 ? Other : Own;
  BandPair pair{places.own < 0 ? other.front().band(places.other) : own.front().band(places.own),
                places.own >= 0 && places.other >= 0 ? Both : whose};
  const FrequencyRange range = frequenciesOf(pair.band, note);
  for (std::size_t side = 0; side < own.size(); ++side) {
    LevelPair& levels = pair.levels.emplace_back();
    levels.own = pair.from == Other ? levels.own : own[side].band(places.own).level;
    levels.other = pair.from == Own ? levels.other : other[side].band(places.other).level;
    pair.likenesses.push_back(
        (pair.from == Other ? other[side].band(places.other) : own[side].band(places.own)).likeness);
    const Trace from = own[side].nepersWithin(range, floor);
    Trace gap = other[side].nepersWithin(range, floor);
    for (Index i = 0; i < gap.size(); ++i) {
      gap[i] = std::clamp(gap[i] - from[i], -kWidestGapOfNoise, kWidestGapOfNoise);
    }
    levels.setGap(std::move(gap));
  }
  return pair;
}

}  // namespace

std::vector<BandPair> bandPairsOf(const Note& own, const Note& other, double floor) {
  std::vector<NoiseField> ownFields;
  std::vector<NoiseField> otherFields;
  for (const Side side : sidesOf(own)) {
    ownFields.emplace_back(channelOf(own, side));
    otherFields.emplace_back(channelOf(other, side));
  }
  const std::vector<BandPlaces> places = placesOfBands(own, other);
  std::vector<BandPair> pairs(places.size());
  forEachInParallel(std::ssize(pairs),
                    [&](Index i) { pairs[i] = bandPairAt(places[i], ownFields, otherFields, own, floor); });
  return pairs;
}

void setNoise(std::span<Note> channels, std::span<const BandPair> pairs, const Amount& amount,
              const VibratoMix& vibrato) {
  using enum BandPair::From;
  for (std::size_t side = 0; side < channels.size(); ++side) {
    std::vector<NoiseBand>& bands = channels[side].noise.bands;
    bands.clear();
    for (const BandPair& pair : pairs) {
      if (pair.from != Own || amount.least() < 1) {
        NoiseBand& band = bands.emplace_back(pair.band);
        band.likeness = pair.likenesses[side];
        band.level = pair.from == Both ? levelBetween(pair.levels[side], amount, vibrato)
                                       : fadedBand(pair.levels[side], pair.from == Own, amount);
      }
    }
  }
}

}  // namespace wavematch
