#include "ui/document/loading.h"

#include "core/match/starting_note.h"

namespace wavematch::ui {
namespace {

QStringList textsOf(const std::vector<std::string>& warnings) {
  QStringList texts;
  for (const std::string& warning : warnings) {
    texts << QString::fromStdString(warning);
  }
  return texts;
}

Loaded loadRecording(const Path& path, const Path& cycleFile) {
  AudioFile audio = readAudioFile(path);
  const auto recording = std::make_shared<const Recording>(analyseRecording(std::move(audio.signal)));
  Note note = startingNote(*recording);
  if (!cycleFile.empty()) {
    note = withCycle(note, readCycleFile(cycleFile));
  }
  return {{note, {}, recording, RecordingLink{std::filesystem::absolute(path)}}, {}, textsOf(audio.warnings)};
}

Loaded loadSavedProject(const Path& path) {
  const Project project = loadProject(path);
  if (project.note.frames == 0) {
    throw FileError(path, "the project's note has no length");
  }
  Loaded loaded{{project.note, {}, nullptr, project.recording}};
  if (project.recording) {
    try {
      loaded = withRecordingAt(loaded.state, project.recording->path);
    } catch (const FileError& error) {
      loaded.recordingProblem = QString::fromUtf8(error.what());
    }
  }
  loaded.projectPath = std::filesystem::absolute(path);
  return loaded;
}

}  // namespace

Loaded loadFile(const Path& path, const Path& cycleFile) {
  return isProjectFile(path) ? loadSavedProject(path) : loadRecording(path, cycleFile);
}

Loaded withRecordingAt(EditState state, const Path& path) {
  RecordingLink link = state.link.value_or(RecordingLink{});
  link.path = std::filesystem::absolute(path);
  AudioFile audio = readLinkedRecording(link, state.note);
  const Hertz pitch = state.note.cycle.frequency;
  const auto rough = isUsablePitch(pitch, state.note.sampleRate) ? std::optional(pitch) : std::nullopt;
  state.recording = std::make_shared<const Recording>(analyseRecording(std::move(audio.signal), rough));
  state.link = link;
  return {std::move(state), {}, textsOf(audio.warnings)};
}

EditState withPitchCorrected(EditState state, double ratio) {
  if (state.recording) {
    state.recording = std::make_shared<const Recording>(
        analyseRecording(state.recording->signal, state.note.cycle.frequency * ratio));
    state.note = withPitchOf(state.note, *state.recording, ratio);
  } else {
    state.note = withPitchScaled(state.note, ratio);
  }
  return state;
}

}  // namespace wavematch::ui
