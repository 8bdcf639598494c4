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

/// Finds the file's notes unless they are given, or the part is all of it.
std::shared_ptr<const Take> takeOf(const AudioFile& audio, Frames partFrames,
                                   std::optional<std::vector<FoundNote>> notes = std::nullopt) {
  Take take{audio.channels, audio.signal.sampleRate, audio.signal.frames()};
  if (partFrames < take.frames) {
    take.notes = notes ? std::move(*notes) : findNotes(audio.signal);
    take.wave = PeakedSamples(audio.signal.samples);
  }
  return std::make_shared<const Take>(std::move(take));
}

Loaded startedFrom(const Path& path, const AudioFile& audio, Frames first, Recording analysed,
                   std::optional<std::vector<FoundNote>> notes) {
  const auto recording = std::make_shared<const Recording>(std::move(analysed));
  const Frames frames = recording->signal.frames();
  return {{startingNote(*recording),
           {},
           recording,
           linkTo(path, audio, first, frames),
           takeOf(audio, frames, std::move(notes))},
          {},
          textsOf(audio.warnings)};
}

Loaded loadRecording(const Path& path, const Path& cycleFile) {
  const AudioFile audio = readAudioFile(path);
  ChosenNote chosen = analyseLoudestNote(audio.signal);
  Loaded loaded = startedFrom(path, audio, chosen.firstFrame, std::move(chosen.recording), chosen.notes);
  if (!cycleFile.empty()) {
    loaded.state.note = withCycle(loaded.state.note, readCycleFile(cycleFile));
  }
  if (chosen.notes.size() > 1) {
    loaded.warnings << QObject::tr(
                           "This file holds %1 notes, and the loudest is open. Click another in the strip "
                           "below, or drag over any stretch.")
                           .arg(chosen.notes.size());
  }
  return loaded;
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

Loaded loadPart(const Path& path, Channel channel, TimeRange times) {
  const AudioFile audio = readAudioFile(path, channel);
  Signal part = excerpt(audio.signal, {times.start, std::clamp(audio.signal.duration(), times.start,
                                                               std::max(times.start, times.end))});
  if (part.frames() == 0) {
    throw FileError(path, "that stretch holds no audio");
  }
  return startedFrom(path, audio, std::llround(times.start * part.sampleRate), analyseRecording(part),
                     std::nullopt);
}

Loaded withRecordingAt(EditState state, const Path& path) {
  RecordingLink link = state.link.value_or(RecordingLink{});
  link.path = std::filesystem::absolute(path);
  AudioFile audio = readExactChannel(link.path, link.channel);
  state.take = takeOf(audio, std::llround(state.note.duration() * audio.signal.sampleRate));
  audio = linkedPartOf(std::move(audio), link, state.note);
  link.fingerprint = fingerprintOf(audio.signal);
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
