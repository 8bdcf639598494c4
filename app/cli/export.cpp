#include <fmt/format.h>

#include "app/cli/arguments.h"
#include "app/cli/batch.h"
#include "app/cli/console.h"
#include "core/io/project/instrument_file.h"
#include "core/io/project/project.h"
#include "core/model/folding.h"
#include "core/system/paths.h"
#include "core/workflow/exports.h"
#include "core/workflow/instruments/instrument_building.h"
#include "core/workflow/instruments/instrument_export.h"
#include "core/workflow/instruments/playing.h"
#include "core/workflow/protection.h"

namespace wavematch::cli {
namespace {

struct ExportSettings {
  std::vector<Path> projects;
  Path output;
  ExportKind kind = ExportKind::Cycle;
  Layers layers = Layers::Full;
  bool mono = false;
  bool everyKey = false;
  ExportOptions options;
  std::optional<SampleFormat> format;
};

/// What follows the dot in "Oboe v1.2" is part of the name.
Path withExtensionAdded(Path output, std::string_view extension) {
  return hasExtension(output, extension) ? output : output += extension;
}

/// A folder gets a file that is named after it.
Path instrumentPathOf(const Path& output) {
  if (output.has_extension() && !namesFolder(output)) {
    return withExtensionAdded(output, ".sfz");
  }
  makeFolder(output);
  return output / (realPath(output / ".").filename().string() + ".sfz");
}

std::vector<Path> outputPathsOf(const ExportSettings& settings, const std::vector<Path>& projects) {
  const std::string_view extension = extensionOf(settings.kind);
  const bool several = projects.size() > 1 || projects != settings.projects;
  if (several && hasExtension(settings.output, extension) && !namesFolder(settings.output)) {
    throw UsageError(
        fmt::format("{} names one file, but several projects need a folder", settings.output.string()));
  }
  const bool folder = several || namesFolder(settings.output) ||
                      (settings.kind == ExportKind::Curves && !settings.output.has_extension());
  if (folder) {
    return outputsIn(settings.output, projects, extension);
  }
  const bool named = settings.kind != ExportKind::Curves || hasExtension(settings.output, ".txt");
  return {named ? settings.output : withExtensionAdded(settings.output, extension)};
}

void writeAndList(const std::vector<OutputFile>& files, const InputFiles& inputs) {
  writeFiles(files, inputs);
  for (const OutputFile& file : files) {
    fmt::print("{}\n", file.path.string());
  }
}

int exportSfz(const ExportSettings& settings, const std::vector<Path>& files) {
  const bool ready = files.size() == 1 && isInstrumentFile(files.front());
  const BuiltInstrument built =
      ready ? BuiltInstrument{loadPlayable(files.front()).instrument} : instrumentOfProjects(files);
  printLeftOut(built.leftOut);
  const InputFiles inputs = ready ? protectedFiles(files, built.instrument) : protectedFiles(files);
  inputs.refuseToOverwrite(settings.output);
  Progress unwatched;
  writeAndList(
      sfzOf(withLayersOnly(built.instrument, settings.layers, settings.mono),
            instrumentPathOf(settings.output),
            {settings.format.value_or(usualFormatOf(ExportKind::Sfz)), settings.everyKey}, unwatched),
      inputs);
  return 0;
}

int exportAll(const ExportSettings& settings) {
  try {
    validate(settings.options, settings.kind);
  } catch (const std::invalid_argument& cause) {
    throw UsageError(cause.what());
  }
  const std::vector<Path> projects = projectFilesOf(settings.projects);
  if (settings.kind == ExportKind::Sfz) {
    return exportSfz(settings, projects);
  }
  if (settings.everyKey) {
    throw UsageError("--every-key goes only with --as sfz");
  }
  ExportOptions options = settings.options;
  options.format = settings.format.value_or(usualFormatOf(settings.kind));
  std::vector<Note> notes;
  std::vector<Seconds> starts;
  for (const Path& path : projects) {
    const Project project = loadProject(path);
    if (project.note.frames == 0) {
      throw FileError(path, "the project's note has no length");
    }
    notes.push_back(upToLayer(settings.mono ? foldedNote(project.note) : project.note, settings.layers));
    starts.push_back(project.start());
  }
  const InputFiles inputs = protectedFiles(projects);
  if (settings.kind == ExportKind::Wavetable && settings.options.frames * settings.options.length == 16384) {
    printWarning(
        "Vital may take a table of exactly 16384 samples for another layout; choose another number of "
        "frames");
  }
  if (settings.kind == ExportKind::Wavetable && settings.format == SampleFormat::Pcm24) {
    printWarning("the wavetable is float, since Surge reads none of 24 bits");
  }
  if (settings.kind == ExportKind::Wt && settings.format && settings.format != SampleFormat::Float) {
    printWarning("a .wt file is always float");
  }
  const std::vector<Path> outputs = outputPathsOf(settings, projects);
  int status = 0;
  for (std::size_t i = 0; i < notes.size(); ++i) {
    options.start = starts[i];
    if (const std::string error =
            failureOf(projects[i],
                      [&] { writeAndList(exportOf(notes[i], settings.kind, outputs[i], options), inputs); });
        !error.empty()) {
      printError(error);
      status = 1;
    }
  }
  return status;
}

}  // namespace

Command exportCommand() {
  const auto settings = std::make_shared<ExportSettings>();
  ExportOptions& options = settings->options;
  return {
      "export",
      "Write projects for synthesisers, samplers and analysis programs",
      {inputFiles("PROJECT", "Projects or folders of them; for an SFZ, also one instrument",
                  settings->projects),
       required(enumOption("--as", "What to write",
                           {"cycle", "wavetable", "wt", "sfz", "sdif", "spear", "curves"}, settings->kind)),
       required(outputPlace("-o,--output", "PATH",
                            "The file; a folder for several projects, unless they make one SFZ",
                            settings->output)),
       numberOption("--length", "N", "Samples in a cycle or a wavetable's frame (default: 2048)", 3, 1 << 20,
                    options.length),
       numberOption("--frames", "N", "Frames in a wavetable (default: 64)", 1, 512, options.frames),
       numberOption("--step", "SECONDS", "Between the points of partials and curves (default: 0.005)", 0.0002,
                    10.0, options.step),
       layersOption("The highest layer to use (default: all)", settings->layers),
       flag("--every-key", "Give an SFZ a sample for each key, from the blend of its neighbours",
            settings->everyKey),
       flag("--mono", "Fold stereo notes for an SFZ, as for all other kinds", settings->mono),
       wordOption("--bits",
                  "The WAV's samples; 16 is dithered (default: float for a cycle or a wavetable, else 24)",
                  {"16", "24", "float"},
                  [settings](Index index) { settings->format = static_cast<SampleFormat>(index); })},
      [settings] { return exportAll(*settings); }};
}

}  // namespace wavematch::cli
