#pragma once

#include <optional>

#include "core/dsp/signal.h"
#include "core/io/files.h"
#include "core/model/cycle.h"

namespace wavematch {

/// One channel, counted from 1, or with no value the mean of all.
using Channel = std::optional<int>;

struct AudioFile {
  Signal signal;
  int channels = 1;
  std::vector<std::string> warnings;  ///< What was mended. Each names the file.
  Channel channel{};                  ///< The one that was read.
};

/// Reads whatever libsndfile or an installed ffmpeg can, by content and not by extension. If the mean was
/// asked for and the channels cancel, it takes the loudest and warns. Throws FileError.
AudioFile readAudioFile(const Path& path, Channel channel = std::nullopt);
/// The same, but a mean is the mean whatever comes of it.
AudioFile readExactChannel(const Path& path, Channel channel);

/// Reads a file that holds exactly one period. Throws FileError.
Harmonics readCycleFile(const Path& path);

/// The audio files directly in a folder, by name. Throws FileError if there are none.
std::vector<Path> audioFilesIn(const Path& folder);

/// The lower-case extensions, with no dot, by which audio files are listed.
std::span<const std::string_view> audioExtensions();

}  // namespace wavematch
