#include "core/io/project.h"

#include <array>
#include <fstream>

#include "core/dsp/resample.h"

namespace wavematch {
namespace {

constexpr std::uintmax_t kLargestProjectBytes = 200'000'000;

/// Where the file really is: a link to a project still finds the recording beside the project.
Path folderOf(const Path& path) {
  std::error_code error;
  const Path real = std::filesystem::weakly_canonical(std::filesystem::absolute(path), error);
  return (error ? std::filesystem::absolute(path) : real).parent_path();
}

}  // namespace

bool isProjectFile(const Path& path) {
  if (path.extension() == kProjectExtension) {
    return true;
  }
  std::error_code missing;
  if (!std::filesystem::is_regular_file(path, missing)) {
    return false;
  }
  std::array<char, 64> start{};
  std::ifstream(path, std::ios::binary).read(start.data(), start.size());
  const std::string_view text(start.data(), start.size());
  const std::size_t first = text.find_first_not_of(" \t\r\n\xEF\xBB\xBF");
  return first != std::string_view::npos && text[first] == '{';
}

Project loadProject(const Path& path) {
  try {
    return parseProject(readFile(path, kLargestProjectBytes), folderOf(path));
  } catch (const std::invalid_argument& cause) {
    throw FileError(path, cause.what());
  }
}

void saveProject(const Path& path, const Project& project) {
  if (project.recording) {
    refuseToOverwrite(project.recording->path, path);
  }
  try {
    validate(project.note);  // What could not be opened again must not replace what can.
    writeFileAtomically(path, formatProject(project, folderOf(path)));
  } catch (const std::invalid_argument& cause) {
    throw FileError(path, std::string("cannot save: ") + cause.what());
  }
}

AudioFile readLinkedRecording(const RecordingLink& link, const Note& note) {
  AudioFile audio = readAudioFile(link.path, link.channel);
  if (audio.signal.sampleRate != note.sampleRate) {
    audio.warnings.push_back(link.path.string() + ": its sample rate is not the project's; it was converted");
    audio.signal = resampled(audio.signal, note.sampleRate);
  }
  if (audio.signal.frames() < link.startFrame + note.frames) {
    audio.warnings.push_back(link.path.string() + ": it is shorter than when the project was saved");
  }
  audio.signal = excerpt(audio.signal, link.startFrame, note.frames);
  return audio;
}

}  // namespace wavematch
