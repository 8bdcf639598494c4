#pragma once

#include "core/io/files.h"
#include "core/model/instrument.h"

namespace wavematch {

/// The newest, which `saveInstrument` writes.
inline constexpr int kInstrumentVersion = 2;
inline constexpr std::string_view kInstrumentExtension = ".wavematch-instrument";
inline constexpr std::uintmax_t kLargestInstrumentBytes = 1'000'000'000;

/// The plain text of an instrument file of version 1 in `folder`. Reading it gives back every number exactly.
std::string formatInstrument(const Instrument& instrument, const Path& folder);

/// Reads the bytes of a file of any version, compressed or not. Throws std::invalid_argument with the cause.
Instrument parseInstrument(std::string_view text, const Path& folder);

/// Whether some text names this format. Another program may have put that key last. Of compressed text, only
/// the start counts.
bool mentionsInstrument(std::string_view text);
/// By its extension or, failing that, its first characters.
bool isInstrumentFile(const Path& path);

/// Both throw FileError. Saving is atomic and never replaces a recording. It compresses the file, and keeps
/// no more digits than can be heard.
Instrument loadInstrument(const Path& path);
void saveInstrument(const Path& path, const Instrument& instrument);

}  // namespace wavematch
