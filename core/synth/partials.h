#pragma once

#include "core/synth/synth.h"

/// Rendering overtones and resonances.
namespace wavematch {

/// The curves are searched only once for this many blocks.
inline constexpr Index kBlocksAtOnce = 4;

/// What drives the partials over a block. Each array is padded for the kernels.
struct PartialBlock {
  std::span<const Seconds> times;  ///< Evenly spaced.
  const Cycles* cycles = nullptr;
  const Hertz* pitches = nullptr;
  Hertz highestPitch = 0;
  const Seconds* elapsed = nullptr;  ///< For the resonances of the body.
  const Seconds* bent = nullptr;     ///< For the others.
  float* out = nullptr;              ///< Needs no padding.
};

struct PartialManner {
  int sampleRate = 0;
  const Synth::Performance* performance = nullptr;
};

inline Synth::PhaseAnchor phaseAnchorOf(const Curve& phase, Seconds pivot, TimeRange loop) {
  return {phase.valueAt(pivot), phase.valueAt(loop.end) - phase.valueAt(loop.start)};
}

/// One for each partial, in the order of `PartLayout`.
std::vector<Synth::PhaseAnchor> phaseAnchorsOf(const Note& note, Seconds pivot, TimeRange loop);

/// A piece of the phase curve of partial `index`, as it is played: it runs on through each lap of the loop,
/// and its slope follows the key.
inline CurvePiece performedPhase(CurvePiece piece, const Curve& phase, const Synth::Performance& how,
                                 std::size_t index, double transposition) {
  if (how.allLaps() != 0 || transposition != 1) {
    const Synth::PhaseAnchor anchor =
        index < how.anchors.size() ? how.anchors[index] : phaseAnchorOf(phase, how.pivot, how.loop);
    piece.powers[0] += how.allLaps() * anchor.perLap;
    for (double& power : piece.powers) {
      power *= transposition;
    }
    piece.powers[0] += (1 - transposition) * anchor.atPivot;
  }
  return piece;
}

/// Adds to at most `kBlocksAtOnce` blocks, which follow one another. It works in single precision from the
/// start of each.
void addPartials(const Note& note, std::span<const PartialBlock> blocks, const PartialManner& manner);

}  // namespace wavematch
