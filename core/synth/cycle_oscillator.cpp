#include "core/synth/cycle_oscillator.h"

#include <Eigen/Core>

#include "core/dsp/fft.h"
#include "core/dsp/recent_cache.h"
#include "core/dsp/spline.h"
#include "core/synth/harmonic_kernels.h"

namespace wavematch {
namespace {

using kernels::Block;
using kernels::kFadeWidth;

// Knots a period of the top harmonic: the spline's images then lie 102 dB under it.
constexpr double kKnotsPerPeriod = 20;
// A wider range of pitches needs a tall ladder, and a drag would build it again at each step.
constexpr double kWidestUncachedRange = 1.2;
constexpr std::size_t kBytesOfCachedTables = 8 << 20;
constexpr double kNever = std::numeric_limits<double>::infinity();

Index nextCount(Index count) {
  return static_cast<Index>(1.05 * (count + 1));
}

std::vector<float> tableOf(const Harmonics& harmonics, Index count) {
  RealFft fft(powerOfTwoAtLeast(std::max(1024.0, kKnotsPerPeriod * count)));
  const Index size = fft.size();
  for (Index k = 1; k <= count; ++k) {
    fft.bins()[k] = Complex(harmonics[k - 1].phasor() / (2 * bSplineResponse(static_cast<double>(k) / size)));
  }
  fft.inverse();
  const auto knot = [&](Index i) { return fft.samples()[i & (size - 1)]; };
  std::vector<float> powers(4 * size);
  for (Index i = 0; i < size; ++i) {
    std::ranges::copy(bSplinePowers(knot(i - 1), knot(i), knot(i + 1), knot(i + 2)), &powers[4 * i]);
  }
  return powers;
}

std::shared_ptr<const std::vector<float>> cachedTableOf(const Harmonics& harmonics, Index count) {
  static RecentCache<std::string, std::vector<float>> cache(kBytesOfCachedTables);
  const std::string_view key(reinterpret_cast<const char*>(harmonics.data()), count * sizeof(Harmonic));
  return cache.valueFor(
      key, [&] { return tableOf(harmonics, count); },
      [&](const std::vector<float>& table) { return key.size() + table.size() * sizeof(float); });
}

}  // namespace

CycleOscillator::CycleOscillator(const Harmonics& harmonics, PitchRange pitches, int sampleRate) {
  const Index total = std::ssize(harmonics);
  const Hertz nyquist = sampleRate / 2.0;
  for (Index count = 0;; count = std::min(total, nextCount(count))) {
    // A rung is full before the next begins, so at most two tables sound at once.
    const Hertz silentAbove = count == 0 ? kNever : nyquist / count;
    const Hertz nextSilentAbove = count == total ? 0 : nyquist / std::min(total, nextCount(count));
    const Hertz fullBelow = count == 0 ? kNever : std::max((1 - kFadeWidth) * silentAbove, nextSilentAbove);
    const Hertz nextFullBelow = (1 - kFadeWidth) * nextSilentAbove;
    if (silentAbove < pitches.low && !rungs_.empty()) {
      break;
    }
    if (nextFullBelow <= pitches.high) {
      rungs_.push_back({pitches.high > kWidestUncachedRange * pitches.low
                            ? cachedTableOf(harmonics, count)
                            : std::make_shared<const std::vector<float>>(tableOf(harmonics, count)),
                        fullBelow, silentAbove});
    }
    if (count == total) {
      break;
    }
  }
}

Index CycleOscillator::rungAt(Hertz pitch) const {
  return std::partition_point(rungs_.begin() + 1, rungs_.end(),
                              [pitch](const Rung& rung) { return pitch < rung.silentAbove; }) -
         rungs_.begin() - 1;
}

void CycleOscillator::render(const Block<Cycles>& cycles, const Block<Hertz>& pitches, Index count,
                             Block<float>& out) const {
  const Eigen::Map<const Eigen::ArrayXd> all(pitches.data(), count);
  const Hertz highest = rungs_.size() == 1 ? 0 : all.maxCoeff();
  const bool oneRung = rungs_.size() == 1 || rungAt(highest) == rungAt(all.minCoeff());
  for (Index begin = 0, end = 0; begin < count; begin = end) {
    const Index rung = rungAt(pitches[begin]);
    end = oneRung ? count : begin + 1;
    while (end < count && rungAt(pitches[end]) == rung) {
      ++end;
    }
    const Rung& top = rungs_[rung];
    readTable(top.table(), &cycles[begin], end - begin, &out[begin]);
    if (rung > 0 && highest > top.fullBelow) {
      Block<float> dull;
      readTable(rungs_[rung - 1].table(), &cycles[begin], end - begin, &dull[begin]);
      const Hertz fullBelow = top.fullBelow;
      const auto steepness = static_cast<float>(1 / (top.silentAbove - fullBelow));
      for (Index i = begin; i < end; ++i) {
        const float faded = steepness * static_cast<float>(pitches[i] - fullBelow);
        out[i] += (faded > 0 ? faded : 0) * (dull[i] - out[i]);
      }
    }
  }
}

}  // namespace wavematch
