#include "core/synth/cycle_point_oscillator.h"

#include <limits>

#include "core/dsp/wide.h"
#include "core/model/cycle_course.h"

namespace wavematch {
namespace {

using kernels::kHarmonicsAtOnce;

// Between two knots, the loudest harmonic turns or falls by at most so many radians or nepers. The straight
// line then strays from its course by 66 dB less than its level.
constexpr double kStepBetweenKnots = 0.06;
constexpr double kLeastWeightOfHarmonic = 0.02;  // So that a faint one still keeps its own level.
constexpr double kFewestFramesBetweenKnots = 4;
constexpr double kUnheardPower = 1e-9;  // Of the cycle's.
constexpr float kNepersOfPadding = -40;

WAVEMATCH_WIDE void addTurns(const Cycles* from, const Cycles* to, double share, double weight,
                             Cycles* sums) {
  for (Index k = 0; k < kHarmonicsAtOnce; ++k) {
    sums[k] += weight * (from[k] + share * (to[k] - from[k]));
  }
}

WAVEMATCH_WIDE void fillPolar(const float* from, const float* to, float share, const Cycles* turns,
                              kernels::Phasors& phasors) {
  for (Index k = 0; k < kHarmonicsAtOnce; ++k) {
    phasors.real[k] = from[k] + share * (to[k] - from[k]);
    phasors.imaginary[k] = static_cast<float>(turns[k] - std::nearbyint(turns[k]));
  }
}

}  // namespace

CyclePointOscillator::CyclePointOscillator(const Note& note, int sampleRate)
    : times_(note.cyclePoints.times()),
      sampleRate_(sampleRate),
      width_((harmonicCountOf(note.cyclePoints) + kHarmonicsAtOnce - 1) / kHarmonicsAtOnce *
             kHarmonicsAtOnce),
      norm_(static_cast<float>(std::numbers::sqrt2 * rmsOf(note.cycle.harmonics))),
      nepers_(times_.size() * width_, kNepersOfPadding),
      turns_(nepers_.size()),
      gains_(width_) {
  const Index count = harmonicCountOf(note.cyclePoints);
  for (Index i = 0; i < times_.size(); ++i) {
    for (Index k = 0; k < count; ++k) {
      const Harmonic harmonic = flooredHarmonic(note.cyclePoints[i].harmonics, k);
      nepers_[i * width_ + k] = std::log(static_cast<float>(harmonic.level));
      turns_[i * width_ + k] = harmonic.phase / kTwoPi;
    }
  }
  std::fill_n(gains_.begin(), count, 1.0F);
  for (const Overtone& overtone : note.overtones) {
    if (overtone.harmonic <= count) {
      gains_[overtone.harmonic - 1] = 0;
    }
  }
  for (Index next = 0; next <= times_.size(); ++next) {
    segments_.push_back(segmentBetween(std::max<Index>(0, next - 1), std::min(next, times_.size() - 1)));
  }
}

CyclePointOscillator::Segment CyclePointOscillator::segmentBetween(Index from, Index to) const {
  const std::span first = std::span(nepers_).subspan(from * width_, width_);
  const std::span last = std::span(nepers_).subspan(to * width_, width_);
  // Nowhere in the segment is the whole cycle fainter than this.
  float least = kNepersOfPadding;
  for (Index k = 0; k < width_; ++k) {
    least = std::max(least, std::min(first[k], last[k]));
  }
  Segment segment;
  double above = 0;
  double quickest = 0;
  for (Index k = width_ - 1; k >= 0; --k) {
    const double weight = std::exp(std::min(0.0F, std::max(first[k], last[k]) - least));
    above += square(weight);
    if (above > kUnheardPower) {
      segment.audible = std::max(segment.audible, k + 1);
      const Radians turn = gains_[k] * kTwoPi * (turns_[to * width_ + k] - turns_[from * width_ + k]);
      quickest = std::max(
          quickest, (square(turn) + square(last[k] - first[k])) * std::max(weight, kLeastWeightOfHarmonic));
    }
  }
  segment.knotRate =
      from == to ? 0 : std::sqrt(quickest) / kStepBetweenKnots / (times_[to].time - times_[from].time);
  return segment;
}

CyclePointOscillator::Place CyclePointOscillator::placeOf(Seconds time) const {
  const Index next = times_.countUpTo(time);
  Place place{std::max<Index>(0, next - 1), std::min(next, times_.size() - 1)};
  if (place.from != place.to) {
    place.share = (time - times_[place.from].time) / (times_[place.to].time - times_[place.from].time);
  }
  return place;
}

float CyclePointOscillator::findPhasors(Place place, Index first, const Turning& turning,
                                        kernels::Phasors& phasors) const {
  alignas(64) std::array<Cycles, kHarmonicsAtOnce> turns{};
  const auto add = [&](Place at, double weight) {
    if (weight != 0) {
      vectorised<addTurns>(&turns_[at.from * width_ + first], &turns_[at.to * width_ + first], at.share,
                           weight, turns.data());
    }
  };
  add(place, turning.ratio);
  add(turning.pivot, 1 - turning.ratio);
  add(turning.loopEnd, turning.ratio * turning.laps);
  add(turning.loopStart, -turning.ratio * turning.laps);
  vectorised<fillPolar>(&nepers_[place.from * width_ + first], &nepers_[place.to * width_ + first],
                        static_cast<float>(place.share), turns.data(), phasors);
  return kernels::toRectangular(phasors, &gains_[first]);
}

void CyclePointOscillator::renderBetween(TimeRange knots, Index audible, const Turning& turning,
                                         const Clocks& clocks, Index begin, Index end,
                                         kernels::Block<float>& out) const {
  const Index count = end - begin;
  alignas(64) kernels::Block<float> shares{};
  alignas(64) kernels::Block<float> sum{};
  const double pace = knots.empty() ? 0 : 1 / knots.length();
  const Seconds* const times = &clocks.times[begin];
  const Hertz* const pitches = &clocks.pitches[begin];
  Hertz lowest = pitches[0];
  Hertz highest = pitches[0];
#pragma omp simd reduction(min : lowest) reduction(max : highest)
  for (Index i = 0; i < count; ++i) {
    shares[i] = static_cast<float>((times[i] - knots.start) * pace);
    lowest = pitches[i] < lowest ? pitches[i] : lowest;
    highest = pitches[i] > highest ? pitches[i] : highest;
  }
  const Hertz nyquist = sampleRate_ / 2.0;
  const Index sounding = lowest * audible > nyquist ? static_cast<Index>(nyquist / lowest) : audible;
  const std::array places{placeOf(knots.start), placeOf(knots.end)};
  std::array<kernels::Phasors, 2> phasors;
  std::array<float, 2> powers{};
  for (Index first = 0; first < audible; first += kHarmonicsAtOnce) {
    powers[0] += findPhasors(places[0], first, turning, phasors[0]);
    powers[1] += findPhasors(places[1], first, turning, phasors[1]);
    Index harmonics = std::min(kHarmonicsAtOnce, sounding - first);
    while (harmonics > 0 && gains_[first + harmonics - 1] == 0) {
      --harmonics;
    }
    if (harmonics > 0) {
      kernels::addHarmonicRun({phasors.data(), &phasors[1], first + 1, harmonics, shares.data(),
                               &clocks.cycles[begin], pitches, highest, nyquist, count},
                              sum.data());
    }
  }
  const float gain = norm_ / std::sqrt(powers[0]);
  const float rise = norm_ / std::sqrt(powers[1]) - gain;
  for (Index i = 0; i < count; ++i) {
    out[begin + i] = sum[i] * (gain + rise * shares[i]);
  }
}

void CyclePointOscillator::render(const Clocks& clocks, const Synth::Performance& how,
                                  kernels::Block<float>& out) const {
  if (norm_ == 0 || width_ == 0) {
    out.fill(0);
    return;
  }
  const Turning turning{how.ratio, how.allLaps(), placeOf(how.pivot), placeOf(how.loop.start),
                        placeOf(how.loop.end)};
  const std::span<const Seconds> times = clocks.times;
  for (Index begin = 0, end = 0; begin < std::ssize(times); begin = end) {
    const Index next = times_.countUpTo(times[begin]);
    const Segment& segment = segments_[next];
    const Seconds start = times_[std::max<Index>(0, next - 1)].time;
    TimeRange knots{start, start};
    Seconds until = next == 0 ? start : std::numeric_limits<double>::infinity();
    if (next > 0 && next < times_.size()) {
      const Seconds length = times_[next].time - start;
      const double rate =
          std::min(segment.knotRate * std::max(1.0, how.ratio), sampleRate_ / kFewestFramesBetweenKnots);
      const double steps = std::max(1.0, std::ceil(rate * length));
      const auto knotAt = [&](double step) { return std::lerp(start, times_[next].time, step / steps); };
      double step = std::min(steps - 1, std::floor((times[begin] - start) / length * steps));
      // Rounding must not give a sample other knots when it comes first in a run.
      step +=
          static_cast<int>(times[begin] >= knotAt(step + 1)) - static_cast<int>(times[begin] < knotAt(step));
      knots = {knotAt(step), knotAt(step + 1)};
      until = knots.end;
    }
    end = std::lower_bound(times.begin() + begin + 1, times.end(), until) - times.begin();
    renderBetween(knots, segment.audible, turning, clocks, begin, end, out);
  }
}

}  // namespace wavematch
