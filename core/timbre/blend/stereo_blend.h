#pragma once

#include "core/dsp/sound.h"
#include "core/timbre/blend/blend.h"

namespace wavematch {

struct StereoBlend {
  Blend ofFold;  ///< Of the source in mono.
  Sound source;
  Sound result;
};

/// Keeps the source's channels. Both get the filter and the swells that its fold does, so their balance and
/// their phases stay.
StereoBlend blendChannels(Sound source, const Signal& modifier, const BlendOptions& options,
                          Progress& progress);

}  // namespace wavematch
