#pragma once

#include "core/model/zones.h"
#include "core/synth/voice.h"

namespace wavematch {

/// How a key is being played.
struct Touch {
  double dynamic = kHighestVelocity;  ///< A velocity, which may change while the key is held.
  Expression expression{};
  double noise = 1;    ///< The gain of the noise.
  bool blown = false;  ///< The dynamic comes from a breath controller.
  double morph = 0;    ///< From 0 to 1, toward the instrument's second sound.
};

/// What is settled when a key goes down.
struct KeyPress {
  Hertz pitch = 440;
  Index take = 0;
  Seconds attack = 0;      ///< A fade in.
  double variety = 0;      ///< From 0 to 1.
  std::uint32_t seed = 0;  ///< Of that variety.
  bool mayJoin = false;    ///< A slur or a recorded ending is likely to follow.
};

/// The way from one key to the next.
struct Slur {
  Hertz pitch = 440;
  Index take = 0;
  Seconds glide = 0;
  double lostBend = 1;  ///< The last key's bend over this one's, which differ under MPE.
};

/// The gain that a velocity gives, as in General MIDI and SFZ.
inline double gainOfVelocity(double velocity) {
  return square(velocity / kHighestVelocity);
}

}  // namespace wavematch
