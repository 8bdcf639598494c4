#include <benchmark/benchmark.h>

#include <chrono>

#include "core/analysis/pitch/harmonic_frames.h"
#include "core/match/cycle_points/cycle_point_fit.h"
#include "core/match/layer_fit.h"
#include "core/model/edits/edits.h"
#include "core/model/stereo.h"
#include "core/play/live_performer.h"
#include "core/synth/synth.h"
#include "tests/support/placed_notes.h"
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

/// The mean share of real time that the keys take when no part is left out.
double shareWithAllParts(const PlayableInstrument& instrument, int keys) {
  Performer performer;
  performer.setInstrument(&instrument);
  performer.setControls({.morph = 0.5});
  for (int key = 0; key < keys; ++key) {
    performer.obey(MidiMessage::key(36 + key, 100));
  }
  constexpr int kBlocks = 400;
  std::array<float, 256> left{};
  std::array<float, 256> right{};
  const auto start = std::chrono::steady_clock::now();
  for (int block = 0; block < kBlocks; ++block) {
    performer.addTo(left, right);
  }
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() *
         instrument.sampleRate() / (256 * kBlocks);
}

enum class Played : std::uint8_t { Project, CyclePoints, Stereo, StereoMorph };

/// The share of a 256-frame buffer's time that held keys take, on a low note with a hundred partials. In
/// stereo it is an instrument of that note, and the repeats of its keys are varied. A morph is swept to and
/// fro.
void voices(benchmark::State& state, Layers layers, int keys, Played played = Played::Project) {
  const Recording recording =
      analyseRecording(mixed(harmonicTone(2, vibratoCycles(110, 10), sawLevels(100)), whiteNoise(2, 0.003)));
  Progress unwatched;
  Note note = withLayersFitted(recording, autoMatch(recording).note, layers, {}, unwatched);
  if (played == Played::CyclePoints) {
    std::mt19937 random(1);
    std::vector<CyclePoint> points(kUsualCyclePoints, {0, note.cycle.harmonics});
    for (Index i = 0; i < kUsualCyclePoints; ++i) {
      points[i].time = 2 * square(static_cast<double>(i + 1) / kUsualCyclePoints);
      for (Harmonic& harmonic : points[i].harmonics) {
        harmonic = {harmonic.level * uniform(random, 0.5, 2), harmonic.phase + uniform(random, -3, 3)};
      }
    }
    note.cyclePoints = CyclePoints(std::move(points));
  }
  const Instrument instrument{{placedAt(stereoOf(note, note), 45), placedAt(stereoOf(note, note), 57)},
                              kStandardTuning,
                              {.release = kShortestRelease, .variety = 0.25}};
  const auto alone = played >= Played::Stereo ? std::make_shared<PlayableInstrument>(instrument, 48000)
                                              : std::make_shared<PlayableInstrument>(note, 48000);
  LivePerformer performer;
  performer.setInstrument(
      std::make_shared<PlayableInstrument>(alone->toward(played == Played::StereoMorph ? alone : nullptr)));
  for (int press = 0; press < 2 * keys; ++press) {
    performer.play(MidiMessage::key(36 + press / 2, 100));
  }
  std::vector<double> shares;
  while (state.KeepRunning()) {
    performer.setControls({.morph = 0.5 + 0.4 * std::sin(0.01 * shares.size())});
    std::array<float, 256> block{};
    std::array<float, 256> right{};
    const auto start = std::chrono::steady_clock::now();
    performer.addTo(block, right);
    shares.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() * 48000 /
                     256);
  }
  std::ranges::sort(shares);
  state.counters["median_percent"] = 100 * shares[shares.size() / 2];
  state.counters["worst_percent"] = 100 * shares.back();
  state.counters["p99_percent"] = 100 * shares[shares.size() * 99 / 100];
  state.counters["all_parts_percent"] = 100 * shareWithAllParts(*performer.instrument(), keys);
}
BENCHMARK_CAPTURE(voices, cycle_32, Layers::Cycle, 32)->Iterations(2000);
BENCHMARK_CAPTURE(voices, cycle_points_8, Layers::Cycle, 8, Played::CyclePoints)->Iterations(2000);
BENCHMARK_CAPTURE(voices, full_8, Layers::Full, 8)->Iterations(2000);
BENCHMARK_CAPTURE(voices, stereo_32, Layers::Full, 32, Played::Stereo)->Iterations(2000);
BENCHMARK_CAPTURE(voices, morph_16, Layers::Full, 16, Played::StereoMorph)->Iterations(2000);

}  // namespace
}  // namespace wavematch::test
