#include <benchmark/benchmark.h>

#include "core/analysis/harmonic_frames.h"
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

}  // namespace
}  // namespace wavematch::test
