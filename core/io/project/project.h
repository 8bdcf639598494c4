#pragma once

#include "core/io/audio/audio_reader.h"
#include "core/model/note.h"

namespace wavematch {

/// The newest. A project is written in the oldest version that holds it.
inline constexpr int kProjectVersion = 3;
inline constexpr std::string_view kProjectExtension = ".wavematch";

/// A few numbers that change with any audible change of the sound, but not with its file's format.
std::vector<double> fingerprintOf(const Signal& signal);
/// Those of each channel in turn.
std::vector<double> fingerprintOfSound(const Sound& sound);

/// A link to `count` frames of `audio`, which was read from `path`.
/// Kept for released programs. `matchFile`, in wavematch/match.h, gives a project with its link.
RecordingLink linkTo(const Path& path, const AudioFile& audio, Frames first, Frames count);

struct Project {
  Note note;
  std::optional<RecordingLink> recording{};

  /// Where the note begins in its recording's file.
  Seconds start() const {
    return recording ? static_cast<double>(recording->startFrame) / note.sampleRate : 0;
  }

  bool operator==(const Project&) const = default;
};

/// The text of a project file in `folder`. Reading it gives back every number exactly.
std::string formatProject(const Project& project, const Path& folder);

/// Reads the text of a project file in `folder`. Throws std::invalid_argument with the cause.
Project parseProject(std::string_view text, const Path& folder);

/// By its extension or, failing that, its first characters.
bool isProjectFile(const Path& path);

/// By name. Throws FileError if there are none.
std::vector<Path> projectFilesIn(const Path& folder);

/// Both throw FileError. Saving is atomic and never replaces the recording.
Project loadProject(const Path& path);
void saveProject(const Path& path, const Project& project);

/// The part of the linked file that the note describes, at the note's rate. Of both channels, it is
/// the left. Throws FileError.
/// Kept for released programs. Use `readLinkedChannels`.
AudioFile readLinkedRecording(const RecordingLink& link, const Note& note);
/// The same, of a file that has been read.
/// Kept for released programs. Use `linkedChannelsOf`.
AudioFile linkedPartOf(AudioFile audio, const RecordingLink& link, const Note& note);

/// Both again, with as many channels as the note has.
AudioChannels readLinkedChannels(const RecordingLink& link, const Note& note);
AudioChannels linkedChannelsOf(AudioChannels audio, const RecordingLink& link, const Note& note);

}  // namespace wavematch
