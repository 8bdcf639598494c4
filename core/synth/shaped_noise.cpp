#include "core/synth/shaped_noise.h"

#include "core/dsp/wide.h"
#include "core/synth/kernels.h"

namespace wavematch {
namespace {

constexpr Index kMixedPieces = 1024;  // Of the spline, at once.
constexpr Index kSpareKnots = 6;      // A piece rests on four, and rounding may move either end by one.
constexpr Seconds kLongestKnotStep =
    0.01;  // Where the pitch all but stands still, levels are still read nearby.

constexpr Index kFadesInLap = 4;

// Between these pitches a pulse flattens out. Its bursts are too quick to hear, and its sidebands would
// alias.
constexpr Hertz kHighestWholePulse = 400;
constexpr Hertz kHighestPulse = 800;

std::vector<float> knotsOfPulse(const std::vector<double>& pulse) {
  std::vector<float> knots(pulse.empty() ? 0 : pulse.size() + 3);
  for (std::size_t i = 0; i < knots.size(); ++i) {
    knots[i] = static_cast<float>(pulse[(i + pulse.size() - 1) % pulse.size()]);
  }
  return knots;
}

void applyPulse(std::span<const float> knots, ShapedNoise::Clock cycles, std::span<float> wave) {
  const auto depth = static_cast<float>(
      std::clamp((kHighestPulse - cycles.highestRate) / (kHighestPulse - kHighestWholePulse), 0.0, 1.0));
  kernels::Block<float> gains;
  kernels::readTable({knots.data(), kPulseSteps, kernels::TableKind::Knots}, cycles.readings,
                     std::ssize(wave), gains.data());
  for (Index i = 0; depth < 1 && i < std::ssize(wave); ++i) {
    gains[i] = std::sqrt(1 + depth * (square(gains[i]) - 1));
  }
  multiply(wave, gains.data());
}

/// Knots that are evenly spaced in time.
struct KnotRun {
  Index first = 0;  ///< Counted from the start of the noise.
  Seconds start = 0;
  Seconds step = 0;
};

/// A level against the index of the knots.
using LevelPowers = std::array<float, 4>;

float levelOfKnot(const LevelPowers& powers, float u) {
  return powers[0] + u * (powers[1] + u * (powers[2] + u * powers[3]));
}

template <typename Knot>
void addKnotsOfType(const Knot* knots, LevelPowers powers, int count, float* mix) {
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    mix[i] += static_cast<float>(knots[i]) * levelOfKnot(powers, static_cast<float>(i));
  }
}

WAVEMATCH_WIDE void addFloatKnots(const float* knots, LevelPowers powers, int count, float* mix) {
  addKnotsOfType(knots, powers, count, mix);
}

WAVEMATCH_WIDE void addShortKnots(const std::int16_t* knots, LevelPowers powers, int count, float* mix) {
  addKnotsOfType(knots, powers, count, mix);
}

/// One run of knots takes over from another at an even power.
struct CrossFade {
  const std::int16_t* from;
  const std::int16_t* to;
  float share;
  float step;
};

WAVEMATCH_WIDE void addFadingKnots(CrossFade fade, LevelPowers powers, int count, float* mix) {
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    const float u = fade.share + fade.step * static_cast<float>(i);
    const auto from = static_cast<float>(fade.from[i]);
    const auto to = static_cast<float>(fade.to[i]);
    mix[i] += (from + u * (to - from)) / std::sqrt(u * u + (1 - u) * (1 - u)) *
              levelOfKnot(powers, static_cast<float>(i));
  }
}

/// Where in a brief loop a lap begins.
Index startOfLap(Index lap, const ShapedTable& table) {
  constexpr std::uint64_t kGolden = 0x9E3779B97F4A7C15U;
  const auto size = static_cast<std::uint64_t>(table.size);
  std::uint64_t bits = (static_cast<std::uint64_t>(lap) + size + table.seedOfLaps) * kGolden;
  bits = (bits ^ (bits >> 32U)) * kGolden;
  return static_cast<Index>((bits >> 32U) % size);
}

/// Adds some of the knots from `first` on, and returns how many. In a brief loop each lap begins at another
/// place, and fades in over the last.
Index addKnotsFrom(const ShapedTable& table, Index first, const LevelPowers& powers, std::span<float> mix) {
  const Index size = table.size;
  const Index inLap = (first % size + size) % size;
  const auto add = [&](auto addKnots, auto knots, Index most) {
    const Index count = std::min({std::ssize(mix), size - inLap, most});
    addKnots(knots, powers, static_cast<int>(count), mix.data());
    return count;
  };
  if (table.pairs) {
    return add(vectorised<addFloatKnots>, &knotsIn(*table.pairs)[inLap], size);
  }
  if (!table.brief) {
    return add(vectorised<addShortKnots>, &table.rounded[inLap], size);
  }
  const Index lap = (first - inLap) / size;
  const Index place = (startOfLap(lap, table) + inLap) % size;
  const Index fade = size / kFadesInLap;
  if (inLap >= fade) {
    return add(vectorised<addShortKnots>, &table.rounded[place], size - place);
  }
  const Index fading = (startOfLap(lap - 1, table) + inLap) % size;
  return add(
      vectorised<addFadingKnots>,
      CrossFade{&table.rounded[fading], &table.rounded[place], static_cast<float>(inLap) / fade, 1.0F / fade},
      std::min({size - place, size - fading, fade - inLap}));
}

/// Returns false if the band is silent there.
bool mixKnots(const ShapedTable& table, const Curve& level, std::uint16_t& bookmark, const GlidingGain& gain,
              KnotRun run, std::span<float> mix) {
  bool sounds = false;
  for (Index done = 0, count = 0; done < std::ssize(mix); done += count) {
    const Seconds time = run.start + done * run.step;
    const CurvePiece piece = level.pieceNear(time, bookmark);
    count = std::ssize(mix) - done;
    if (time + count * run.step > piece.end) {
      count = std::clamp<Index>(static_cast<Index>(std::ceil((piece.end - time) / run.step)), 1, count);
    }
    if (piece.powers != std::array<double, 4>{}) {
      const LevelPowers powers = gain.slope == 0
                                     ? kernels::inSteps(piece, time, run.step, gain.value * table.unit)
                                     : kernels::inSteps(gain.appliedTo(piece, time, time, count * run.step),
                                                        time, run.step, table.unit);
      count = addKnotsFrom(table, run.first + done, powers, mix.subspan(done, count));
      sounds = true;
    }
  }
  return sounds;
}

}  // namespace

ShapedNoise::ShapedNoise(const Noise& noise, int sampleRate, NoiseLoops loops) : nyquist_(sampleRate / 2.0) {
  for (const NoiseBand& band : noise.bands) {
    if (band.isShaped()) {
      std::shared_ptr<const ShapedTable> table = shapedTable(noise.seed, band, loops);
      const std::vector<float> pulse = knotsOfPulse(band.pulse);
      auto group = std::ranges::find_if(groups_, [&](const Group& other) {
        return other.follows == band.follows && other.speed == band.speed &&
               other.knotRate == table->knotRate && other.pulse == pulse;
      });
      if (group == groups_.end()) {
        group = groups_.insert(group, {band.follows, band.speed, table->knotRate, pulse});
      }
      // Half a loop later, or some brief laps later, a noise has nothing in common with itself.
      const Index later = table->size * (table->brief ? 7 : 1) / 2;
      for (const auto& [share, lead] :
           {std::pair(band.likeness, Index{0}), std::pair(std::sqrt(1 - square(band.likeness)), later)}) {
        if (share != 0) {
          group->bands.push_back({&band - noise.bands.data(), band.high, band.level, table, share, lead});
        }
      }
    }
  }
}

void ShapedNoise::addTo(std::span<float> out, std::span<const Seconds> times, const Clocks& clocks,
                        const NoiseGains& gains, std::span<Synth::Bookmark> bookmarks) const {
  const Clock& cycles = clocks.at(static_cast<std::size_t>(NoiseFollows::Pitch));
  for (const Group& group : groups_) {
    const Clock& clock = clocks.at(static_cast<std::size_t>(group.follows));
    const double speed = group.speed * clock.scale * clock.highestRate;
    if (std::ranges::none_of(group.bands, [&](const Band& band) { return roomFor(band, speed) > 0; })) {
      continue;
    }
    // Far up the keyboard, a block passes more knots than the mix holds.
    const double knotsPerSample = speed * group.knotRate / (2 * nyquist_);
    const auto most = static_cast<Index>(
        std::clamp<double>((kMixedPieces - 2 * kSpareKnots) / knotsPerSample, 1, kernels::kBlock));
    for (Index done = 0; done < std::ssize(out); done += most) {
      const Index count = std::min(most, std::ssize(out) - done);
      addGroup(group, out.subspan(done, count), times.subspan(done, count),
               {clock.readings + done, clock.highestRate, clock.scale, clock.lead},
               {cycles.readings + done, cycles.highestRate}, gains, bookmarks);
    }
  }
}

double ShapedNoise::roomFor(const Band& band, double speed) const {
  return std::clamp((1 - band.high * speed / nyquist_) / (1 - kHighestWholeBand), 0.0, 1.0);
}

void ShapedNoise::addGroup(const Group& group, std::span<float> out, std::span<const Seconds> times,
                           Clock clock, Clock cycles, const NoiseGains& gains,
                           std::span<Synth::Bookmark> bookmarks) const {
  constexpr double kFarthestKnot = 1e15;
  const Index count = std::ssize(out);
  const double knotsPerReading = group.speed * clock.scale * group.knotRate;
  const double from = std::clamp(knotsPerReading * clock.readings[0] + clock.lead * group.knotRate,
                                 -kFarthestKnot, kFarthestKnot);
  const double passed = std::clamp<double>(knotsPerReading * (clock.readings[count - 1] - clock.readings[0]),
                                           0, kMixedPieces - kSpareKnots);
  KnotRun run{.first = static_cast<Index>(std::floor(from)) - 2};
  if (passed > 0) {
    run.step = std::min((times.back() - times.front()) / passed, kLongestKnotStep);
  } else if (const double knotRate = knotsPerReading * clock.highestRate; knotRate > 0) {
    run.step = std::min(1 / knotRate, kLongestKnotStep);  // A block of one frame passes none.
  }
  run.start = times.front() + (run.first - from) * run.step;

  alignas(64) std::array<float, kMixedPieces + 3> knots{};
  const std::span<float> mix = std::span(knots).first(static_cast<Index>(passed) + kSpareKnots + 1);
  bool sounds = false;
  for (const Band& band : group.bands) {
    const double share = band.share * roomFor(band, group.speed * clock.scale * clock.highestRate);
    GlidingGain gain = gains.of(band.index);
    gain.value *= share;
    gain.slope *= share;
    const KnotRun own{run.first + band.lead, run.start, run.step};
    std::uint16_t unkept = 0;
    std::uint16_t& bookmark = band.index < std::ssize(bookmarks) ? bookmarks[band.index].level : unkept;
    sounds = (!gain.isSilent() && mixKnots(*band.table, band.level, bookmark, gain, own, mix)) || sounds;
  }
  if (!sounds) {
    return;
  }
  alignas(64) kernels::Block<Cycles> places;
  kernels::Block<float> wave;
  kernels::samplePiece(
      {clock.readings[0], 0, {(from - run.first - 1) / kMixedPieces, knotsPerReading / kMixedPieces}},
      clock.readings, count, places.data(), nullptr);
  kernels::readTable({knots.data(), kMixedPieces, kernels::TableKind::Knots}, places.data(), count,
                     wave.data());
  if (!group.pulse.empty()) {
    applyPulse(group.pulse, cycles, std::span(wave).first(count));
  }
  for (Index i = 0; i < count; ++i) {
    out[i] += wave[i];
  }
}

}  // namespace wavematch
