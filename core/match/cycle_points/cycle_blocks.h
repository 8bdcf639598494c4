#pragma once

#include "core/analysis/recording.h"
#include "core/match/cycle/band_shares.h"
#include "core/model/note.h"

namespace wavematch {

/// Phases are followed up to this harmonic. Those above keep the typical cycle's.
inline constexpr Index kMostPhasedHarmonics = 96;

/// The recording over a short stretch, divided by the note's amplitude and turned back by its frequency
/// curve.
struct CycleBlock {
  Seconds time = 0;  ///< Its middle.
  double frame = 0;  ///< The same, counted in harmonic frames.
  double share = 0;  ///< Of all the blocks' time; less where the recording is not the note.
  double gain = 0;   ///< The RMS of the amplitude curve.
  double energy =
      0;  ///< Its length times the squared amplitude, over the energy of all harmonics in all blocks.
  std::vector<float> powers{};     ///< Each harmonic's mean squared level.
  std::vector<Complex> phasors{};  ///< Its mean phasor, without its steady drift.
  /// Each mel band's mean log power, on the scale of `powers`, and no lower than `floor`.
  std::array<float, kMelBands> bands{};
  float floor = 0;  ///< The lowest log power that the tone error hears.
};

/// One channel of a recording, pooled into about a hundred blocks. They are short at the onset, and grow.
struct CycleBlocks {
  std::vector<CycleBlock> blocks;
  std::vector<Radians>
      drifts{};               ///< How far each phased harmonic turns in a frame: a stiff string's stretch.
  std::vector<bool> tonal{};  ///< Whether it keeps its phase from frame to frame, as hiss does not.
  std::vector<double> energies{};   ///< Each phased harmonic's share of the energy.
  std::vector<BandShare> shares{};  ///< Empty for a glide, whose harmonics stay in no band.

  Index size() const { return std::ssize(blocks); }
};

/// The frames at which the blocks begin, and one more. Empty if the note is silent.
std::vector<Index> blockEdgesOf(const Recording& recording, const Note& note);

CycleBlocks cycleBlocksOf(const Recording& recorded, const Note& channel, std::span<const Index> edges);

/// A harmonic's phase in each block, unwrapped along its drift, and how much each is to be trusted.
struct PhaseTrack {
  std::vector<Radians> phases;
  std::vector<double> weights;  ///< The share of the recording's energy that a right phase wins.
};

PhaseTrack phaseTrackOf(const CycleBlocks& pooled, Index harmonic);

/// A block's place between two of some rising times. Beyond their ends, the two are the same.
struct Between {
  Index from = 0;
  Index to = 0;
  double share = 0;
};

std::vector<Between> placesOf(const CycleBlocks& pooled, std::span<const Seconds> times);

}  // namespace wavematch
