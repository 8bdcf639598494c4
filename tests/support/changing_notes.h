#pragma once

#include "tests/support/sounds.h"

/// Notes and sounds whose wave changes its shape.
namespace wavematch::test {

/// A random note with so many random cycle points, whose harmonics drift by up to a few turns.
Note randomPointedNote(std::mt19937& random, Index points, Seconds duration = 0.5);

/// A string at 220 Hz, made without the renderer. Harmonic k of the eight starts at 0.3/k, falls by 6·k dB in
/// each second, and lies `stretch`·k² Hz sharp.
Signal dullingString(Seconds duration, Hertz stretch = 0);

/// The RMS of a stretch, in decibels.
Decibels levelOver(const Signal& sound, TimeRange times);

}  // namespace wavematch::test
