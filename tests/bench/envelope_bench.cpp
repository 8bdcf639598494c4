#include <benchmark/benchmark.h>

#include <chrono>

#include "core/analysis/envelopes/catalogue.h"
#include "core/analysis/measures/measures.h"
#include "core/dsp/statistics.h"
#include "core/io/audio/audio_reader.h"
#include "core/match/curves/contour_fit.h"
#include "core/match/cycle/starting_note.h"
#include "core/synth/synth.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

std::vector<float> upperOf(const EnvelopeMethod& method, const Signal& sound) {
  return method.trace(analyseRecording(sound), method.standardValues()).upper;
}

/// The RMS error in percent of the truth's, after the best scaling, on a tone of eight harmonics.
double errorAgainst(const EnvelopeMethod& method, const OfTime& gain) {
  const Signal truth = signalOf(2, gain);
  const std::vector<float> curve = upperOf(method, shaped(steadyTone(2, 220, sawLevels(8)), gain));
  double product = 0;
  for (Frames i = 0; i < truth.frames(); ++i) {
    product += static_cast<double>(curve[i]) * truth.samples[i];
  }
  return 100 * std::sqrt(1 - square(product) / (energyOf(curve) * energyOf(truth.samples)));
}

/// How late the curve reaches half of its later level when a tone starts at once; the mean of ten phases.
double delayInMs(const EnvelopeMethod& method) {
  double sum = 0;
  for (int phase = 0; phase < 10; ++phase) {
    const Seconds start = 0.2 + phase / 2200.0;
    const auto gain = [start](Seconds t) { return t < start ? 0 : std::exp(-2 * (t - start)); };
    const std::vector<float> curve = upperOf(method, shaped(steadyTone(2, 220, sawLevels(8)), gain));
    const double half = 0.5 * rmsOf(std::span(curve).subspan(13230, 2005)) / gain(0.3227);
    sum +=
        1000 * ((std::ranges::find_if(curve, [half](float value) { return value >= half; }) - curve.begin()) /
                    44100.0 -
                start);
  }
  return sum / 10;
}

double medianLevelError(const EnvelopeMethod& method) {
  std::vector<double> errors;
  for (const LabelledNote& labelled : labelledNotes("notes")) {
    const Recording recording = analyseRecording(readAudioFile(labelled.path).signal);
    const Contour contour =
        contourOf(method.trace(recording, method.standardValues()), recording.signal.sampleRate);
    errors.push_back(compare(recording, render(withContour(startingNote(recording), contour,
                                                           rmsOf(recording.signal.samples))))
                         .levelError);
  }
  return errors.empty() ? NAN : median(errors);
}

/// One iteration traces a 5 s note at each of three pitches; `slowest_ms` is the slowest of them.
void envelope(benchmark::State& state) {
  const EnvelopeMethod& method = envelopeMethods().at(state.range());
  const auto pluck = [](Seconds t) { return std::clamp((t - 0.05) / 0.01, 0.0, 1.0) * std::exp(-3 * t); };
  const Curve held({{0.05, 0}, {0.15, 1}, {0.4, 0.6}, {1.5, 0.6}, {1.9, 0}});
  std::vector<Recording> notes;
  for (const Hertz pitch : {30.0, 440.0, 4000.0}) {
    notes.push_back(analyseRecording(shaped(mixed(steadyTone(5, pitch, sawLevels(5)), whiteNoise(5, 0.01)),
                                            [&](Seconds t) { return pluck(t / 3); })));
  }
  std::vector<std::vector<double>> times(notes.size());
  while (state.KeepRunning()) {
    for (std::size_t i = 0; i < notes.size(); ++i) {
      const auto start = std::chrono::steady_clock::now();
      benchmark::DoNotOptimize(method.trace(notes[i], method.standardValues()));
      times[i].push_back(
          std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
    }
  }
  state.SetLabel(method.name);
  state.counters["slowest_ms"] = std::max({median(times[0]), median(times[1]), median(times[2])});
  state.counters["pluck_%"] = errorAgainst(method, pluck);
  state.counters["held_%"] = errorAgainst(method, [&](Seconds t) { return held.valueAt(t); });
  state.counters["tremolo_%"] = errorAgainst(
      method, [](Seconds t) { return std::sin(kPi * t / 2) * (1 + 0.3 * std::sin(kTwoPi * 6 * t)); });
  state.counters["delay_ms"] = delayInMs(method);
  state.counters["level_db"] = medianLevelError(method);
}
BENCHMARK(envelope)->DenseRange(0, 11)->Iterations(5)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace wavematch::test
