#pragma once

#include <optional>

#include "core/dsp/signal.h"

namespace wavematch {

/// Two pitches closer than this are taken for one note. Wide enough for a vibrato.
inline constexpr Cents kSamePitch = 140;

struct Period {
  Hertz pitch = 0;
  double clarity = 0;  ///< 1 if the wave repeats exactly at every place, 0 if at none.
};

/// Where to listen: `count` frames spread evenly over the summed level, so that loud parts have more say.
/// Silence has none.
std::vector<Frames> loudPlacesOf(const Signal& signal, Index count);

/// The rate at which the wave repeats, if it does. Each place votes by its normalised difference function
/// (de Cheveigné and Kawahara 2002), so the fundamental may be weak or missing.
std::optional<Period> findPeriod(const Signal& signal, std::span<const Frames> places);

}  // namespace wavematch
