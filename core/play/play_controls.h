#pragma once

#include "core/model/instrument.h"
#include "core/model/midi.h"

namespace wavematch {

/// Knobs for the whole instrument. As they stand here, they change nothing.
struct PlayControls {
  Decibels gain = 0;
  Seconds attack = 0;  ///< A fade in, for the keys that are pressed from now on.
  /// It makes the ending a fade, unless `ending` is given too.
  std::optional<Seconds> release{};
  Decibels brightness = 0;
  Cents vibrato = 0;
  Decibels noise = 0;
  Cents tuning = 0;
  std::optional<double> bendRange{};
  std::optional<bool> legato{};
  std::optional<Seconds> glide{};
  std::optional<Ending> ending{};
  std::optional<double> variety{};
  double morph = 0;  ///< From 0 to 1. This or controller 16 counts, whichever has moved last.
  bool mpe = false;  ///< For a keyboard that sends no configuration.
  ChannelSet channels = kAllChannels;  ///< Presses on the others are ignored.

  PlayingStyle appliedTo(const PlayingStyle& own) const {
    return {bendRange.value_or(own.bendRange),
            release.value_or(own.release),
            legato.value_or(own.legato),
            glide.value_or(own.glide),
            ending.value_or(release ? Ending::Fade : own.ending),
            variety.value_or(own.variety)};
  }
  bool operator==(const PlayControls&) const = default;
};

}  // namespace wavematch
