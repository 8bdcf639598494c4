#pragma once

#include "core/io/audio_reader.h"
#include "core/model/note.h"

namespace wavematch {

inline constexpr int kProjectVersion = 1;
inline constexpr std::string_view kProjectExtension = ".wavematch";

/// Where a project's recording is.
struct RecordingLink {
  Path path;  ///< Usable as it stands; only the file holds it relative to the project.
  Channel channel{};
  Frames startFrame = 0;  ///< The note's time 0.

  bool operator==(const RecordingLink&) const = default;
};

struct Project {
  Note note;
  std::optional<RecordingLink> recording{};

  bool operator==(const Project&) const = default;
};

/// The text of a project file in `folder`. Reading it gives back every number exactly.
std::string formatProject(const Project& project, const Path& folder);

/// Reads the text of a project file in `folder`. Throws std::invalid_argument with the cause.
Project parseProject(std::string_view text, const Path& folder);

/// By its extension or, failing that, its first characters.
bool isProjectFile(const Path& path);

/// Both throw FileError. Saving is atomic and never replaces the recording.
Project loadProject(const Path& path);
void saveProject(const Path& path, const Project& project);

/// The part of the linked file that the note describes, at the note's rate. Throws FileError.
AudioFile readLinkedRecording(const RecordingLink& link, const Note& note);

}  // namespace wavematch
