#pragma once

#include "core/instrument/playable_instrument.h"
#include "core/io/files.h"

namespace wavematch {

/// What a file gives the keys to play.
struct Playable {
  Instrument instrument{};  ///< It has a note. That of a project is its only one.
  bool isProject = false;
};

/// Reads the text of a project or an instrument. Throws std::invalid_argument with the cause.
Playable parsePlayable(std::string_view text, const Path& folder);
/// The text of what looks like either. Throws FileError.
std::string readPlayableText(const Path& path);
/// Both. Throws FileError.
Playable loadPlayable(const Path& path);

/// The highest that its notes have.
int sampleRateOf(const Instrument& instrument);

/// A project plays as on the editor's keys.
PlayableInstrument readyToPlay(Playable playable, int sampleRate, Formants formants = Formants::Moved);

}  // namespace wavematch
