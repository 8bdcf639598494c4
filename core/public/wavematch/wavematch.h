#pragma once

#include <wavematch/edit.h>
#include <wavematch/export.h>
#include <wavematch/instrument.h>
#include <wavematch/match.h>
#include <wavematch/measure.h>
#include <wavematch/play.h>
#include <wavematch/project.h>
#include <wavematch/render.h>
#include <wavematch/sound.h>
#include <string_view>

/// The whole library. Each header that it includes can also be used by itself.
///
/// A `Sound` is audio in mono or stereo. A `Note` is a synthetic sound, a `Project` links a note to its
/// recording, and an `Instrument` places notes on keys. All four are plain values. Every function here takes
/// mono and stereo alike, and may be called from any thread.
///
/// A function that fails on a file throws `FileError`, whose message names the file and the cause. A value
/// that is out of range throws `std::invalid_argument`, except in edit.h. A file is replaced in one step or
/// not at all.
namespace wavematch {

/// Such as "0.2.0".
std::string_view libraryVersion();

}  // namespace wavematch
