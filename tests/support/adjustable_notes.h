#pragma once

#include "tests/support/sounds.h"

namespace wavematch::test {

/// Eight harmonics of 0.3/k at 220 Hz, for 3 s. It rises in a straight line for 0.1 s, and falls in one
/// from 2.5 to 2.8 s. Its vibrato has `depth` at 5.5 Hz, and its level then swings by a tenth too.
Note heldNote(Cents depth);

/// A stiff string at 220 Hz with B = 0.001, for 2 s. Harmonic k of the six falls by 20 k dB in each second.
Note pluckedNote();

}  // namespace wavematch::test
