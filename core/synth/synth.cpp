#include "core/synth/synth.h"

#include "core/dsp/parallel.h"
#include "core/dsp/wide.h"
#include "core/model/background.h"
#include "core/model/part_layout.h"
#include "core/model/stereo.h"
#include "core/synth/cycle_point_oscillator.h"
#include "core/synth/kernels.h"
#include "core/synth/partials.h"
#include "core/synth/rendering.h"
#include "core/synth/shaped_noise.h"

namespace wavematch {
namespace {

using kernels::kBlock;
using kernels::sampleBlock;
constexpr Index kMostBands = 128;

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
  Harmonics harmonics = note.cyclePoints.empty() ? note.cycle.harmonics : Harmonics();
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

/// Where the note is at each sample of a block.
struct BlockClock {
  alignas(64) Doubles times;
  alignas(64) Doubles cycles;
  alignas(64) Doubles pitches;

  /// Returns the times.
  std::span<const Seconds> read(const Note& note, Frames first, Index count, int sampleRate) {
    for (Doubles* values : {&times, &cycles, &pitches}) {
      std::fill_n(values->begin() + count, kernels::kKernelPadding, 0.0);
    }
    kernels::fillTimes(first, 1.0 / sampleRate, count, times.data());
    const std::span<const Seconds> filled = std::span(times).first(count);
    note.frequency.forEachPiece(
        filled, note.cycle.frequency, [&](const CurvePiece& piece, Index begin, Index end) {
          kernels::samplePiece(piece, &times[begin], end - begin, &cycles[begin], &pitches[begin]);
        });
    return filled;
  }
};

/// Adds what `fill(first, silence)` makes of up to `Blocks` whole blocks at a time. They lie in the same
/// places whatever is asked for, so any stretch equals that stretch of the whole.
template <Index Blocks, typename Fill>
void addInWholeBlocks(Frames first, std::span<float> out, Fill fill) {
  for (Index start = -((first % kBlock + kBlock) % kBlock); start < std::ssize(out);
       start += Blocks * kBlock) {
    std::array<float, Blocks * kBlock> wave{};
    const Index blocks = std::min(Blocks, (std::ssize(out) - start + kBlock - 1) / kBlock);
    fill(first + start, std::span(wave).first(blocks * kBlock));
    for (Index i = std::max<Index>(0, start); i < std::min(start + blocks * kBlock, std::ssize(out)); ++i) {
      out[i] += wave[i - start];
    }
  }
}

WAVEMATCH_WIDE Hertz highestOf(const Doubles& pitches, Index count) {
  Hertz highest = pitches[0];
#pragma omp simd reduction(max : highest)
  for (Index i = 0; i < count; ++i) {
    highest = pitches[i] > highest ? pitches[i] : highest;
  }
  return highest;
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
  vectorised<scaleBySign>(carrier, upper, note.lowerAmplitude ? lower : upper, out);
}

WAVEMATCH_WIDE void addScaled(const kernels::Block<float>& wave, const Doubles& levels, float gain,
                              float rise, std::span<float> out) {
  for (int i = 0; i < static_cast<int>(out.size()); ++i) {
    out[i] += (gain + rise * static_cast<float>(i)) * static_cast<float>(levels[i]) * wave[i];
  }
}

void addNoiseBands(const Noise& noise, std::span<const std::shared_ptr<const NoiseTable>> tables,
                   std::span<const Seconds> times, const Seconds* elapsed, std::span<float> out,
                   const NoiseGains& gains = {}, Seconds lead = 0) {
  alignas(64) Doubles values{};
  kernels::Block<float> wave{};
  for (std::size_t band = 0; band < tables.size(); ++band) {
    if (!tables[band] || gains.of(band).isSilent()) {
      continue;
    }
    const CurvePiece first = noise.bands[band].level.pieceAt(times.front());
    if (first.end <= times.back() || first.powers != std::array<double, 4>{}) {
      kernels::samplePiece({-lead, 0, {0, 1 / tables[band]->period}}, elapsed, std::ssize(times),
                           values.data(), nullptr);
      kernels::readTable(tables[band]->view(), values.data(), std::ssize(times), wave.data());
      sampleBlock(noise.bands[band].level, times, values);
      const GlidingGain gain = gains.of(band);
      const Seconds step = times.size() > 1 ? times[1] - times[0] : 0;
      vectorised<addScaled>(wave, values, static_cast<float>(gain.at(times.front())),
                            static_cast<float>(gain.slope * step), out);
    }
  }
}

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): moving it would race with finding its range.
Synth::Synth(Note note, int sampleRate) : Synth(note, sampleRate, pitchRangeOf(note)) {}

Synth::Synth(Note note, int sampleRate, PitchRange pitches)
    : Synth(std::move(note), sampleRate, pitches, NoiseLoops::Long) {}

Synth::Synth(Note note, int sampleRate, PitchRange pitches, NoiseLoops loops)
    : note_(std::move(note)),
      sampleRate_(sampleRate),
      oscillator_(harmonicsNotReplaced(note_), pitches, sampleRate) {
  if (!note_.cyclePoints.empty()) {
    pointOscillator_ = std::make_shared<const CyclePointOscillator>(note_, sampleRate);
  }
  for (const NoiseBand& band : note_.noise.bands) {
    const bool flat = !band.isShaped() && 2 * band.high <= sampleRate;
    noiseTables_.push_back(flat ? noiseTable(note_.noise.seed, band.low, band.high) : nullptr);
  }
  if (std::ranges::any_of(note_.noise.bands, &NoiseBand::isShaped)) {
    shapedNoise_ = std::make_shared<const ShapedNoise>(note_.noise, sampleRate, loops);
  }
  if (!note_.background.empty()) {
    background_ = std::make_shared<const Synth>(backgroundAsNote(note_), sampleRate);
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
  // The last bits of a partial depend on where its block begins.
  if (PartLayout(note_).partials() > 0) {
    std::ranges::fill(out, 0.0F);
    addInWholeBlocks<kBlocksAtOnce>(
        first, out, [this](Frames start, std::span<float> wave) { renderTones(start, wave); });
  } else {
    for (Index done = 0; done < std::ssize(out); done += kBlocksAtOnce * kBlock) {
      renderTones(first + done, out.subspan(done, std::min(kBlocksAtOnce * kBlock, std::ssize(out) - done)));
    }
  }
  addNoise(first, out);
}

void Synth::renderTones(Frames first, std::span<float> out) const {
  std::array<BlockClock, kBlocksAtOnce> clocks;
  std::array<PartialBlock, kBlocksAtOnce> blocks;
  kernels::Block<float> wave{};
  const bool hasPartials = PartLayout(note_).partials() > 0;
  Index count = 0;
  for (Index done = 0; done < std::ssize(out); done += kBlock, ++count) {
    BlockClock& clock = clocks.at(hasPartials ? count : 0);
    const Index size = std::min(kBlock, std::ssize(out) - done);
    const std::span<const Seconds> times = clock.read(note_, first + done, size, sampleRate_);
    pointOscillator_ ? pointOscillator_->render({times, clock.cycles, clock.pitches}, {}, wave)
                     : oscillator_.render(clock.cycles, clock.pitches, size, wave);
    std::copy_n(wave.begin(), size, &out[done]);
    if (hasPartials) {
      blocks.at(count) = {times,
                          clock.cycles.data(),
                          clock.pitches.data(),
                          vectorised<highestOf>(clock.pitches, size),
                          times.data(),
                          times.data(),
                          &out[done]};
    }
  }
  if (hasPartials) {
    addPartials(note_, std::span(blocks).first(count), {sampleRate_});
  }
}

void Synth::addNoise(Frames first, std::span<float> carrier) const {
  if (std::ranges::count(noiseTables_, nullptr) < std::ssize(noiseTables_)) {
    forEachBlock(first, std::ssize(carrier), sampleRate_, [&](Index offset, std::span<const Seconds> times) {
      addNoiseBands(note_.noise, noiseTables_, times, times.data(), carrier.subspan(offset, times.size()));
    });
  }
  if (shapedNoise_) {
    BlockClock clock{};
    std::array<Bookmark, kMostBands> bookmarks{};
    addInWholeBlocks<1>(first, carrier, [&](Frames start, std::span<float> wave) {
      const std::span<const Seconds> times = clock.read(note_, start, kBlock, sampleRate_);
      shapedNoise_->addTo(wave, times,
                          {{{times.data(), 1},
                            {times.data(), 1},
                            {clock.cycles.data(), vectorised<highestOf>(clock.pitches, kBlock)}}},
                          {}, bookmarks);
    });
  }
}

void Synth::applyAmplitude(Frames first, std::span<const float> carrier, std::span<float> out) const {
  forEachBlock(first, std::ssize(out), sampleRate_, [&](Index offset, std::span<const Seconds> times) {
    applyGains(note_, times, &carrier[offset], out.subspan(offset, times.size()));
  });
  if (background_) {
    addInWholeBlocks<kBlocksAtOnce>(first, out, [this](Frames start, std::span<float> wave) {
      if (!background_->note_.resonances.empty()) {
        background_->renderTones(start, wave);
      }
      background_->addNoise(start, wave);
    });
  }
}

void Synth::perform(const Clocks& clocks, const Performance& performance, std::span<float> out) const {
  const Index count = std::ssize(out);
  const std::span times = std::span(clocks.times).first(count);
  kernels::Block<float> wave{};
  pointOscillator_ ? pointOscillator_->render({times, clocks.cycles, clocks.pitches}, performance, wave)
                   : oscillator_.render(clocks.cycles, clocks.pitches, count, wave);
  std::copy_n(wave.begin(), count, out.begin());
  const Hertz highest = vectorised<highestOf>(clocks.pitches, count);
  if (PartLayout(note_).partials() > 0) {
    const PartialBlock block{times,     clocks.cycles.data(),  clocks.pitches.data(),
                             highest,   clocks.elapsed.data(), clocks.bent.data(),
                             out.data()};
    addPartials(note_, {&block, 1}, {sampleRate_, &performance});
  }
  const PartLayout layout(note_);
  const NoiseGains noiseGains{&performance, static_cast<std::size_t>(layout.partials()),
                              clocks.elapsed[0] - clocks.times[0]};
  addNoiseBands(note_.noise, noiseTables_, times, clocks.elapsed.data(), out, noiseGains,
                performance.noiseLead);
  if (shapedNoise_) {
    // A bend that falls is highest at the start of the block.
    const double firstBend = count > 1 ? (clocks.bent[1] - clocks.bent[0]) * sampleRate_ : 0;
    const Seconds lead = performance.noiseLead;
    shapedNoise_->addTo(
        out, times,
        {{{clocks.elapsed.data(), 1, 1, lead},
          {clocks.bent.data(), std::max(firstBend, performance.bend), performance.ratio, lead},
          {clocks.cycles.data(), highest, 1, lead}}},
        noiseGains, layout.noiseIn(performance.bookmarks));
  }
  applyGains(note_, times, out.data(), out);
}

Signal render(const Note& note, std::optional<int> sampleRate) {
  prepareNoise(note);
  const Synth synth(note, sampleRate.value_or(note.sampleRate));
  Signal sound{std::vector<float>(synth.frames()), synth.sampleRate()};
  forEachStretchOf(sound, note, [&](Frames first, std::span<float> out) { synth.render(first, out); });
  return sound;
}

Sound renderChannels(const Note& note, std::optional<int> sampleRate) {
  prepareNoise(note);
  Sound sound{std::vector<Signal>(sidesOf(note).size())};
  forEachInParallel(std::ssize(sound.channels), [&](Index i) {
    sound.channels[i] = render(channelOf(note, sidesOf(note)[i]), sampleRate);
  });
  return sound;
}

}  // namespace wavematch
