#pragma once

#include "core/dsp/signal.h"
#include "core/model/curve.h"

namespace wavematch {

/// A harmonic of the mains. Its phasor runs against the frame, through the windows in which the note does not
/// disturb it.
struct HumLine {
  Hertz frequency;
  double level;
  Curve real;
  Curve imaginary;
};

struct MainsHum {
  Hertz mains = 0;  ///< 50 or 60 Hz, if there are any lines.
  std::vector<HumLine> lines{};

  void subtractFrom(Signal& signal) const;
};

/// Hum is told from a note by lasting, at one level, through the sound's quietest half second. None is found
/// if it is all fainter than `faintest`, against the loudest half second.
MainsHum mainsHumOf(const Signal& signal, Decibels faintest);

}  // namespace wavematch
