#pragma once

#include "core/io/files.h"
#include "core/model/instrument.h"

namespace wavematch {

inline constexpr int kInstrumentVersion = 1;
inline constexpr std::string_view kInstrumentExtension = ".wavematch-instrument";
inline constexpr std::uintmax_t kLargestInstrumentBytes = 1'000'000'000;

/// The text of an instrument file in `folder`. Reading it gives back every number exactly.
std::string formatInstrument(const Instrument& instrument, const Path& folder);

/// Throws std::invalid_argument with the cause.
Instrument parseInstrument(std::string_view text, const Path& folder);

/// Whether some text names this format. Another program may have put that key last.
bool mentionsInstrument(std::string_view text);
/// By its extension or, failing that, its first characters.
bool isInstrumentFile(const Path& path);

/// Both throw FileError. Saving is atomic and never replaces a recording.
Instrument loadInstrument(const Path& path);
void saveInstrument(const Path& path, const Instrument& instrument);

}  // namespace wavematch
