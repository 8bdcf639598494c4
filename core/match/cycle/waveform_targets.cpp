#include "core/match/cycle/waveform_targets.h"

#include <map>
#include <numeric>

#include "core/dsp/cancellation.h"
#include "core/dsp/fft.h"
#include "core/dsp/spline.h"
#include "core/model/cycle_course.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

constexpr Seconds kBlock = 0.002;
constexpr Frames kFramesAtOnce = 4096;
constexpr double kPitchBandsPerOctave = 6;
constexpr double kLeastHeardShare = 0.02;  // A harmonic that is seldom heard is not made up for in full.
constexpr double kFarthestBand = 5;        // Octaves.

Frames framesOfBlock(Seconds block, int sampleRate) {
  return std::max<Frames>(1, nearestWhole(block * sampleRate));
}

/// Calls `visit(first, count)` for stretches of whole blocks, short enough to stay in the cache.
template <typename Visit>
void forEachStretch(const Signal& recording, Frames block, Visit visit) {
  const Frames length = block * (1 + kFramesAtOnce / block);
  for (Frames first = 0; first < recording.frames(); first += length) {
    throwIfCancelled();
    visit(first, std::min(length, recording.frames() - first));
  }
}

/// Adds, for each block, the multiple of `wave` that comes closest to `wanted`, and its weight.
void addProjections(std::span<const float> wanted, std::span<const float> wave, Frames first, Frames length,
                    int sampleRate, CurveTargets& targets) {
  for (Index begin = 0; begin < std::ssize(wave); begin += length) {
    const int count = static_cast<int>(std::min(length, std::ssize(wave) - begin));
    float product = 0;
    float weight = 0;
    float moment = 0;
#pragma omp simd reduction(+ : product, weight, moment)
    for (int i = 0; i < count; ++i) {
      const float sample = wave[begin + i];
      product += sample * wanted[begin + i];
      weight += sample * sample;
      moment += sample * sample * static_cast<float>(i);
    }
    // A block speaks for the time where its energy lies.
    const bool heard = weight > 1e-30F;
    const double centre =
        heard ? std::clamp(moment / weight, 0.0F, static_cast<float>(count - 1)) : (count - 1) / 2.0;
    targets.add((first + begin + centre) / sampleRate, heard ? product / weight : 0, weight);
  }
}

/// The note whose carrier is the derivative of this one's by the cycles elapsed.
Note derivativeOf(Note note) {
  const auto differentiate = [](Harmonics& harmonics) {
    for (Index k = 1; k <= std::ssize(harmonics); ++k) {
      harmonics[k - 1] = {kTwoPi * k * harmonics[k - 1].level, harmonics[k - 1].phase + kPi / 2};
    }
  };
  differentiate(note.cycle.harmonics);
  // Its scale is the typical cycle's, which only makes a step too long or too short.
  note.cyclePoints =
      withEachPoint(note.cyclePoints, [&](CyclePoint& point) { differentiate(point.harmonics); });
  for (Overtone& overtone : note.overtones) {
    overtone.level = mapped(overtone.level, [&](double level) { return kTwoPi * overtone.ratio * level; });
    overtone.phase = mapped(overtone.phase, [](Radians phase) { return phase + kPi / 2; });
  }
  note.resonances.clear();
  note.noise = {};
  note.background = {};
  return note;
}

/// Rendering run backward: each sample, times its gain, is spread on a fine grid over one period.
struct FoldedPeriod {
  std::vector<std::array<double, 2>> cells;  ///< The sum in each, and its moment.
  double weight = 0;
};

/// One for each band of pitches, counted from the note's own.
std::map<Index, FoldedPeriod> foldedPeriodsOf(const Signal& recording, const Note& note, Index size) {
  std::map<Index, FoldedPeriod> periods;
  kernels::Block<Seconds> times{};
  kernels::Block<Cycles> cycles{};
  kernels::Block<double> gains{};
  kernels::Block<double> lower{};
  for (Frames first = 0; first < recording.frames(); first += kernels::kBlock) {
    const auto block = std::span(times).first(std::min(kernels::kBlock, recording.frames() - first));
    kernels::fillTimes(first, 1.0 / recording.sampleRate, std::ssize(block), block.data());
    kernels::sampleBlock(note.frequency, block, cycles, note.cycle.frequency);
    kernels::sampleBlock(note.amplitude, block, gains);
    if (note.lowerAmplitude) {
      kernels::sampleBlock(*note.lowerAmplitude, block, lower);
      std::ranges::transform(gains, lower, gains.begin(), [](double a, double b) { return (a + b) / 2; });
    }
    const double ratio =
        (cycles[block.size() - 1] - cycles[0]) / (block.back() - block[0]) / note.cycle.frequency;
    const double octaves = ratio > 0 ? std::clamp(std::log2(ratio), -kFarthestBand, kFarthestBand) : 0;
    auto& [cells, weight] = periods[nearestWhole(kPitchBandsPerOctave * octaves)];
    cells.resize(size);
    double added = 0;
    const Cycles whole = std::floor(cycles[0]);
    for (Index i = 0; i < std::ssize(block); ++i) {
      const double position = (cycles[i] - whole) * size;
      const auto cell = static_cast<Index>(position);
      const double value = gains[i] * recording.samples[first + i];
      cells[cell & (size - 1)][0] += value;
      cells[cell & (size - 1)][1] += value * (position - cell);
      added += square(gains[i]);
    }
    weight += added;
  }
  return periods;
}

}  // namespace

CurveTargets emptyTargets(const Note& note, CurveId curve) {
  CurveTargets targets;
  targets.range = {0, note.duration()};
  if (curve == CurveId::Frequency) {
    targets.outerSlope = note.cycle.frequency;
  } else {
    targets.lowest = 0;
  }
  return targets;
}

CurveTargets gainTargets(const Signal& recording, const Note& note, CurveId curve) {
  return gainTargetsIn(kBlock, recording, note, curve);
}

CurveTargets alignmentTargets(const Signal& recording, const Note& note) {
  return alignmentTargetsIn(kBlock, recording, note);
}

CurveTargets gainTargetsIn(Seconds block, const Signal& recording, const Note& note, CurveId curve) {
  const Frames length = framesOfBlock(block, recording.sampleRate);
  const Synth synth(note);
  CurveTargets targets = emptyTargets(note, curve);
  std::vector<float> carrier;
  forEachStretch(recording, length, [&](Frames first, Frames count) {
    carrier.resize(count);
    synth.renderCarrier(first, carrier);
    if (note.lowerAmplitude) {
      std::ranges::replace_if(
          carrier, [curve](float sample) { return (sample < 0) == (curve == CurveId::Amplitude); }, 0.0F);
    }
    addProjections(std::span(recording.samples).subspan(first), carrier, first, length, recording.sampleRate,
                   targets);
  });
  return targets;
}

CurveTargets alignmentTargetsIn(Seconds block, const Signal& recording, const Note& note) {
  const Frames length = framesOfBlock(block, recording.sampleRate);
  const Synth synth(note);
  const Synth derivative(derivativeOf(note));
  CurveTargets targets = emptyTargets(note, CurveId::Frequency);
  std::vector<float> residual;
  std::vector<float> slope;
  forEachStretch(recording, length, [&](Frames first, Frames count) {
    residual.resize(count);
    slope.resize(count);
    synth.render(first, residual);
    derivative.render(first, slope);
    std::ranges::transform(std::span(recording.samples).subspan(first, count), residual, residual.begin(),
                           std::minus());
    addProjections(residual, slope, first, length, recording.sampleRate, targets);
  });
  // Where the note is all but silent, the steps mean nothing, and the curve is held where it is.
  const std::vector<Cycles> present = note.frequency.sampled(targets.times, targets.outerSlope);
  const double hold = targets.size() == 0 ? 0 : 1e-6 * std::ranges::max(targets.weights) + 1e-100;
  for (Index i = 0; i < targets.size(); ++i) {
    const double weight = targets.weights[i];
    targets.values[i] = present[i] + std::clamp(targets.values[i] * weight / (weight + hold), -1.0, 1.0);
    targets.weights[i] = weight + hold;
  }
  return targets;
}

Harmonics leastSquaresCycle(const Signal& recording, const Note& note, Index count) {
  RealFft fft(powerOfTwoAtLeast(std::max(1024.0, 16.0 * count)));
  const Index size = fft.size();
  std::vector<std::complex<double>> sums(count);
  std::vector<double> weights(count);
  double total = 0;
  for (const auto& [band, period] : foldedPeriodsOf(recording, note, size)) {
    const auto& cells = period.cells;
    for (Index i = 0; i < size; ++i) {
      fft.samples()[i] = static_cast<float>(2 * (cells[i][0] - cells[i][1] + cells[(i - 1) & (size - 1)][1]) /
                                            (period.weight + 1e-100));
    }
    fft.forward();
    // Only the times at which a harmonic lies under half the sample rate tell of it.
    const Hertz lowest = note.cycle.frequency * std::exp2((band - 0.5) / kPitchBandsPerOctave);
    for (Index k = 1; k <= count && 2 * k * lowest < recording.sampleRate; ++k) {
      sums[k - 1] += period.weight * std::complex<double>(fft.bins()[k]);
      weights[k - 1] += period.weight;
    }
    total += period.weight;
  }
  if (total == 0) {
    return note.cycle.harmonics;
  }
  Harmonics harmonics(count);
  for (Index k = 1; k <= count; ++k) {
    const double response = std::sqrt(bSplineResponse(static_cast<double>(k) / size));  // Of a linear spline.
    harmonics[k - 1] =
        Harmonic::fromPhasor(sums[k - 1] / std::max(weights[k - 1], kLeastHeardShare * total) / response);
  }
  return harmonics;
}

}  // namespace wavematch
