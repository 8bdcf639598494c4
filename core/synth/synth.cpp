#include "core/synth/synth.h"

#include "core/dsp/wide.h"
#include "core/synth/kernels.h"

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

/// What drives a partial's phase over a block. Each array is padded for the kernel.
struct Clock {
  std::span<const Seconds> times;
  const Cycles* cycles;
  const Hertz* pitches;
  Hertz nyquist;
};

void addPartial(const Curve& level, const Curve& phase, double ratio, const Clock& clock, Doubles& sum) {
  level.forEachPiece(clock.times, 0, [&](const CurvePiece& levelPiece, Index begin, Index end) {
    if (levelPiece.powers == std::array<double, 4>{}) {
      return;
    }
    phase.forEachPiece(
        clock.times.subspan(begin, end - begin), 0, [&](const CurvePiece& phasePiece, Index from, Index to) {
          const Index at = begin + from;
          kernels::addPartialRun({levelPiece, phasePiece, ratio, clock.nyquist, &clock.times[at],
                                  clock.cycles + at, clock.pitches + at, to - from},
                                 &sum[at]);
        });
  });
}

void addPartials(const Note& note, const Clock& clock, std::span<float> out) {
  Doubles sum{};
  for (const Overtone& overtone : note.overtones) {
    addPartial(overtone.level, overtone.phase, overtone.ratio, clock, sum);
  }
  // A resonance is an overtone of a wave that runs at exactly 1 Hz.
  Doubles oneHertz;
  oneHertz.fill(1);
  for (const Resonance& resonance : note.resonances) {
    addPartial(resonance.level, resonance.phase, resonance.frequency,
               {clock.times, clock.times.data(), oneHertz.data(), clock.nyquist}, sum);
  }
  for (Index i = 0; i < std::ssize(out); ++i) {
    out[i] += static_cast<float>(sum[i]);
  }
}

}  // namespace

Synth::Synth(Note note, int sampleRate)
    : note_(std::move(note)),
      sampleRate_(sampleRate),
      oscillator_(harmonicsNotReplaced(note_), pitchRangeOf(note_), sampleRate) {}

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
      addPartials(note_, {times, cycles.data(), pitches.data(), sampleRate_ / 2.0}, block);
    }
  });
}

void Synth::applyAmplitude(Frames first, std::span<const float> carrier, std::span<float> out) const {
  alignas(64) Doubles upper{};
  alignas(64) Doubles lower{};
  const Doubles& negative = note_.lowerAmplitude ? lower : upper;
  forEachBlock(first, std::ssize(out), sampleRate_, [&](Index offset, std::span<const Seconds> times) {
    sampleBlock(note_.amplitude, times, upper);
    if (note_.lowerAmplitude) {
      sampleBlock(*note_.lowerAmplitude, times, lower);
    }
    scaleBySign(&carrier[offset], upper, negative, out.subspan(offset, times.size()));
  });
}

Signal render(const Note& note, std::optional<int> sampleRate) {
  const Synth synth(note, sampleRate.value_or(note.sampleRate));
  Signal sound{std::vector<float>(synth.frames()), synth.sampleRate()};
  synth.render(0, sound.samples);
  return sound;
}

}  // namespace wavematch
