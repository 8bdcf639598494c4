#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>
#include <utility>

#include "app/cli/arguments.h"
#include "app/cli/batch.h"
#include "app/cli/console.h"
#include "app/cli/style_options.h"
#include "core/dsp/text.h"
#include "core/instrument/evenness.h"
#include "core/io/file_set.h"
#include "core/io/project/instrument_file.h"
#include "core/model/pitch_name.h"
#include "core/system/terminal.h"
#include "core/workflow/instruments/instrument_building.h"
#include "core/workflow/instruments/library_summary.h"
#include "core/workflow/protection.h"

namespace wavematch::cli {
namespace {

struct InstrumentSettings {
  std::vector<Path> inputs;
  Path output;
  LibraryChoice choice;
  BuildOptions options;
  StyleChoices style;
  bool evenOut = false;
  bool dryRun = false;
  bool json = false;
};

Json releaseSamplesOf(const BuiltInstrument& built) {
  Json samples = Json::array();
  for (std::size_t i = 0; i < built.releaseFiles.size(); ++i) {
    const PlacedNote& placed = built.instrument.releaseSamples[i];
    const auto [key, velocities] = placed.placement;
    samples.push_back({{"file", built.releaseFiles[i].string()},
                       {"key", key},
                       {"velocities", {velocities.low, velocities.high}},
                       {"gain_db", placed.gain}});
  }
  return samples;
}

Json placesOf(const BuiltInstrument& built, std::span<const Unevenness> unevenness) {
  const Instrument& instrument = built.instrument;
  const std::vector<Placement> placements = placementsOf(instrument);
  Json notes = Json::array();
  for (const Zone& zone : zonesOf(placements)) {
    if (zone.borrowed) {
      continue;
    }
    for (const Index& index : zone.takes) {
      notes.push_back({{"file", built.files[index].string()},
                       {"key", zone.key},
                       {"layer", layerOf(placements[index].velocities, placements)},
                       {"held", built.traits[index].outline.isHeld()},
                       {"take", &index - zone.takes.data() + 1},
                       {"velocities", {zone.velocities.low, zone.velocities.high}},
                       {"pitch_hz", built.traits[index].outline.pitch},
                       {"out_of_tune_cents", unevenness[index].sharp + 100 * unevenness[index].semitones},
                       {"out_of_level_db", unevenness[index].loud},
                       {"doubtful_pitch", instrument.notes[index].doubtfulPitch}});
    }
  }
  return {{"tuning_hz", instrument.tuning},
          {"notes", notes},
          {"left_out", built.leftOut},
          {"release_samples", releaseSamplesOf(built)},
          {"ending", nameOfEnding(instrument.style.ending)}};
}

Json jsonOfReading(const NoteSources& sources) {
  const auto orNull = [](const std::string& name) { return name.empty() ? Json() : Json(name); };
  return {{"articulation", orNull(sources.chosen.articulation)},
          {"articulations_left_out", sources.articulationsLeftOut},
          {"microphone", orNull(sources.chosen.microphone)},
          {"microphones", sources.microphones}};
}

/// Before the long work, so that the user can stop it.
void tellReading(const NoteSources& sources, std::FILE* stream) {
  for (const std::string& line : summaryOf(sources)) {
    fmt::print(stream, "{}\n", line);
  }
  if (!sources.articulations.empty() || !sources.microphones.empty()) {
    fmt::print(stream, "To choose otherwise, give {}{}{}.\n",
               sources.articulations.empty() ? "" : "--articulation",
               sources.articulations.empty() || sources.microphones.empty() ? "" : " or ",
               sources.microphones.empty() ? "" : "--microphone");
  }
}

std::vector<std::string> namesOfPaths(const std::vector<Path>& paths) {
  std::vector<std::string> names(paths.size());
  std::ranges::transform(paths, names.begin(), [](const Path& path) { return path.string(); });
  return names;
}

void printDryRun(const NoteSources& sources, bool json) {
  Json report = jsonOfReading(sources);
  report["missing"] = namesOfPaths(sources.missing);
  Json& notes = report["notes"] = Json::array();
  const auto orNull = [](auto number) { return number ? Json(*number) : Json(); };
  const auto orMark = [](std::optional<Index> number) { return number ? std::to_string(*number) : "?"; };
  if (!json) {
    fmt::print("{:<5}{:>6}{:>5}  {}\n", "key", "layer", "take", "files");
  }
  for (const SourceRow& row : rowsOf(sources)) {
    const std::vector<std::string> files = namesOfPaths(row.files);
    notes.push_back({{"files", files},
                     {"key", orNull(row.key)},
                     {"layer", orNull(row.dynamic)},
                     {"take", orNull(row.take)}});
    if (!json) {
      fmt::print("{:<5}{:>6}{:>5}  {}\n", row.key ? noteName(pitchOfKey(*row.key)) : "?", orMark(row.dynamic),
                 orMark(row.take), fmt::join(files, " + "));
    }
  }
  Json& releases = report["release_samples"] = Json::array();
  for (const NoteSource& source : sources.releaseSamples) {
    const std::vector<Path> files = filesOf(source);
    releases.push_back(
        {{"files", namesOfPaths(files)}, {"key", orNull(source.namesNote ? source.key : std::nullopt)}});
  }
  json ? printJson(report) : tellReading(sources, stdout);
  std::ranges::for_each(sources.warnings, printWarning);
}

void printPlaces(const Json& places) {
  fmt::print("{:<5}{:>6}{:>5}  {:<11}{:<6}{}\n", "key", "layer", "take", "velocities", "held", "file");
  for (const Json& note : places["notes"]) {
    const auto cents = note["out_of_tune_cents"].get<Cents>();
    const auto level = note["out_of_level_db"].get<Decibels>();
    fmt::print("{:<5}{:>6}{:>5}  {:<11}{:<6}{}{}{}{}\n", noteName(pitchOfKey(note["key"].get<int>())),
               note["layer"].get<int>(), note["take"].get<int>(),
               fmt::format("{}-{}", note["velocities"][0].get<int>(), note["velocities"][1].get<int>()),
               note["held"].get<bool>() ? "yes" : "no", note["file"].get<std::string>(),
               cents == 0 ? "" : fmt::format("  ({:+.0f} cents from its neighbours)", cents),
               level == 0 ? "" : fmt::format("  ({:+.0f} dB from its neighbours)", level),
               note["doubtful_pitch"].get<bool>() ? "  (its pitch is in doubt)" : "");
  }
  if (const Json& releases = places["release_samples"]; !releases.empty()) {
    fmt::print("With {}\n", counted(std::ssize(releases), "release sample"));
  }
  fmt::print("Recorded at A4 = {:.1f} Hz\n", places["tuning_hz"].get<Hertz>());
}

int runInstrument(const InstrumentSettings& settings) {
  if (settings.dryRun) {
    printDryRun(noteSourcesOf(settings.inputs, settings.choice), settings.json);
    return 0;
  }
  if (settings.output.empty()) {
    throw UsageError("--output is required");
  }
  if (namesFolder(settings.output)) {
    throw UsageError(fmt::format("{} is a folder, but an instrument is one file", settings.output.string()));
  }
  requireWritable(settings.output);
  InputFiles(settings.inputs).refuseToOverwrite(settings.output);
  const NoteSources sources = noteSourcesOf(settings.inputs, settings.choice);
  InputFiles(sources.files).refuseToOverwrite(settings.output);
  // A script is spared a line that tells of no decision.
  if (summaryOf(sources).size() > 1 || errorsGoToTerminal()) {
    tellReading(sources, stderr);
  }
  std::ranges::for_each(sources.warnings, printWarning);
  BuiltInstrument built;
  withProgressBar(
      [&](Progress& progress) { built = instrumentOfSources(sources, settings.options, progress); });
  protectedFiles(built.inputs, built.instrument).refuseToOverwrite(settings.output);
  std::ranges::for_each(built.warnings, printWarning);
  printLeftOut(built.leftOut);
  Instrument& instrument = built.instrument;
  instrument.style = settings.style.over(instrument.style);
  std::vector<Unevenness> unevenness = unevennessOf(instrument, built.traits);
  if (settings.evenOut) {
    instrument = evenedOut(instrument, std::exchange(unevenness, std::vector<Unevenness>(unevenness.size())));
  }
  saveInstrument(settings.output, instrument);
  if (!hasExtension(settings.output, kInstrumentExtension)) {
    printWarning(fmt::format("{}: it is an instrument, so its name should end in {}",
                             settings.output.string(), kInstrumentExtension));
  }
  Json places = placesOf(built, unevenness);
  places.update(jsonOfReading(sources));
  settings.json ? printJson(places) : printPlaces(places);
  return 0;
}

}  // namespace

Command instrumentCommand() {
  const auto settings = std::make_shared<InstrumentSettings>();
  BuildOptions& options = settings->options;
  LibraryChoice& choice = settings->choice;
  Command command{
      "instrument",
      "Place notes by key and dynamic, in one file that can be played",
      {inputFiles("RECORDING|PROJECT|FOLDER", "Notes, recorded scales, folders of them, or an SFZ file",
                  settings->inputs),
       pathOption("-o,--output", "FILE", "The instrument, NAME.wavematch-instrument", settings->output),
       {"--articulation", "NAME", "Which of a library's articulations, or all (default: the held one)",
        [&choice](const std::string& name) { choice.articulation = name; }},
       {"--microphone", "NAME", "Which of a library's microphones (default: all, mixed)",
        [&choice](const std::string& name) { choice.microphone = name; }},
       flag("--dry-run", "Only say what is understood of the files, and match nothing", settings->dryRun),
       layersOption("The highest layer to fit or keep (default: full)", options.layers),
       cyclePointsOption(options.cyclePoints),
       channelsOption("The channel, from 1, or mix for the mean of all (default: both, in stereo)",
                      options.channel),
       numberOption("--tuning", "HZ", "The A4 that the notes were recorded at (default: found)",
                    kLowestTuning, kHighestTuning, options.tuning),
       flag("--even-out", "Retune and level the notes that stand out from their neighbours",
            settings->evenOut),
       numberOption("--jobs", "N", "Recordings at once (default: one a core)", 1, 256, options.jobs),
       jsonFlag(settings->json)},
      [settings] { return runInstrument(*settings); }};
  addStyleOptions(command, StyleFor::NewInstrument, settings->style);
  return command;
}

}  // namespace wavematch::cli
