#pragma once

#include "core/match/cycle/fitting.h"
#include "core/match/cycle/ridge.h"

/// A fit to the samples themselves. The usual fit reads the recording two periods at a time, and takes the
/// pitch for nearly constant. That is too coarse for a glide, and for a sound that one cycle gives exactly.
namespace wavematch {

/// Whether the wave mostly keeps the shape of the ridge's cycle, whatever its level and pitch do.
bool keepsItsShape(const Recording& recording, const Ridge& ridge);

/// Replaces the parts that `fitting` may change, starting from its cycle along `ridge`. Returns the match
/// that any number of points reaches. If that is under `least`, it returns nothing and changes nothing.
std::optional<Decibels> fitToSamples(const Recording& recording, const Ridge& ridge, Aim aim, Decibels least,
                                     Fitting& fitting);

}  // namespace wavematch
