#include "core/synth/shaped_table.h"

#include <bit>
#include <limits>
#include <numeric>
#include <random>

#include "core/dsp/recent_cache.h"
#include "core/dsp/spline.h"

namespace wavematch {
namespace {

struct KnotRate {
  Hertz highest;
  double rate;
};
// The spline's images lie 56 dB under a band's top. For the highest bands it is 43 dB, but they are faint.
constexpr std::array<KnotRate, 4> kKnotRates{
    {{750, 4500}, {3000, 18000}, {6000, 36000}, {kHighestShapedNoise, 72000}}};

// Bands differ in their periods, so that the whole takes minutes to repeat.
constexpr std::array<Index, 4> kShortestLoops{5120, 5760, 6400, 7200};  // Knots at the lowest rate.
constexpr Index kBriefLoopsInLong = 8;
// The lines of a brief loop lie about this far apart. Under a spectrum of wider steps the loop is shorter
// still.
constexpr Hertz kStepOfBriefLoop = 5;
constexpr Index kMostShortening = 4;
constexpr double kFewestLinesOfShortened = 24;  // With fewer, one lap would often be in step with the next.
constexpr Seconds kSwellStep = 0.012;
constexpr int kEveningRounds = 3;
constexpr float kEveningExponent =
    0.75F;  // A half would be exact, but restoring the levels undoes some of it.

constexpr std::size_t kMostBytesKept = 32 << 20;
// An instrument holds its tables itself. These need last only until a note's other channel asks for them.
constexpr std::size_t kMostBriefBytesKept = 8 << 20;

/// The generator's sequence is fixed by the standard; a distribution's is not.
double drawFrom(std::minstd_rand& random) {
  return static_cast<double>(random()) / 2147483648.0;
}

/// The magnitude of each bin of a loop, from bin `first` on.
std::vector<float> binLevelsOf(const NoiseBand& band, Seconds period, Index first, Index count) {
  const Index steps = std::ssize(band.spectrum);
  std::vector<double> powerUpTo{0};
  for (const Decibels power : band.spectrum) {
    powerUpTo.push_back(powerUpTo.back() + square(gainOfDecibels(power)));
  }
  const auto shareBelow = [&](double bin) {
    return valueBetween(powerUpTo, (bin / period - band.low) / (band.high - band.low) * steps) /
           powerUpTo.back();
  };
  std::vector<float> levels(count);
  for (Index i = 0; i < count; ++i) {
    levels[i] = static_cast<float>(
        std::sqrt(std::max(0.0, shareBelow(first + i + 0.5) - shareBelow(first + i - 0.5)) / 2));
  }
  return levels;
}

/// Turns a loop down where it is loud over a few steps.
void evenOutSwells(std::span<Complex> loop, Seconds period) {
  const Index blocks = powerOfTwoAtLeast(period / kSwellStep);
  const Index length = std::ssize(loop) / blocks;
  std::vector<float> powers(blocks);
  for (Index i = 0; i < std::ssize(loop); i += length) {
    for (const Complex value : loop.subspan(i, length)) {
      powers[i / length] += powerOf(value);
    }
  }
  for (Index block = 0; block < blocks; ++block) {
    const auto at = [&](Index offset) { return powers[(block + offset) & (blocks - 1)]; };
    const float gain =
        std::pow(at(-2) + 4 * at(-1) + 6 * at(0) + 4 * at(1) + at(2) + 1e-30F, -kEveningExponent);
    for (Complex& value : loop.subspan(block * length, length)) {
      value *= gain;
    }
  }
}

/// Random phases for bins of these levels, changed until their sum hardly swells or fades by chance, so that
/// the level curve is what is heard. That is done with the band moved down to 0 Hz, where it takes few
/// samples.
std::vector<Complex> evenBins(std::span<const float> levels, Seconds period, std::minstd_rand& random) {
  const Index count = std::ssize(levels);
  const Index size = powerOfTwoAtLeast(std::max(1.25 * count, period / kSwellStep));
  const ComplexFft fft(size);
  const FftBuffer bins(size);
  const FftBuffer loop(size);
  const FftBuffer evened(size);
  for (Index i = 0; i < count; ++i) {
    bins.values()[i] = std::polar(levels[i], static_cast<float>(kTwoPi * drawFrom(random)));
  }
  for (int round = 0; round < kEveningRounds; ++round) {
    fft.transform(bins.values().data(), loop.values().data());
    evenOutSwells(loop.values(), period);
    // Two forward transforms give the bins in reverse.
    fft.transform(loop.values().data(), evened.values().data());
    for (Index i = 0; i < count; ++i) {
      const Complex bin = evened.values()[(size - i) & (size - 1)];
      bins.values()[i] = bin * (levels[i] / std::sqrt(powerOf(bin) + 1e-30F));
    }
  }
  return {bins.values().begin(), bins.values().begin() + count};
}

/// The knots, in pairs, of the spline that has these bins from `first` on.
FftBuffer knotPairsOf(std::span<const Complex> bins, Index first, Index knots) {
  constexpr Index kBinsOfOneResponse = 16;
  const Index pairs = knots / 2;
  const FftBuffer spectrum(pairs);
  const std::vector<Complex> turns =
      turningPhasors(std::polar(1.0, kTwoPi * first / knots), 1.0 / knots, std::ssize(bins));
  float boost = 1;
  for (Index i = 0; i < std::ssize(bins); ++i) {
    if (i % kBinsOfOneResponse == 0) {
      boost = static_cast<float>(1 / bSplineResponse((first + i + kBinsOfOneResponse / 2.0) / knots));
    }
    const Complex even = boost * bins[i];
    const Complex odd = even * turns[i];
    // In reverse, so that the forward transform serves as the inverse.
    spectrum.values()[pairs - first - i] += even + Complex(0, 1) * odd;
    spectrum.values()[first + i] += std::conj(even) + Complex(0, 1) * std::conj(odd);
  }
  FftBuffer result(pairs);
  ComplexFft(pairs).transform(spectrum.values().data(), result.values().data());
  return result;
}

/// Two bands may lie in the same place, and must still be unlike each other.
std::uint32_t seedOf(std::uint32_t seed, const NoiseBand& band) {
  seed += 7919U * static_cast<std::uint32_t>(nearestWhole(band.low) + 3 * nearestWhole(band.high));
  for (const Decibels power : band.spectrum) {
    seed = 31 * seed + static_cast<std::uint32_t>(nearestWhole(-power));
  }
  return seed + static_cast<std::uint32_t>(band.follows);
}

/// How many times shorter than other brief loops that of a band can be, and still show all of its spectrum.
Index shorteningOf(const NoiseBand& band) {
  const Hertz width = band.high - band.low;
  const double lines = std::max<double>(std::ssize(band.spectrum), kFewestLinesOfShortened);
  const double most = std::clamp<double>(width / lines / kStepOfBriefLoop, 1, kMostShortening);
  return static_cast<Index>(std::bit_floor(static_cast<unsigned>(most)));
}

ShapedTable withRoundedKnots(ShapedTable table, std::span<const float> knots) {
  float highest = 1;
  for (const float knot : knots) {
    highest = std::max(highest, std::abs(knot));
  }
  table.unit = highest / std::numeric_limits<std::int16_t>::max();
  table.rounded.resize(knots.size());
  std::ranges::transform(knots, table.rounded.begin(), [scale = 1 / table.unit](float knot) {
    return static_cast<std::int16_t>(scale * knot + std::copysign(0.5F, knot));
  });
  return table;
}

ShapedTable makeShapedTable(std::uint32_t seed, const NoiseBand& band, NoiseLoops loops) {
  std::minstd_rand random(seedOf(seed, band));
  random.discard(8);
  const double rate = std::ranges::lower_bound(kKnotRates, band.high, {}, &KnotRate::highest)->rate;
  // The lowest bands are small, and too narrow for a brief loop.
  const bool brief = loops == NoiseLoops::Brief && rate > kKnotRates.front().rate;
  const Index shortening = brief ? shorteningOf(band) : 1;
  const Seconds period = kShortestLoops.at(random() % kShortestLoops.size()) / kKnotRates.front().rate /
                         (brief ? kBriefLoopsInLong * shortening : 1);
  const Index first = nearestWhole(band.low * period);
  const Index count = nearestWhole(band.high * period) + 1 - first;
  ShapedTable table{.knotRate = rate, .size = nearestWhole(rate * period), .brief = brief};
  FftBuffer pairs =
      knotPairsOf(evenBins(binLevelsOf(band, period, first, count), period, random), first, table.size);
  if (loops == NoiseLoops::Long) {
    table.pairs = std::move(pairs);
    return table;
  }
  // If such short loops jumped together, their repeats would be heard as one quick echo.
  table.seedOfLaps = shortening > 1 ? random() : 0;
  return withRoundedKnots(std::move(table), knotsIn(pairs));
}

}  // namespace

std::shared_ptr<const ShapedTable> shapedTable(std::uint32_t seed, const NoiseBand& band, NoiseLoops loops) {
  using Key = std::tuple<std::uint32_t, Hertz, Hertz, NoiseFollows, std::vector<Decibels>>;
  static RecentCache<Key, ShapedTable> keptLong(kMostBytesKept);
  static RecentCache<Key, ShapedTable> keptBrief(kMostBriefBytesKept);
  return (loops == NoiseLoops::Long ? keptLong : keptBrief)
      .valueFor(
          std::tie(seed, band.low, band.high, band.follows, band.spectrum),
          [&] { return makeShapedTable(seed, band, loops); },
          [&](const ShapedTable& table) {
            return table.size * (table.pairs ? sizeof(float) : sizeof(std::int16_t)) +
                   band.spectrum.size() * sizeof(Decibels);
          });
}

}  // namespace wavematch
