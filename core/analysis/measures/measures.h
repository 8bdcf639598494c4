#pragma once

#include "core/analysis/recording.h"

namespace wavematch {

inline constexpr Decibels kToneRange = 60;
inline constexpr Decibels kLevelRange = 40;

/// How close a sound is to a recording. All three ignore what lies under 20 Hz.
struct Measures {
  Decibels match = 0;       ///< The recording's energy over the difference's. Higher is better.
  Decibels toneError = 0;   ///< The mean gap between the mel spectrograms, over the top 60 dB.
  Decibels levelError = 0;  ///< The mean gap between the frames' levels, over the top 40 dB.
};

/// `other` is converted to the recording's rate, and cut or padded to its length. Against silence
/// nothing can be measured, and every measure is NaN.
Measures compare(const Signal& recording, Signal other);

/// The same, with half of the work already done.
Measures compare(const Recording& recording, Signal other);

/// The recording less `other`, at the rate and length of `other`.
Signal differenceOf(const Signal& recording, Signal other);

/// `Measures::match` of two signals of one length, as they are. At most 120 dB.
Decibels matchOf(std::span<const float> recording, std::span<const float> other);

/// The mean gap between two lists of powers, where either is within `range` of the first's largest.
Decibels meanGap(std::span<const float> recording, std::span<const float> other, Decibels range);

/// The same where either is above `floor`.
Decibels meanGapAbove(std::span<const float> recording, std::span<const float> other, float floor);

}  // namespace wavematch
