#pragma once

#include "core/dsp/sound.h"

/// How close two sounds are. docs/file-format.md defines each measure.
namespace wavematch {

/// Against a silent recording, each is NaN.
struct Closeness {
  Decibels match = 0;  ///< The recording's energy over that of the difference. Higher is better.
  Decibels toneError =
      0;  ///< The mean gap between the mel spectrograms. Lower is better, as for the next two.
  Decibels levelError = 0;  ///< The mean gap between the levels.
  Decibels fineError = 0;   ///< The mean gap between fine spectrograms.
};

/// `other` is converted to the recording's rate, and cut or padded to its length.
Closeness closenessOf(const Sound& recording, const Sound& other);

}  // namespace wavematch
