#pragma once

#include "core/adjust/adjustments.h"
#include "core/model/edits/edits.h"
#include "core/model/edits/retiming.h"
#include "core/model/layers.h"

/// Changing a note. Each function returns a new note, and leaves the old one as it was.
///
/// - `adjusted(note, {.vibrato = 0, .brightness = -3})` applies the controls of the editor's Adjust tab.
/// - `withPitch(note, hertz)` and `withDuration(note, seconds)` change one and keep the other.
/// - `withPointAt`, `withPointsMoved` and `withoutPoints` edit the points of the amplitude and frequency
/// curves.
/// - `withPartLevel(note, Part::Noise, decibels)` turns a layer up or down, and `upToLayer` removes layers.
///
/// These do not check their values, so give them finite numbers that make sense. `adjusted` holds each
/// control to its limits. A note that has gone wrong is refused when it is rendered, played, exported or
/// saved.
