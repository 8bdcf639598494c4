#include "core/analysis/pitch/partial_course.h"

#include <complex>

#include "core/model/curve_peak.h"
#include "core/model/layers.h"

namespace wavematch {
namespace {

Hertz frequencyAt(const Note& note, PartialId partial, Seconds time) {
  return partial.resonance ? frequencyOf(note, partial)
                           : note.overtones.at(partial.index).ratio * note.pitchAt(time);
}

/// For a partial whose phase turns at `speed` radians a second.
Cents detuningOf(const Note& note, PartialId partial, Seconds time, double speed) {
  const Hertz own = frequencyAt(note, partial, time);
  const Hertz plain =
      partial.resonance ? own : note.overtones.at(partial.index).harmonic * note.pitchAt(time);
  return plain > 0 ? centsBetween(plain, std::max(own + speed / kTwoPi, 1e-3 * plain)) : 0;
}

}  // namespace

Cents detuningAt(const Note& note, PartialId partial, Seconds time) {
  return detuningOf(note, partial, time, curveOf(note, phaseCurveOf(partial)).pieceAt(time).slopeAt(time));
}

PartialCourse partialCourse(const Signal& recording, const Note& note, PartialId partial) {
  // Whole periods shut out the other harmonics; a resonance has nearer neighbours.
  const Hertz pitch = std::max(note.cycle.frequency, 10.0);
  const Seconds hop = partial.resonance ? 0.03 : std::ceil(0.005 * pitch) / pitch;
  std::vector<std::complex<double>> sums(static_cast<Index>(recording.duration() / hop) + 2);
  for (Frames frame = 0; frame < recording.frames(); ++frame) {
    const Seconds time = static_cast<double>(frame) / recording.sampleRate;
    const Cycles turns = partial.resonance ? frequencyOf(note, partial) * time
                                           : note.overtones[partial.index].ratio * note.cyclesAt(time);
    const std::complex<double> value(recording.samples[frame] *
                                     std::polar(1.0F, static_cast<float>(-kTwoPi * wrapped(turns))));
    const auto before = static_cast<Index>(time / hop);
    const double u = time / hop - before;
    const double share = u * u * (3 - 2 * u);
    sums[before] += (1 - share) * value;
    sums[before + 1] += share * value;
  }
  const double quiet = 1e-3 * peakValueOf(note.amplitude) + 1e-30;
  std::vector<Point> levels;
  std::vector<Point> detunings;
  for (Index i = 1; i + 2 < std::ssize(sums); ++i) {
    const Seconds time = i * hop;
    levels.push_back({time, 2 * std::abs(sums[i]) / (hop * recording.sampleRate) /
                                std::max(note.amplitude.valueAt(time), quiet)});
    detunings.push_back({time + hop / 2, detuningOf(note, partial, time + hop / 2,
                                                    std::arg(sums[i + 1] * std::conj(sums[i])) / hop)});
  }
  return {Curve(std::move(levels)), Curve(std::move(detunings))};
}

}  // namespace wavematch
