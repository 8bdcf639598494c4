#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "app/cli/arguments.h"
#include "app/cli/batch.h"
#include "app/cli/console.h"
#include "app/cli/timbre_support.h"
#include "core/io/project/project.h"
#include "core/io/project/project_output.h"
#include "core/io/project/shapes_file.h"
#include "core/system/paths.h"
#include "core/workflow/matching.h"
#include "core/workflow/opening.h"

namespace wavematch::cli {
namespace {

struct ShapesSettings {
  std::vector<Path> inputs;
  Path output;
  Path saved;
  Path project;
  Index count = kShapeCount;
  Seconds seconds = kShapePoints * kEnvelopeStep;
  bool json = false;
};

/// The file's match, with its first harmonics mixed from the shapes.
Project shapedProject(const Path& file, const Shapes& shapes, const HarmonicEnvelopes& envelopes,
                      Index count) {
  Project project;
  if (isProjectFile(file)) {
    project = loadProject(file);
  } else {
    Progress unwatched;
    const OpenNote open = openRecording(file, {.keepsTake = false}, unwatched).open;
    project = {matchNote(*open.recording, open.note, {}, unwatched).note, open.link};
  }
  project.note =
      withEnvelopes(project.note, envelopesOf(shapes, weightsOf(shapes, envelopes), count, envelopes));
  return project;
}

void printShapes(const Shapes& shapes, const std::vector<NamedEnvelopes>& notes, bool json) {
  const ShapesFit fit = fitOf(shapes, notes);
  if (!json) {
    fmt::print("Notes      {}\nLength     {:.2f} s\nExplained  {:.1f} % by 1 to {} shapes\n", notes.size(),
               shapes.bases.front().size() * kEnvelopeStep, fmt::join(fit.cumulativePercent, ", "),
               shapes.bases.size());
    return;
  }
  Json report{{"cumulative_percent", fit.cumulativePercent},
              {"harmonic_error_percent", fit.harmonicErrorPercent},
              {"step", kEnvelopeStep},
              {"shapes", shapes.bases}};
  for (const auto& [name, envelopes] : notes) {
    report["notes"].push_back(
        {{"name", name}, {"pitch_hz", envelopes.pitch}, {"weights", weightsOf(shapes, envelopes)}});
  }
  printJson(report);
}

int findShapes(const ShapesSettings& settings) {
  std::vector<Path> files = audioFilesOf(settings.inputs);
  if (!settings.project.empty() && files.size() > 1) {
    throw UsageError("--project takes one FILE; give the set's shapes with --load");
  }
  std::optional<Shapes> shapes =
      settings.saved.empty() ? std::nullopt : std::optional(loadShapes(settings.saved));
  const Index points =
      shapes ? std::ssize(shapes->bases.front()) : nearestWhole(settings.seconds / kEnvelopeStep);
  const auto notes = readEnvelopes(files, points, ProgressMeter().progress());
  const int status = reportTrouble(notes);
  if (notes.items.empty()) {
    return status;
  }
  if (!shapes) {
    shapes = learnShapes(notes.items);
  }
  files.push_back(settings.saved);
  const InputFiles inputs = protectedFiles(files);
  std::vector<OutputFile> outputs;
  if (!settings.output.empty()) {
    outputs.push_back({settings.output, formatShapes(*shapes)});
  }
  if (!settings.project.empty()) {
    if (namesOneFile(settings.project, settings.output)) {
      throw FileError(settings.project, "--output and --project name the same file");
    }
    outputs.push_back(outputOfProject(
        settings.project,
        shapedProject(files.front(), *shapes, notes.items.front().envelopes, settings.count)));
  }
  writeFiles(outputs, inputs);
  printShapes(*shapes, notes.items, settings.json);
  return status;
}

}  // namespace

Command shapesCommand() {
  const auto settings = std::make_shared<ShapesSettings>();
  return {
      "shapes",
      "Find the few envelope shapes that the harmonics of some notes share",
      {inputFiles("FILE", "Notes, folders of them, or projects", settings->inputs),
       outputFile("-o,--output", "SHAPES", "Save the shapes, as JSON", settings->output),
       pathOption("--load", "SHAPES", "Use these shapes instead of finding new ones", settings->saved),
       outputFile("--project", "PROJECT",
                  "Save the one FILE as a project whose overtones are mixed from the shapes",
                  settings->project),
       numberOption("--count", "N", "How many shapes that project uses (default: 5)", 1, 5, settings->count),
       numberOption("--seconds", "S", "How much of each note, at most (default: 2.7)", 0.04, 18.0,
                    settings->seconds),
       jsonFlag(settings->json)},
      [settings] { return findShapes(*settings); }};
}

}  // namespace wavematch::cli
