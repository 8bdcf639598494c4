#pragma once

#include "core/io/audio/wav_writer.h"
#include "core/timbre/grains/patch.h"

namespace wavematch {

/// A WAV for each cluster, "patch-00.wav" and so on; with `playable`, an SFZ of each too. A patch that would
/// clip is turned down.
std::vector<OutputFile> patchFilesOf(const Grains& grains, const PatchOptions& options, const Path& folder,
                                     SampleFormat format, bool playable, Progress& progress);

}  // namespace wavematch
