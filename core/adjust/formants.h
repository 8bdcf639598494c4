#pragma once

#include "core/adjust/typical_spectrum.h"

namespace wavematch {

/// A note's spectral envelope: the line through the typical levels of its harmonics. It is not smoothed.
class SpectralEnvelope {
 public:
  SpectralEnvelope(const Note& note, const Region& region);

  const PartValues& powers() const { return powers_; }

  /// How far the even harmonics typically stand above the odd ones beside them.
  Decibels evenExcess() const { return evenExcess_; }

  /// Whether that is plain to hear, either way.
  bool isHollow() const;

  /// The gains that move the envelope up by `ratio`, and leave the pitch. A note with weak even harmonics
  /// keeps them weak.
  PartValues gainsToShift(double ratio) const;

  /// The gains that leave the envelope where it is when the note is transposed by `ratio`. They hold the
  /// loudness.
  PartValues gainsToTranspose(double ratio) const;

 private:
  /// `harmonic` may lie between two.
  Decibels levelAt(double harmonic) const;

  Note note_;
  PartValues powers_;
  Decibels evenExcess_ = 0;
  std::vector<Decibels> levels_;  ///< Without a plain difference between odd and even.
  std::vector<Decibels> trend_;
  std::vector<Decibels> noiseLevels_;  ///< Around each harmonic. The noise has formants of its own.
};

/// `ratio` moves the envelope. The loudness stays.
Note withFormantsShifted(const Note& note, double ratio, const Region& region);

/// As `withPitch`, but the spectral envelope stays where it was.
Note withPitchKeepingFormants(const Note& note, Hertz pitch);

}  // namespace wavematch
