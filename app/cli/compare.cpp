#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "app/cli/arguments.h"
#include "app/cli/console.h"
#include "core/analysis/fine_error.h"
#include "core/io/project.h"
#include "core/synth/synth.h"

namespace wavematch::cli {
namespace {

struct CompareSettings {
  Path recording;
  Path other;
  bool json = false;
};

struct Comparison {
  Measures measures;
  Decibels fineError = 0;
  std::optional<PitchGap> pitchGap;
};

Comparison measure(const CompareSettings& settings) {
  Signal recording;
  Signal other;
  std::optional<Note> note;
  if (isProjectFile(settings.other)) {
    const Project project = loadProject(settings.other);
    // A project that describes a part of this very file is measured against that part.
    std::error_code missing;
    const bool linked = project.recording &&
                        std::filesystem::equivalent(project.recording->path, settings.recording, missing);
    AudioFile audio =
        linked ? readLinkedRecording(*project.recording, project.note) : readAudioFile(settings.recording);
    std::ranges::for_each(audio.warnings, printWarning);
    recording = std::move(audio.signal);
    note = project.note;
    other = render(project.note, recording.sampleRate);
  } else {
    recording = readAndWarn(settings.recording).signal;
    other = readAndWarn(settings.other).signal;
  }
  const Measures measures = compare(recording, other);
  if (std::isnan(measures.match)) {
    throw FileError(settings.recording, "the recording is silent, so nothing can be measured against it");
  }
  const Decibels fineError = FineMeasure(recording).errorOf(other);
  // The project knows the pitch even where the recording leaves it in doubt.
  const bool knowsPitch = note && note->pitched && isUsablePitch(note->cycle.frequency, recording.sampleRate);
  const Recording analysed = analyseRecording(
      std::move(recording), knowsPitch ? std::optional(note->cycle.frequency) : std::nullopt);
  return {measures, fineError,
          note ? pitchGapOf(analysed, *note, other) : pitchGapOf(analysed, std::move(other))};
}

int runCompare(const CompareSettings& settings) {
  const auto [measures, fineError, pitchGap] = measure(settings);
  if (settings.json) {
    printJson(jsonOf(measures, fineError, pitchGap));
  } else {
    fmt::print(
        "Match        {:6.2f} dB  (higher is better)\nTone error   {:6.2f} dB\nLevel error  {:6.2f} dB\n",
        measures.match, measures.toneError, measures.levelError);
    fmt::print("Fine error   {:6.2f} dB\n", fineError);
    if (pitchGap) {
      fmt::print("Pitch error  {:6.2f} cents, and at worst {:.1f}\n", pitchGap->mean, pitchGap->worst);
    }
  }
  return 0;
}

}  // namespace

Command compareCommand() {
  const auto settings = std::make_shared<CompareSettings>();
  return {"compare",
          "Measure a sound or a project against a recording",
          {inputFile("RECORDING", "The recording", settings->recording),
           inputFile("OTHER", "An audio file or a project", settings->other), jsonFlag(settings->json)},
          [settings] { return runCompare(*settings); }};
}

}  // namespace wavematch::cli
