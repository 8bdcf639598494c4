#include "core/analysis/pitch/mode_course.h"

#include "core/analysis/pitch/period_finder.h"
#include "core/analysis/pitch/spectral_peaks.h"
#include "core/dsp/cancellation.h"
#include "core/dsp/fft.h"

namespace wavematch {
namespace {

constexpr Index kModePlaces = 5;
constexpr Cents kFarthestMode = 100;
constexpr double kModeWindowPeriods = 24;  // Shuts out a neighbour that is a semitone and a half away.
constexpr Seconds kShortestModeWindow = 0.03;
constexpr Decibels kFaintestMode = -40;
constexpr Cents kWidestModeSwing = 60;

struct Mode {
  Hertz frequency = 0;
  int harmonic = 1;
};

/// A bell's strike note has no partial of its own, and is heard an octave under one.
std::optional<Mode> modeNear(const Signal& signal, Hertz rough) {
  const std::vector<Frames> places = loudPlacesOf(signal, kModePlaces);
  if (places.empty()) {
    return std::nullopt;
  }
  std::optional<Mode> best;
  double bestSalience = 0;
  for (const SpectralPeak& peak : spectralPeaks(signal, {}, places)) {
    for (const int harmonic : {1, 2}) {
      const double salience = peak.salience / square(harmonic);
      if (std::abs(centsBetween(harmonic * rough, peak.frequency)) < kFarthestMode &&
          salience > bestSalience) {
        best = {peak.frequency, harmonic};
        bestSalience = salience;
      }
    }
  }
  return best;
}

/// The sinusoid's complex level at every `step`. It turns as far as the partial lies from `frequency`.
std::vector<std::complex<double>> phasorsOf(const Signal& signal, Hertz frequency, Seconds step,
                                            Index count) {
  const Index size =
      nearestWhole(std::max(kShortestModeWindow, kModeWindowPeriods / frequency) * signal.sampleRate);
  const Radians turn = -kTwoPi * frequency / signal.sampleRate;
  std::vector<float> cosines = hannWindow(size);
  std::vector<float> sines = cosines;
  for (Index i = 0; i < size; ++i) {
    cosines[i] *= static_cast<float>(std::cos(turn * i));
    sines[i] *= static_cast<float>(std::sin(turn * i));
  }
  std::vector<float> stretch(size);
  std::vector<std::complex<double>> phasors(count);
  for (Index i = 0; i < count; ++i) {
    throwIfCancelled();
    const Frames first = std::llround(i * step * signal.sampleRate) - size / 2;
    copyPadded(signal.samples, first, stretch);
    phasors[i] = std::complex<double>(dot(stretch, cosines.data()), dot(stretch, sines.data())) *
                 std::polar(1.0, turn * first);
  }
  return phasors;
}

}  // namespace

std::optional<PitchCourse> followMode(const Signal& signal, Hertz rough, PitchCourse periodic) {
  const std::optional<Mode> mode = modeNear(signal, rough);
  if (!mode) {
    return std::nullopt;
  }
  PitchCourse course = std::move(periodic);
  const std::vector phasors = phasorsOf(signal, mode->frequency, course.step, course.size() + 1);
  const double faintest =
      square(gainOfDecibels(kFaintestMode)) * powerOf(std::ranges::max(phasors, {}, powerOf<double>));
  for (Index i = 0; i < course.size(); ++i) {
    const Index before = std::max<Index>(0, i - 1);
    const Hertz frequency = mode->frequency + std::arg(phasors[i + 1] * std::conj(phasors[before])) /
                                                  (kTwoPi * course.step * (i + 1 - before));
    const bool clear = powerOf(phasors[i]) > faintest &&
                       std::abs(centsBetween(mode->frequency, frequency)) < kWidestModeSwing;
    course.pitches[i] = frequency / mode->harmonic;
    course.clarities[i] = clear ? 1 : 0;
  }
  bridgeUnclearSteps(course, mode->frequency / mode->harmonic);
  return course;
}

}  // namespace wavematch
