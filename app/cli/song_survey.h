#pragma once

#include "core/model/midi.h"

/// What a song holds, for the choices and the warnings before it is played.
namespace wavematch::cli {

ChannelSet channelsWithNotes(const Song& song);

/// Without the presses and lifts on other channels. Their controllers stay, as MPE's master may be among
/// them.
Song withKeysOnlyOn(Song song, ChannelSet channels);

/// Whether the notes on channel 10 look like General MIDI's drums. They do not if the song sets up MPE.
bool hasDrums(const Song& song);

/// Whether it ever sets the amount of the morph above 0.
bool movesMorph(const Song& song);

}  // namespace wavematch::cli
