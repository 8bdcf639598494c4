#include "core/match/cycle/cycle_steps.h"

#include <numeric>

#include "core/analysis/measures/measures.h"
#include "core/dsp/statistics.h"
#include "core/match/cycle/waveform_targets.h"
#include "core/model/curve_peak.h"
#include "core/model/layers.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

constexpr Index kTypicalFrames = 100;
constexpr double kHighestMeasurable = 0.9;  // Of the harmonics under half the sample rate.
constexpr double kFaintestTypical = 0.02;   // Of the highest gain. Under it, hiss would pass for harmonics.
// A frame blurs a harmonic only so far. Beyond it, least squares has spread one click over every period.
constexpr double kMostOverFrame = 3;

}  // namespace

Harmonics cycleStepToward(const Signal& wanted, const Note& note, Index count) {
  const Signal rest = differenceOf(wanted, render(note));
  Note step = upToLayer(note, Layers::Cycle);
  step.cycle.harmonics = leastSquaresCycle(rest, step, count);
  // Over a few periods the harmonics are not orthogonal, and a whole step may overshoot.
  const Signal change = render(step);
  const double length =
      std::inner_product(rest.samples.begin(), rest.samples.end(), change.samples.begin(), 0.0) /
      (energyOf(change.samples) + 1e-100);
  Harmonics harmonics = note.cycle.harmonics;
  harmonics.resize(step.cycle.harmonics.size());
  for (std::size_t k = 0; k < harmonics.size(); ++k) {
    harmonics[k] = Harmonic::fromPhasor(harmonics[k].phasor() + length * step.cycle.harmonics[k].phasor());
  }
  return harmonics;
}

Harmonics cycleAtTypicalLevels(const Signal& wanted, const Recording& recording, const Note& note) {
  const HarmonicFrames own = harmonicFrames(wanted, recording.course, recording.pitch);
  const HarmonicFrames rest =
      harmonicFrames(differenceOf(wanted, render(note)), recording.course, recording.pitch);
  Harmonics harmonics = note.cycle.harmonics;
  std::vector<std::vector<Weighted>> levels(std::min(std::ssize(harmonics), rest.harmonics));
  const double faintest = kFaintestTypical * peakValueOf(note.amplitude);
  for (Index i = 1; i + 1 < rest.size(); i += 1 + rest.size() / kTypicalFrames) {
    const Seconds time = rest.times[i];
    const double gain = note.meanGainAt(time);
    const Index measurable = std::min<Index>(
        std::ssize(levels),
        nearestWhole(kHighestMeasurable * harmonicCount(note.pitchAt(time), note.sampleRate)));
    const std::complex<double> step = std::polar(1.0, -kTwoPi * wrapped(note.cyclesAt(time)));
    std::complex<double> turn = step;
    for (Index k = 0; k < measurable && gain > faintest; ++k, turn *= step) {
      const std::complex<double> found =
          harmonics[k].phasor() + std::complex<double>(rest.values(i)[k]) * turn / gain;
      const double most = kMostOverFrame * std::abs(own.values(i)[k]) / gain;
      levels[k].push_back({std::min(std::abs(found), most), gain * (rest.times[i + 1] - rest.times[i - 1])});
    }
  }
  double ceiling = kHighestGain;
  for (std::size_t k = 0; k < levels.size(); ++k) {
    if (levels[k].empty()) {
      harmonics[k].level = std::min(harmonics[k].level, ceiling);
    } else {
      harmonics[k].level = weightedMedian(std::move(levels[k]));
      ceiling = kMostOverFrame * harmonics[k].level;
    }
  }
  return harmonics;
}

}  // namespace wavematch
