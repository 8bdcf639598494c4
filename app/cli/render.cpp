#include "app/cli/arguments.h"
#include "app/cli/console.h"
#include "core/io/project.h"
#include "core/synth/synth.h"

namespace wavematch::cli {
namespace {

struct Settings {
  Path project;
  Path output;
  Layers layers = Layers::Full;
  std::optional<int> rate;
  SampleFormat format = SampleFormat::Pcm24;
};

int run(const Settings& settings) {
  const Project project = loadProject(settings.project);
  refuseToOverwrite(settings.project, settings.output);
  if (project.recording) {
    refuseToOverwrite(project.recording->path, settings.output);
  }
  writeAndWarn(settings.output, render(upToLayer(project.note, settings.layers), settings.rate),
               settings.format);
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
           bitsOption(settings->format)},
          [settings] { return run(*settings); }};
}

}  // namespace wavematch::cli
