#pragma once

#include "core/io/files.h"
#include "core/model/instrument.h"

/// Version 2 of the instrument file: the JSON of version 1 with rounded numbers, in gzip.
namespace wavematch {

inline constexpr std::size_t kLargestUnpackedBytes = 500'000'000;

/// The bytes that `saveInstrument` writes into `folder`, and `parseInstrument` reads. The notes must be
/// valid. Throws std::invalid_argument if they would be too large to open.
std::string packInstrument(const Instrument& instrument, const Path& folder);

/// The instrument as its file gives it back.
Instrument roundedInstrument(Instrument instrument);

}  // namespace wavematch
