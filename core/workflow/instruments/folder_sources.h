#pragma once

#include "core/workflow/instruments/instrument_sources.h"

namespace wavematch {

/// Adds the notes of recordings, projects and folders of them, as their names tell them apart. A project
/// stands for the recording of its name beside it. Throws FileError.
void addSourcesByName(const std::vector<Path>& inputs, const LibraryChoice& choice, NoteSources& all);

}  // namespace wavematch
