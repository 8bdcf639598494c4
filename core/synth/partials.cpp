#include "core/synth/partials.h"

#include <limits>
#include <utility>

#include "core/dsp/wide.h"
#include "core/model/edits/retiming.h"
#include "core/model/part_layout.h"
#include "core/synth/gliding_gain.h"

namespace wavematch {
namespace {

/// A resonance is an overtone of a wave that runs at 1 Hz, so its cycles are the seconds on its clock.
struct PartialClock {
  const Cycles* cycles = nullptr;
  const Hertz* pitches = nullptr;
  Hertz highestPitch = 0;
  alignas(64) kernels::Block<float> sinceFirst{};  ///< The cycles, less the block's first.
};
using PartialClocks = std::array<PartialClock, kBlocksAtOnce>;

WAVEMATCH_WIDE void setClock(PartialClock& clock, const Cycles* cycles, const Hertz* pitches,
                             Hertz highestPitch, Index count) {
  clock.cycles = cycles;
  clock.pitches = pitches;
  clock.highestPitch = highestPitch;
  for (Index i = 0; i < count; ++i) {
    clock.sinceFirst[i] = static_cast<float>(cycles[i] - cycles[0]);
  }
}

/// In a loop of its own, the processor waits for the points of many curves at once.
void seekAll(const Note& note, const Synth::Performance& how, Seconds time) {
  forEachPartial(note, [&](const auto& partial, Index index) {
    if (index < std::ssize(how.bookmarks) && (how.gains.empty() || how.gains[index] != 0)) {
      partial.level.seek(time, how.bookmarks[index].level);
      partial.phase.seek(time, how.bookmarks[index].phase);
    }
  });
}

class PartialSum {
 public:
  PartialSum(std::span<const PartialBlock> blocks, int sampleRate, const Synth::Performance& how)
      : blocks_(blocks), sampleRate_(sampleRate), how_(&how) {}

  /// `index` is the partial's in `PartLayout`. `transposition` is that of the phase curve in a performance.
  void add(std::size_t index, const Curve& level, const Curve& phase, double ratio,
           const PartialClocks& clocks, double transposition) {
    const GlidingGain gain = gainOfPart(*how_, index);
    if (gain.isSilent()) {
      return;
    }
    Synth::Bookmark unkept;
    Synth::Bookmark& mark = index < how_->bookmarks.size() ? how_->bookmarks[index] : unkept;
    constexpr CurvePiece kNoPiece{.end = -std::numeric_limits<double>::infinity()};
    CurvePiece levelPiece = kNoPiece;
    CurvePiece phasePiece = kNoPiece;
    for (Index block = 0; block < std::ssize(blocks_); ++block) {
      const std::span<const Seconds> times = blocks_[block].times;
      for (Index at = 0, end = 0; at < std::ssize(times); at = end) {
        if (times[at] >= levelPiece.end) {
          levelPiece = level.pieceNear(times[at], mark.level);
        }
        const bool silent = levelPiece.powers == std::array<double, 4>{};
        if (!silent && times[at] >= phasePiece.end) {
          phasePiece = shifted(
              performedPhase(phase.pieceNear(times[at], mark.phase), phase, *how_, index, transposition),
              index);
        }
        const Seconds until = silent ? levelPiece.end : std::min(levelPiece.end, phasePiece.end);
        end = times.back() < until
                  ? std::ssize(times)
                  : std::lower_bound(times.begin() + at + 1, times.end(), until) - times.begin();
        if (!silent) {
          const PartialClock& clock = clocks[block];
          const Seconds length = static_cast<double>(end - at) / sampleRate_;
          addRun({gain.appliedTo(levelPiece, times[at], blocks_[block].elapsed[at], length), phasePiece,
                  ratio, sampleRate_ / 2.0, &times[at], clock.cycles + at, clock.pitches + at,
                  clock.highestPitch, end - at},
                 clock, at, &sums_[block][at]);
        }
      }
    }
  }

  void addToBlocks() const {
    for (Index block = 0; block < std::ssize(blocks_); ++block) {
      for (Index i = 0; i < std::ssize(blocks_[block].times); ++i) {
        blocks_[block].out[i] += sums_[block][i];
      }
    }
  }

 private:
  CurvePiece shifted(CurvePiece phase, std::size_t index) const {
    if (index < how_->shifts.size()) {
      const Hertz slope = (how_->laterShifts[index] - how_->shifts[index]) / how_->glide.length();
      const Seconds elapsed = phase.origin + (blocks_.front().elapsed[0] - blocks_.front().times.front());
      phase.powers[0] += kTwoPi * (how_->shifts[index] + slope * (elapsed - how_->glide.start));
      phase.powers[1] += kTwoPi * slope;
    }
    return phase;
  }

  void addRun(const kernels::PartialRun& run, const PartialClock& clock, Index at, float* sum) const {
    if (run.fades()) {
      kernels::addPartialRun(run, sum);
      return;
    }
    const Seconds step = 1.0 / sampleRate_;
    const Cycles turns = run.phase.valueAt(run.times[0]) / kTwoPi + run.ratio * clock.cycles[0];
    kernels::QuickRun quick{kernels::inSteps(run.level, run.times[0], step, 1),
                            kernels::inSteps(run.phase, run.times[0], step, 1 / kTwoPi),
                            static_cast<float>(run.ratio), &clock.sinceFirst[at], run.count};
    quick.turns[0] = static_cast<float>(turns - std::floor(turns));
    kernels::addQuickRun(quick, sum);
  }

  alignas(64) std::array<kernels::Block<float>, kBlocksAtOnce> sums_{};
  std::span<const PartialBlock> blocks_;
  int sampleRate_;
  const Synth::Performance* how_;
};

}  // namespace

std::vector<Synth::PhaseAnchor> phaseAnchorsOf(const Note& note, Seconds pivot, TimeRange loop) {
  std::vector<Synth::PhaseAnchor> anchors;
  forEachPartial(note, [&](const auto& partial, Index) {
    anchors.push_back(phaseAnchorOf(partial.phase, pivot, loop));
  });
  return anchors;
}

void addPartials(const Note& note, std::span<const PartialBlock> blocks, const PartialManner& manner) {
  const Synth::Performance how = manner.performance != nullptr ? *manner.performance : Synth::Performance();
  if (!how.bookmarks.empty()) {
    seekAll(note, how, blocks.front().times.front());
  }
  PartialSum sum(blocks, manner.sampleRate, how);
  PartialClocks clocks;
  for (Index i = 0; i < std::ssize(blocks); ++i) {
    vectorised<setClock>(clocks.at(i), blocks[i].cycles, blocks[i].pitches, blocks[i].highestPitch,
                         std::ssize(blocks[i].times));
  }
  const PartLayout layout(note);
  for (const Overtone& overtone : note.overtones) {
    sum.add(layout.indexOf({false, &overtone - note.overtones.data()}), overtone.level, overtone.phase,
            overtone.ratio, clocks, how.ratio);
  }
  kernels::Block<Hertz> rates;
  std::optional<bool> clocksFollow;
  for (const Resonance& resonance : note.resonances) {
    const bool follows = manner.performance != nullptr && followsPitch(note, resonance);
    if (std::exchange(clocksFollow, follows) != follows) {
      rates.fill(follows ? how.bend : 1);
      for (Index i = 0; i < std::ssize(blocks); ++i) {
        vectorised<setClock>(clocks.at(i), follows ? blocks[i].bent : blocks[i].elapsed, rates.data(),
                             rates[0], std::ssize(blocks[i].times));
      }
    }
    const double transposition = follows ? how.ratio : 1;
    sum.add(layout.indexOf({true, &resonance - note.resonances.data()}), resonance.level, resonance.phase,
            transposition * resonance.frequency, clocks, transposition);
  }
  sum.addToBlocks();
}

}  // namespace wavematch
