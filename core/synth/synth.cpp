#include "core/synth/synth.h"

#include "core/dsp/wide.h"
#include "core/model/retiming.h"
#include "core/synth/kernels.h"
#include "core/synth/rendering.h"

namespace wavematch {
namespace {

using kernels::kBlock;
using kernels::sampleBlock;
using Doubles = kernels::Block<double>;

/// The lowest and highest slope of the frequency curve.
PitchRange pitchRangeOf(const Note& note) {
  PitchRange range{note.cycle.frequency, note.cycle.frequency};
  for (Index i = 0; i + 1 < note.frequency.size(); ++i) {
    const CurvePiece piece = note.frequency.pieceAt(note.frequency[i].time);
    const Seconds turn = piece.powers[3] == 0 ? 0 : -piece.powers[2] / (3 * piece.powers[3]);
    for (const Seconds time :
         {piece.origin, piece.end, std::clamp(piece.origin + turn, piece.origin, piece.end)}) {
      range = {std::min(range.low, piece.slopeAt(time)), std::max(range.high, piece.slopeAt(time))};
    }
  }
  return range;
}

Harmonics harmonicsNotReplaced(const Note& note) {
  Harmonics harmonics = note.cycle.harmonics;
  for (const Overtone& overtone : note.overtones) {
    if (overtone.harmonic <= std::ssize(harmonics)) {
      harmonics[overtone.harmonic - 1].level = 0;
    }
  }
  while (!harmonics.empty() && harmonics.back().level == 0) {
    harmonics.pop_back();
  }
  return harmonics;
}

/// Calls `visit(offset, times)` for each block of `count` frames from `first`.
template <typename Visit>
void forEachBlock(Frames first, Frames count, int sampleRate, Visit visit) {
  alignas(64) Doubles times{};
  const Seconds step = 1.0 / sampleRate;
  for (Index offset = 0; offset < count; offset += kBlock) {
    const Index size = std::min(kBlock, count - offset);
    kernels::fillTimes(first + offset, step, size, times.data());
    visit(offset, std::span<const Seconds>(times).first(size));
  }
}

WAVEMATCH_WIDE void scaleBySign(const float* carrier, const Doubles& upper, const Doubles& lower,
                                std::span<float> out) {
#pragma omp simd
  for (Index i = 0; i < std::ssize(out); ++i) {
    const auto up = static_cast<float>(upper[i]);
    const auto down = static_cast<float>(lower[i]);
    out[i] = carrier[i] * (carrier[i] >= 0 ? up : down);
  }
}

void applyGains(const Note& note, std::span<const Seconds> times, const float* carrier,
                std::span<float> out) {
  alignas(64) Doubles upper;
  alignas(64) Doubles lower;
  sampleBlock(note.amplitude, times, upper);
  if (note.lowerAmplitude) {
    sampleBlock(*note.lowerAmplitude, times, lower);
  }
  scaleBySign(carrier, upper, note.lowerAmplitude ? lower : upper, out);
}

/// What drives a partial's phase over a block. Each array is padded for the kernel.
struct Clock {
  std::span<const Seconds> times;
  const Cycles* cycles;
  const Hertz* pitches;
  Hertz highestPitch;
  Hertz nyquist;
  const Synth::Performance* performance = nullptr;
  double transposition = 1;  ///< Of the phase curves in a performance.
};

/// The phase runs on through each lap of the loop, and its slope follows the key.
CurvePiece performed(CurvePiece piece, const Curve& phase, const Clock& clock) {
  if (const Synth::Performance* how = clock.performance) {
    if (how->laps > 0) {
      piece.powers[0] += how->laps * (phase.valueAt(how->loop.end) - phase.valueAt(how->loop.start));
    }
    for (double& power : piece.powers) {
      power *= clock.transposition;
    }
    piece.powers[0] += (1 - clock.transposition) * phase.valueAt(how->pivot);
  }
  return piece;
}

void addPartial(const Curve& level, const Curve& phase, double ratio, const Clock& clock,
                kernels::Block<float>& sum) {
  level.forEachPiece(clock.times, 0, [&](const CurvePiece& levelPiece, Index begin, Index end) {
    if (levelPiece.powers == std::array<double, 4>{}) {
      return;
    }
    phase.forEachPiece(
        clock.times.subspan(begin, end - begin), 0, [&](const CurvePiece& phasePiece, Index from, Index to) {
          const Index at = begin + from;
          kernels::addPartialRun(
              {levelPiece, performed(phasePiece, phase, clock), ratio, clock.nyquist, &clock.times[at],
               clock.cycles + at, clock.pitches + at, clock.highestPitch, to - from},
              &sum[at]);
        });
  });
}

/// `elapsed` and `bent` are the clocks of the resonances.
void addPartials(const Note& note, const Clock& clock, const Seconds* elapsed, const Seconds* bent,
                 std::span<float> out) {
  alignas(64) kernels::Block<float> sum{};
  for (const Overtone& overtone : note.overtones) {
    addPartial(overtone.level, overtone.phase, overtone.ratio, clock, sum);
  }
  // A resonance is an overtone of a wave that runs at 1 Hz, so its cycles are the seconds on its clock.
  Doubles rates;
  for (const Resonance& resonance : note.resonances) {
    const bool follows = clock.performance != nullptr && followsPitch(note, resonance);
    rates.fill(follows ? clock.performance->bend : 1);
    const Clock oneHertz{.times = clock.times,
                         .cycles = follows ? bent : elapsed,
                         .pitches = rates.data(),
                         .highestPitch = rates[0],
                         .nyquist = clock.nyquist,
                         .performance = clock.performance,
                         .transposition = follows ? clock.transposition : 1};
    addPartial(resonance.level, resonance.phase, oneHertz.transposition * resonance.frequency, oneHertz, sum);
  }
  for (Index i = 0; i < std::ssize(out); ++i) {
    out[i] += sum[i];
  }
}

WAVEMATCH_WIDE void addScaled(const kernels::Block<float>& wave, const Doubles& levels,
                              std::span<float> out) {
  for (Index i = 0; i < std::ssize(out); ++i) {
    out[i] += static_cast<float>(levels[i]) * wave[i];
  }
}

void addNoiseBands(const Noise& noise, std::span<const std::shared_ptr<const NoiseTable>> tables,
                   std::span<const Seconds> times, const Seconds* elapsed, std::span<float> out) {
  alignas(64) Doubles values{};
  kernels::Block<float> wave{};
  for (std::size_t band = 0; band < tables.size(); ++band) {
    const CurvePiece first = noise.bands[band].level.pieceAt(times.front());
    if (tables[band] && (first.end <= times.back() || first.powers != std::array<double, 4>{})) {
      kernels::samplePiece({0, 0, {0, 1 / tables[band]->period}}, elapsed, std::ssize(times), values.data(),
                           nullptr);
      kernels::readTable(tables[band]->view(), values.data(), std::ssize(times), wave.data());
      sampleBlock(noise.bands[band].level, times, values);
      addScaled(wave, values, out);
    }
  }
}

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): moving it would race with finding its range.
Synth::Synth(Note note, int sampleRate) : Synth(note, sampleRate, pitchRangeOf(note)) {}

Synth::Synth(Note note, int sampleRate, PitchRange pitches)
    : note_(std::move(note)),
      sampleRate_(sampleRate),
      oscillator_(harmonicsNotReplaced(note_), pitches, sampleRate) {
  for (const NoiseBand& band : note_.noise.bands) {
    noiseTables_.push_back(2 * band.high <= sampleRate ? noiseTable(note_.noise.seed, band.low, band.high)
                                                       : nullptr);
  }
}

Frames Synth::frames() const {
  return std::llround(note_.duration() * sampleRate_);
}

void Synth::render(Frames first, std::span<float> out) const {
  renderCarrier(first, out);
  applyAmplitude(first, out, out);
}

void Synth::renderCarrier(Frames first, std::span<float> out) const {
  alignas(64) Doubles cycles{};
  alignas(64) Doubles pitches{};
  kernels::Block<float> wave{};
  forEachBlock(first, std::ssize(out), sampleRate_, [&](Index offset, std::span<const Seconds> times) {
    note_.frequency.forEachPiece(
        times, note_.cycle.frequency, [&](const CurvePiece& piece, Index begin, Index end) {
          kernels::samplePiece(piece, &times[begin], end - begin, &cycles[begin], &pitches[begin]);
        });
    const std::span<float> block = out.subspan(offset, times.size());
    oscillator_.render(cycles, pitches, std::ssize(block), wave);
    std::copy_n(wave.begin(), block.size(), block.begin());
    if (!note_.overtones.empty() || !note_.resonances.empty()) {
      const Hertz highest = *std::max_element(pitches.begin(), pitches.begin() + std::ssize(times));
      addPartials(note_, {times, cycles.data(), pitches.data(), highest, sampleRate_ / 2.0}, times.data(),
                  times.data(), block);
    }
    if (!noiseTables_.empty()) {
      addNoiseBands(note_.noise, noiseTables_, times, times.data(), block);
    }
  });
}

void Synth::addNoise(Frames first, std::span<float> carrier) const {
  forEachBlock(first, std::ssize(carrier), sampleRate_, [&](Index offset, std::span<const Seconds> times) {
    addNoiseBands(note_.noise, noiseTables_, times, times.data(), carrier.subspan(offset, times.size()));
  });
}

void Synth::applyAmplitude(Frames first, std::span<const float> carrier, std::span<float> out) const {
  forEachBlock(first, std::ssize(out), sampleRate_, [&](Index offset, std::span<const Seconds> times) {
    applyGains(note_, times, &carrier[offset], out.subspan(offset, times.size()));
  });
}

void Synth::perform(const Clocks& clocks, const Performance& performance, std::span<float> out) const {
  const Index count = std::ssize(out);
  const std::span times = std::span(clocks.times).first(count);
  kernels::Block<float> wave{};
  oscillator_.render(clocks.cycles, clocks.pitches, count, wave);
  std::copy_n(wave.begin(), count, out.begin());
  const Hertz highest = *std::max_element(clocks.pitches.begin(), clocks.pitches.begin() + count);
  addPartials(note_,
              {times, clocks.cycles.data(), clocks.pitches.data(), highest, sampleRate_ / 2.0, &performance,
               performance.ratio},
              clocks.elapsed.data(), clocks.bent.data(), out);
  addNoiseBands(note_.noise, noiseTables_, times, clocks.elapsed.data(), out);
  applyGains(note_, times, out.data(), out);
}

Signal render(const Note& note, std::optional<int> sampleRate) {
  prepareNoise(note);
  const Synth synth(note, sampleRate.value_or(note.sampleRate));
  Signal sound{std::vector<float>(synth.frames()), synth.sampleRate()};
  forEachStretchOf(sound, note, [&](Frames first, std::span<float> out) { synth.render(first, out); });
  return sound;
}

}  // namespace wavematch
