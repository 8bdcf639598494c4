#include "app/cli/arguments.h"
#include "app/cli/console.h"
#include "core/dsp/infrasound.h"
#include "core/io/project.h"
#include "core/model/layers.h"
#include "core/model/retiming.h"
#include "core/synth/synth.h"

namespace wavematch::cli {
namespace {

struct Settings {
  Path project;
  Path output;
  Layers layers = Layers::Full;
  std::optional<int> rate;
  std::optional<Hertz> pitch;
  std::optional<Seconds> seconds;
  Mix mix;
  bool difference = false;
  SampleFormat format = SampleFormat::Pcm24;
};

int run(const Settings& settings) {
  const Project project = loadProject(settings.project);
  refuseToOverwrite(settings.project, settings.output);
  if (project.recording) {
    refuseToOverwrite(project.recording->path, settings.output);
  }
  if (settings.difference && (settings.pitch || settings.seconds)) {
    throw UsageError("--difference needs the note at its own pitch and length");
  }
  if (settings.difference && !project.recording) {
    throw FileError(settings.project, "it has no recording to take the difference from");
  }
  if (settings.mix.solo && !hasPart(project.note, *settings.mix.solo)) {
    printWarning(settings.project.string() + ": it does not have that layer, so the sound is silent");
  }
  requireUsablePitch(settings.project, settings.pitch, settings.rate.value_or(project.note.sampleRate));
  const Note note =
      withPitchAndDuration(upToLayer(project.note, settings.layers), settings.pitch, settings.seconds);
  Signal sound = render(withMix(note, settings.mix), settings.rate);
  if (settings.difference) {
    const AudioFile recorded = readLinkedRecording(*project.recording, project.note);
    std::ranges::for_each(recorded.warnings, printWarning);
    sound = differenceOf(withoutInfrasound(recorded.signal), std::move(sound));
  }
  writeAndWarn(settings.output, sound, settings.format);
  return 0;
}

}  // namespace

Command renderCommand() {
  const auto settings = std::make_shared<Settings>();
  return {"render",
          "Write a project's sound as a WAV",
          {inputFile("PROJECT", "The project", settings->project),
           required(pathOption("-o,--output", "FILE", "The WAV to write", settings->output)),
           layersOption("The highest layer to render (default: all)", settings->layers),
           numberOption("--rate", "HZ", "The sample rate (default: the project's)", kLowestSampleRate,
                        kHighestSampleRate, settings->rate),
           pitchOption("Transpose to this pitch; the timing stays", settings->pitch),
           numberOption("--seconds", "S", "The length; the attack and the pitch stay", 0.001, kLongestSound,
                        settings->seconds),
           wordOption("--only", "One layer alone", {"cycle", "overtones", "resonances", "noise"},
                      [settings](Index index) { settings->mix.solo = kParts.at(index); }),
           flag("--difference", "Write the recording less the synthetic sound", settings->difference),
           bitsOption(settings->format)},
          [settings] { return run(*settings); }};
}

}  // namespace wavematch::cli
