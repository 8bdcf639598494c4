#pragma once

#include "core/adjust/morph/level_pair.h"

/// A band of noise has one spectrum for the whole note, so a morph has the bands of both notes. They
/// cross-fade, and at each frequency their sum travels evenly in decibels.
namespace wavematch {

struct BandPair {
  enum class From : std::uint8_t { Own, Other, Both };

  NoiseBand band;  ///< Its level and likeness do not count.
  From from = From::Own;
  std::vector<LevelPair> levels{};  ///< For each channel, as is the next.
  std::vector<double> likenesses{};
};

/// `other` is lined up with `own`. A level under `floor` counts as that.
std::vector<BandPair> bandPairsOf(const Note& own, const Note& other, double floor);

/// Gives each channel of the morph its noise.
void setNoise(std::span<Note> channels, std::span<const BandPair> pairs, const Amount& amount,
              const VibratoMix& vibrato);

}  // namespace wavematch
