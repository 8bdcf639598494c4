#pragma once

#include "core/dsp/signal.h"

namespace wavematch {

struct SpectrogramGrid {
  TimeRange times;
  Index columns = 1;
  Hertz low = 30;  ///< The rows are evenly spaced in the logarithm of frequency.
  Hertz high = 20000;
  Index rows = 1;
  Seconds window = 0.046;
};

/// The level of the strongest sinusoid in each cell, column by column from the lowest row.
std::vector<float> spectrogram(const Signal& signal, const SpectrogramGrid& grid);

}  // namespace wavematch
