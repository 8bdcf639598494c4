#pragma once

#include "core/io/audio/audio_reader.h"
#include "core/timbre/listening/listening.h"
#include "core/timbre/mfcc.h"
#include "core/timbre/shapes/shapes.h"

/// Reading many sounds for the timbre tools.
namespace wavematch {

/// An audio file, or a project's rendered sound. Throws FileError.
AudioChannels readSoundChannels(const Path& path, Channel channel = kBothChannels);

/// The same in mono. A stereo project is folded so that nothing cancels, and so is a file if `kBothChannels`
/// is given.
AudioFile readSound(const Path& path, Channel channel = std::nullopt);

/// Calls `work` with each index of `files`, in parallel. A file on which it throws does not stop the rest:
/// the result has a line for each, which names it.
std::vector<std::string> forEachFile(const std::vector<Path>& files, Progress& progress,
                                     const std::function<void(Index)>& work);

template <typename Item>
struct Collection {
  std::vector<Item> items{};
  std::vector<std::string> failures{};
  std::vector<std::string> warnings{};
};

/// Each file's envelopes, at its own pitch; of a file of many notes, the loudest one's.
Collection<NamedEnvelopes> readEnvelopes(const std::vector<Path>& files, Index mostPoints,
                                         Progress& progress);

/// Where a searchable sound is.
struct SoundPlace {
  Path path;
  TimeRange times{};  ///< Empty for the whole file.
};

struct Corpus : Collection<SoundPlace> {
  std::vector<Mfcc> mfccs{};  ///< One for each item.
};

/// Each file as one note or, with `segmented`, cut at its onsets.
Corpus readCorpus(const std::vector<Path>& files, bool segmented, Progress& progress);

/// Each project's stimuli. Its recording must be there.
/// Kept for released programs. Use `readStereoStimuli`.
Collection<Stimuli> readStimuli(const std::vector<Path>& projects, TestKind kind, Progress& progress);

/// The same, with the right channels of stereo projects.
Collection<StereoStimuli> readStereoStimuli(const std::vector<Path>& projects, TestKind kind,
                                            Progress& progress);

}  // namespace wavematch
