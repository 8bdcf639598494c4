#pragma once

#include "core/instrument/strand.h"

/// Two notes that sound on one key would beat and cancel. So each harmonic that both have is given one phase,
/// and they add up to one set of partials. `share` is how much the second has to say, from 0 to 1.
namespace wavematch {

/// Puts them in phase at once. The one that gives way must not have sounded yet.
void alignPhases(Strand& first, Strand& second, double share);

/// Keeps them in phase through the coming step. Each harmonic's frequency lies between its two.
void lockPhases(Strand& first, Strand& second, double share);

/// Locks them, and weighs their parts so that each harmonic's share of the whole lies between its two in
/// decibels. Noise and resonances are cross-faded. Either may have ended.
void morphStrands(Strand& first, Strand& second, double share);

/// The gain that would make the overtones of `second` as loud as those of `first`, or 1 if it has none.
double gainToMatch(Strand& first, Strand& second);

}  // namespace wavematch
