#include <benchmark/benchmark.h>

#include "core/analysis/harmonic_frames.h"
#include "core/model/edits.h"
#include "core/synth/synth.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

void reportSpeed(benchmark::State& state, Seconds duration) {
  state.counters["times_real_time"] =
      benchmark::Counter(duration, benchmark::Counter::kIsIterationInvariantRate);
}

void measureRendering(benchmark::State& state, const Note& note) {
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(render(note));
  }
  reportSpeed(state, note.duration());
}

/// Smooth curves of 32 points, and every harmonic up to half the sample rate.
void renderCycle(benchmark::State& state) {
  std::mt19937 random(1);
  Note note = randomNote(random, CurveShape::Smooth, 32, 5);
  note.cycle.harmonics.resize(harmonicCount(note.cycle.frequency, note.sampleRate), {0.01, 1});
  measureRendering(state, note);
}
BENCHMARK(renderCycle)->Unit(benchmark::kMillisecond);

/// Each with smooth curves of 20 points.
Note hundredPartials() {
  std::mt19937 random(1);
  Note note = withPitchScaled(randomNote(random, CurveShape::Smooth, 32, 5), 0.2);
  note.cycle.harmonics.clear();
  for (int k = 1; k <= 100; ++k) {
    note.overtones.push_back({k, 1.001 * k, randomNote(random, CurveShape::Smooth, 20, 5).amplitude,
                              randomNote(random, CurveShape::Smooth, 20, 5).amplitude});
  }
  return note;
}

void renderPartials(benchmark::State& state) {
  const Synth synth(hundredPartials());
  std::vector<float> sound(synth.frames());
  while (state.KeepRunning()) {
    synth.render(0, sound);  // On one core.
    benchmark::DoNotOptimize(sound);
  }
  reportSpeed(state, synth.note().duration());
}
BENCHMARK(renderPartials)->Unit(benchmark::kMillisecond);

/// The same partials by std::sin, with the curves sampled in bulk.
void renderPartialsByScalarSine(benchmark::State& state) {
  const Note note = hundredPartials();
  std::vector<Seconds> times(note.frames);
  std::ranges::generate(times, [frame = 0.0]() mutable { return frame++ / 44100; });
  while (state.KeepRunning()) {
    const std::vector<Cycles> cycles = note.frequency.sampled(times, note.cycle.frequency);
    std::vector<double> sum(times.size());
    for (const Overtone& overtone : note.overtones) {
      const std::vector<double> levels = overtone.level.sampled(times);
      const std::vector<Radians> phases = overtone.phase.sampled(times);
      for (std::size_t i = 0; i < sum.size(); ++i) {
        sum[i] += levels[i] * std::sin(kTwoPi * overtone.ratio * cycles[i] + phases[i]);
      }
    }
    benchmark::DoNotOptimize(sum);
  }
  reportSpeed(state, note.duration());
}
BENCHMARK(renderPartialsByScalarSine)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace wavematch::test
