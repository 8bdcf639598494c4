#pragma once

#include "core/timbre/blend/matching_filter.h"

/// Making one sound resemble another in spectrum and envelope (Middleton 2021).
namespace wavematch {

enum class BlendFilter : std::uint8_t {
  Spectral,
  YuleWalker,  ///< The method of Middleton (2021), on frames of four periods.
  Thesis,      ///< With Middleton's own settings: frames of 5 ms, and a response of 0.4 s.
};

struct BlendOptions {
  BlendFilter filter = BlendFilter::Spectral;
  double filterAmount = 1;  ///< From 0 to 1, as is the next.
  double envelopeAmount = 1;
  bool alignOnsets = true;
};

struct Blend {
  Signal source;
  Signal modifier;  ///< At the source's rate and length, and aligned with it.
  Signal result;
  FilterCourse filter;
  Frames block = 1;  ///< Of the envelopes.
};

Blend blend(Signal source, const Signal& modifier, const BlendOptions& options, Progress& progress);

}  // namespace wavematch
