#include "core/analysis/pitch/harmonic_frames.h"

#include "core/dsp/cancellation.h"
#include "core/dsp/parallel.h"
#include "core/dsp/resample.h"
#include "core/dsp/wide.h"

namespace wavematch {
namespace {

constexpr Seconds kFrameSpacing = 0.0025;
constexpr Index kFrameRuns = 4;  // To share among the cores.

/// A quick FFT size that holds `harmonics`.
Index samplesPerCycle(Index harmonics) {
  const Index size = powerOfTwoAtLeast(2 * harmonics + 2);
  return size >= 16 && size / 4 * 3 >= 2 * harmonics + 2 ? size / 4 * 3 : size;
}

/// The low end of the course, leaving out what is too brief or quiet to matter.
Hertz lowPitchOf(const PitchCourse& course, Hertz typical) {
  double total = 0;
  for (const double level : course.levels) {
    total += level;
  }
  for (Hertz low = typical;; low *= 0.97) {
    double below = 0;
    for (Index i = 0; i < course.size(); ++i) {
      below += course.pitches[i] < 0.97 * low ? course.levels[i] : 0;
    }
    if (below <= 0.05 * total) {
      return low;
    }
  }
}

/// Adds the stretch, weighted by `window`, onto one period. Returns its weighted energy.
WAVEMATCH_WIDE float foldOntoPeriod(std::span<const float> stretch, const float* window,
                                    std::span<float> period) {
  float energy = 0;
  const Index size = std::ssize(period);
  for (Index first = 0; first < std::ssize(stretch); first += size) {
#pragma omp simd reduction(+ : energy)
    for (Index i = 0; i < size; ++i) {
      const float weighted = stretch[first + i] * window[first + i];
      period[i] += weighted;
      energy += weighted * stretch[first + i];
    }
  }
  return energy;
}

/// `frameOfCycles` is the inverse of the frames' clock, in samples.
void fillFrames(HarmonicFrames& frames, Index begin, Index end, const Signal& signal,
                const PitchCourse& course, const Curve& frameOfCycles) {
  RealFft fft(samplesPerCycle(frames.harmonics));
  const Index hop = fft.size() * frames.cyclesPerFrame;
  const std::vector<float> window = hannWindow(2 * hop);
  std::vector<Cycles> cycles(hop);
  std::vector<double> positions(hop);
  std::vector<float> before(hop);
  std::vector<float> after(hop);
  // A window reaches back into the hop before its frame.
  for (Index frame = std::max<Index>(0, begin - 1); frame < end; ++frame) {
    throwIfCancelled();
    const Cycles start = frames.cyclesAt(frame);
    const Cycles step = 1.0 / fft.size();
    for (int i = 0; i < hop; ++i) {
      cycles[i] = start + i * step;
    }
    frameOfCycles.sample(cycles, positions, signal.sampleRate / frames.outerPitch);
    before.swap(after);
    interpolate(signal.samples, positions, after);
    if (frame < begin) {
      continue;
    }
    std::ranges::fill(fft.samples(), 0.0F);
    const float energy = vectorised<foldOntoPeriod>(before, window.data(), fft.samples()) +
                         vectorised<foldOntoPeriod>(after, &window[hop], fft.samples());
    fft.forward();

    const Seconds time = positions.front() / signal.sampleRate;
    const Index audible = std::min(frames.harmonics, harmonicCount(course.pitchAt(time), signal.sampleRate));
    const float scale = 2 / static_cast<float>(hop);
    std::ranges::transform(fft.bins().subspan(1, audible), frames.matrix.begin() + frame * frames.harmonics,
                           [scale](Complex bin) { return bin * scale; });
    frames.times[frame] = time;
    frames.powers[frame] = energy / static_cast<float>(hop);
  }
}

}  // namespace

Index harmonicCount(Hertz pitch, int sampleRate) {
  return std::clamp<Index>(static_cast<Index>(0.4999 * sampleRate / pitch), 1, kMostHarmonics);
}

HarmonicFrames harmonicFrames(const Signal& signal, const PitchCourse& course, Hertz typicalPitch) {
  HarmonicFrames frames;
  frames.clock = course.cycles();
  frames.outerPitch = typicalPitch;
  frames.harmonics = harmonicCount(lowPitchOf(course, typicalPitch), signal.sampleRate);
  frames.cyclesPerFrame = std::max<Index>(1, nearestWhole(kFrameSpacing * typicalPitch));
  const Index count =
      static_cast<Index>(frames.clock.valueAt(signal.duration(), typicalPitch)) / frames.cyclesPerFrame + 1;
  frames.matrix.resize(count * frames.harmonics);

  frames.times.resize(count);
  frames.powers.resize(count);
  const Curve frameOfCycles = inverseOf(frames.clock, signal.sampleRate);
  forEachInParallel(kFrameRuns, [&](Index run) {
    fillFrames(frames, count * run / kFrameRuns, count * (run + 1) / kFrameRuns, signal, course,
               frameOfCycles);
  });
  return frames;
}

Harmonics cycleAround(const Signal& signal, Seconds time, Hertz pitch) {
  Harmonics harmonics(harmonicCount(pitch, signal.sampleRate));
  RealFft fft(samplesPerCycle(std::ssize(harmonics)));
  const Index size = fft.size();
  std::vector<double> positions(2 * size);
  for (Index i = 0; i < 2 * size; ++i) {
    positions[i] = (time + (i - size) / (size * pitch)) * signal.sampleRate;
  }
  std::vector<float> stretch(2 * size);
  interpolate(signal.samples, positions, stretch);
  vectorised<foldOntoPeriod>(stretch, hannWindow(2 * size).data(), fft.samples());
  fft.forward();
  for (Index k = 1; k <= std::ssize(harmonics); ++k) {
    harmonics[k - 1] = Harmonic::fromPhasor(std::complex<double>(fft.bins()[k]) * (2.0 / size));
  }
  return harmonics;
}

}  // namespace wavematch
