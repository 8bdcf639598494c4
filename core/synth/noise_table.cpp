#include "core/synth/noise_table.h"

#include <random>

#include "core/dsp/fft.h"
#include "core/dsp/recent_cache.h"
#include "core/dsp/smoothing.h"
#include "core/dsp/spline.h"

namespace wavematch {
namespace {

constexpr double kKnotsPerTopPeriod = 4.5;  // Of the band's top: the spline's images lie 43 dB under it.
constexpr Seconds kShortestLoop = 1.1;
constexpr Seconds kSwell = 0.012;
constexpr std::size_t kMostBytesOfFlatTables = 16 << 20;

/// Divides a loop by its own slowly varying RMS.
void evenOut(std::span<float> loop, Seconds period) {
  const Index blocks = std::min(std::ssize(loop), powerOfTwoAtLeast(period / kSwell));
  const Index length = std::ssize(loop) / blocks;
  std::vector<double> powers(blocks);
  for (Index i = 0; i < blocks; ++i) {
    powers[i] = energyOf(loop.subspan(i * length, length)) / length;
  }
  std::vector<double> gains;
  for (Index i = -1; i <= blocks; ++i) {
    const auto at = [&](Index offset) { return powers[(i + offset + 2 * blocks) % blocks]; };
    gains.push_back(1 / std::sqrt((at(-2) + 4 * at(-1) + 6 * at(0) + 4 * at(1) + at(2)) / 16 + 1e-30));
  }
  multiply(loop, stretched(gains, -length / 2.0, length, std::ssize(loop)).data());
}

NoiseTable makeTable(std::uint32_t seed, Hertz low, Hertz high) {
  RealFft fft(powerOfTwoAtLeast(std::max(256.0, kKnotsPerTopPeriod * high * kShortestLoop)));
  const Index size = fft.size();
  NoiseTable table{size / (kKnotsPerTopPeriod * high), {}};
  // The generator's sequence is fixed by the standard; a distribution's is not.
  std::minstd_rand random(seed +
                          7919U * static_cast<std::uint32_t>(nearestWhole(low) + 3 * nearestWhole(high)));
  random.discard(8);
  const auto first = static_cast<Index>(std::ceil(low * table.period));
  const Index end = std::max(first + 1, static_cast<Index>(std::ceil(high * table.period)));
  for (Index bin = first; bin < end; ++bin) {
    fft.bins()[bin] =
        std::polar(1.0F, static_cast<float>(kTwoPi) * static_cast<float>(random()) / 2147483648.0F);
  }
  fft.inverse();
  evenOut(fft.samples(), table.period);

  // Evening out widens the band, so it is cut to its edges again.
  fft.forward();
  double power = 1e-30;
  for (Index bin = first; bin < end; ++bin) {
    power += 2 * powerOf(fft.bins()[bin]);
  }
  for (Index bin = 0; bin <= size / 2; ++bin) {
    const bool inside = bin >= first && bin < end;
    fft.bins()[bin] *=
        inside ? static_cast<float>(1 / (std::sqrt(power) * bSplineResponse(static_cast<double>(bin) / size)))
               : 0;
  }
  fft.inverse();
  table.knots.resize(size + 3);
  for (Index i = 0; i < size + 3; ++i) {
    table.knots[i] = fft.samples()[(i - 1) & (size - 1)];
  }
  return table;
}

}  // namespace

std::shared_ptr<const NoiseTable> noiseTable(std::uint32_t seed, Hertz low, Hertz high) {
  static RecentCache<std::tuple<std::uint32_t, Hertz, Hertz>, NoiseTable> kept(kMostBytesOfFlatTables);
  return kept.valueFor(
      std::tuple(seed, low, high), [&] { return makeTable(seed, low, high); },
      [](const NoiseTable& table) { return table.knots.size() * sizeof(float); });
}

}  // namespace wavematch
