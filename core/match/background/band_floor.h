#pragma once

#include "core/match/background/noise_floor.h"
#include "core/match/background/presence.h"
#include "core/match/partials/partial_bands.h"

namespace wavematch {

/// What the background puts into one band of a recording. Powers are squares of the band's values.
class BandFloor {
 public:
  /// `frequency` is the band's middle. `presence` must outlive this.
  BandFloor(const PartialBand& band, Hertz frequency, const Presence& presence);

  /// The energy, summed over samples, that the background gives one degree of freedom. No detail as small as
  /// that belongs to the note.
  double noiseEnergy() const;

  /// Whether the band lies under the note, or has a steady floor that can be heard.
  bool mayHoldBackground() const;
  /// Whether it holds nothing but its floor.
  bool isSteady() const;

  /// Whether no partial is ever to be told from the floor. It sees a far fainter line than `isSteady` does.
  bool lacksPartial() const;
  /// When the band's partial is last to be told from the floor. That is never while the note is loud.
  Seconds sinkingTime() const;

  /// Leaves of a band under the fundamental only the note's knock and ring.
  void keepNote(PartialBand& band) const;
  /// Leaves of what the note's partials have left only what is the background's.
  void keepBackground(PartialBand& band) const;

 private:
  /// The floor of these powers of the cells.
  NoiseFloor floorOf(std::vector<double> powers) const;
  bool isKnown() const;
  /// Above 0 if the cells round this one show more than the floor, and else under it.
  double evidenceAt(Index cell) const;
  /// The mean power over the cells within `range`.
  double meanPowerOver(TimeRange range) const;
  void applyGains(const std::vector<double>& gains, PartialBand& band) const;

  const Presence* presence_;
  bool underNote_;
  Index cellSize_ = 1;
  Seconds step_ = 1;
  std::vector<Seconds> times_;  ///< Of the cells.
  std::vector<Complex> means_;
  std::vector<double> powers_;
  std::vector<double> jitters_;  ///< The power of each cell's mean that its neighbours do not foretell.
  NoiseFloor floor_;
  NoiseFloor jitterFloor_;
};

}  // namespace wavematch
