#pragma once

#include <limits>
#include <optional>

#include "core/dsp/sound.h"
#include "core/io/files.h"
#include "core/model/cycle.h"
#include "core/model/recording_link.h"

namespace wavematch {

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

/// What a file tells of its notes besides the one signal.
struct FileClues {
  std::vector<float> side{};  ///< The first channel less the mean, if the mean was read and they differ.
  std::optional<Hertz> root{};
  std::optional<Hertz> named{};
  TimeRange loop{};  ///< For a sampler.
};

/// `readAudioFile`, which also fills `clues`.
AudioFile readWithClues(const Path& path, Channel channel, FileClues& clues);

/// As `AudioFile`, in mono or in stereo.
struct AudioChannels {
  Sound sound;
  int channels = 1;
  std::vector<std::string> warnings{};
  Channel channel{};

  static AudioChannels of(AudioFile audio);
  /// In mono, by `foldedSound`.
  AudioFile folded() &&;
};

/// `readWithClues` and `readExactChannel`, which also take `kBothChannels`. In stereo the clues have no side.
AudioChannels readChannels(const Path& path, Channel channel, FileClues& clues);
AudioChannels readChannels(const Path& path, Channel channel = kBothChannels);
AudioChannels readExactChannels(const Path& path, Channel channel);

struct CycleFile {
  Harmonics harmonics{};
  std::vector<std::string> warnings{};  ///< Each names the file.
};

/// Reads a file that holds exactly one period, or of a wavetable the middle frame. Throws FileError.
CycleFile readCycleOrFrame(const Path& path);
/// The same without its warnings.
/// Kept for released programs. Use `readCycleOrFrame`.
Harmonics readCycleFile(const Path& path);

/// The audio files directly in a folder, by name. Throws FileError if there are none.
std::vector<Path> audioFilesIn(const Path& folder);

/// The lower-case extensions, with no dot, by which audio files are listed.
std::span<const std::string_view> audioExtensions();

}  // namespace wavematch
