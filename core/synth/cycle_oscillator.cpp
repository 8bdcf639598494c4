#include "core/synth/cycle_oscillator.h"

#include <bit>
#include <cstdint>

#include "core/dsp/fft.h"
#include "core/dsp/spline.h"

namespace wavematch {
namespace {

// Knots a period of the top harmonic: the spline's images then lie 102 dB under it.
constexpr double kKnotsPerPeriod = 20;
constexpr double kNever = std::numeric_limits<double>::infinity();

Index nextCount(Index count) {
  return static_cast<Index>(1.05 * (count + 1));
}

}  // namespace

CycleOscillator::Table::Table(const Harmonics& harmonics, Index count) {
  RealFft fft(powerOfTwoAtLeast(std::max(1024.0, kKnotsPerPeriod * count)));
  const Index size = fft.size();
  for (Index k = 1; k <= count; ++k) {
    fft.bins()[k] = Complex(harmonics[k - 1].phasor() / (2 * bSplineResponse(static_cast<double>(k) / size)));
  }
  fft.inverse();
  const auto knot = [&](Index i) { return fft.samples()[i & (size - 1)]; };
  pieces_.resize(size);
  for (Index i = 0; i < size; ++i) {
    pieces_[i] = bSplinePowers(knot(i - 1), knot(i), knot(i + 1), knot(i + 2));
  }
  indexBits_ = std::countr_zero(pieces_.size());
}

inline float CycleOscillator::Table::at(Cycles cycles) const {
  // In 32.32 fixed point the low half is the place within the period, for negative cycles too.
  const auto place = static_cast<std::uint32_t>(static_cast<std::int64_t>(cycles * 0x1p32));
  const auto& c = pieces_[place >> (32 - indexBits_)];
  const float u = static_cast<float>(place << indexBits_) * 0x1p-32F;
  return c[0] + u * (c[1] + u * (c[2] + u * c[3]));
}

CycleOscillator::CycleOscillator(const Harmonics& harmonics, PitchRange pitches, int sampleRate) {
  const Index total = std::ssize(harmonics);
  const Hertz nyquist = sampleRate / 2.0;
  Index below = 0;
  for (Index count = 0;; count = std::min(total, nextCount(count))) {
    // A rung is full before the next begins, so at most two tables sound at once.
    const Hertz silentAbove = count == 0 ? kNever : nyquist / count;
    const Hertz nextSilentAbove = count == total ? 0 : nyquist / std::min(total, nextCount(count));
    const Hertz fullBelow =
        count == 0 ? kNever : std::max(kFadeStart * sampleRate / (below + 1), nextSilentAbove);
    const Hertz nextFullBelow = count == total ? 0 : kFadeStart * sampleRate / (count + 1);
    if (silentAbove < pitches.low && !rungs_.empty()) {
      break;
    }
    if (nextFullBelow <= pitches.high) {
      rungs_.push_back({Table(harmonics, count), fullBelow, silentAbove});
    }
    if (count == total) {
      break;
    }
    below = count;
  }
}

inline float CycleOscillator::sampleAt(Cycles cycles, Hertz pitch, Index& rung) const {
  while (rung > 0 && pitch >= rungs_[rung].silentAbove) {
    --rung;
  }
  while (rung + 1 < std::ssize(rungs_) && pitch < rungs_[rung + 1].silentAbove) {
    ++rung;
  }
  const Rung& top = rungs_[rung];
  const float bright = top.table.at(cycles);
  if (pitch <= top.fullBelow || rung == 0) {
    return bright;
  }
  const float dull = rungs_[rung - 1].table.at(cycles);
  const auto share = static_cast<float>((top.silentAbove - pitch) / (top.silentAbove - top.fullBelow));
  return dull + share * (bright - dull);
}

void CycleOscillator::render(std::span<const Cycles> cycles, std::span<const Hertz> pitches,
                             std::span<float> out) const {
  if (rungs_.size() == 1) {
    const Table& table = rungs_.front().table;
    for (Index i = 0; i < std::ssize(out); ++i) {
      out[i] = table.at(cycles[i]);
    }
    return;
  }
  Index rung = std::ssize(rungs_) - 1;
  for (Index i = 0; i < std::ssize(out); ++i) {
    out[i] = sampleAt(cycles[i], pitches[i], rung);
  }
}

}  // namespace wavematch
