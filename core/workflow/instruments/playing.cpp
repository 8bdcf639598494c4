#include "core/workflow/instruments/playing.h"

#include "core/io/project/gzip.h"
#include "core/io/project/instrument_file.h"
#include "core/io/project/project.h"

namespace wavematch {

Playable parsePlayable(std::string_view text, const Path& folder) {
  Playable playable{.isProject = !isGzip(text) && !mentionsInstrument(text)};
  if (playable.isProject) {
    Project project = parseProject(text, folder);
    playable.instrument.notes.push_back(
        {.note = std::make_shared<const Note>(std::move(project.note)), .recording = project.recording});
    validate(playable.instrument);
  } else {
    playable.instrument = parseInstrument(text, folder);
  }
  if (playable.instrument.notes.empty()) {
    throw std::invalid_argument("the instrument has no notes");
  }
  return playable;
}

std::string readPlayableText(const Path& path) {
  requireReadable(path);
  if (!isProjectFile(path) && !isInstrumentFile(path)) {
    throw FileError(path, "not a Wavematch project or instrument");
  }
  return readFile(path, kLargestInstrumentBytes);
}

Playable loadPlayable(const Path& path) {
  try {
    return parsePlayable(readPlayableText(path), folderOf(path));
  } catch (const std::invalid_argument& cause) {
    if (isInstrumentFile(path)) {
      loadInstrument(path);  // One that has lost its start was read as a project. This names the true fault.
    }

    throw FileError(path, cause.what());
  }
}

int sampleRateOf(const Instrument& instrument) {
  int rate = kLowestSampleRate;
  for (const PlacedNote& placed : instrument.notes) {
    rate = std::max(rate, placed.note->sampleRate);
  }
  return rate;
}

PlayableInstrument readyToPlay(Playable playable, int sampleRate, Formants formants) {
  Instrument& instrument = playable.instrument;
  return playable.isProject
             ? PlayableInstrument(*instrument.notes.front().note, sampleRate, formants, instrument.style)
             : PlayableInstrument(std::move(instrument), sampleRate);
}

}  // namespace wavematch
