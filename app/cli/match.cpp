#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "app/cli/arguments.h"
#include "app/cli/batch.h"
#include "app/cli/console.h"

#include "app/cli/match_report.h"
#include "app/cli/pitch_report.h"
#include "core/analysis/measures/stereo_measures.h"
#include "core/dsp/parallel.h"
#include "core/io/file_set.h"
#include "core/io/project/project_output.h"
#include "core/model/pitch_name.h"
#include "core/system/heap.h"
#include "core/system/paths.h"
#include "core/workflow/instruments/left_out.h"
#include "core/workflow/matching.h"
#include "core/workflow/shortfall.h"

namespace wavematch::cli {
namespace {

constexpr Frames kMostFramesAtOnce = 2'000'000;

struct MatchSettings {
  std::vector<Path> inputs;
  Path output;
  Path wav;
  Path cycle;
  Layers layers = Layers::Cycle;
  MatchOptions options{.points = kPointsAsNeeded};
  Index cyclePoints = 1;
  Index overtonePoints = LayerOptions().partialPoints;
  std::optional<Hertz> pitch;
  bool pitchNamesKey = false;
  std::optional<Seconds> start;
  std::optional<Seconds> end;
  Channel channel;
  SampleFormat format = SampleFormat::Pcm24;
  bool eachNote = false;
  int jobs = 0;
  bool json = false;
};

/// Names each task's outputs after its entry in `files`.
void nameOutputs(const MatchSettings& settings, const std::vector<Path>& files, bool batch,
                 std::vector<MatchTask>& tasks) {
  const auto outputs = [&](const Path& output, std::string_view extension) {
    if (output.empty() || !(batch || namesFolder(output))) {
      return std::vector(files.size(), output);
    }
    if (output.extension() == extension && !namesFolder(output)) {
      throw UsageError(
          fmt::format("{} names one file, but several recordings or notes need a folder", output.string()));
    }
    return outputsIn(output, files, extension);
  };
  const std::vector<Path> projects = outputs(settings.output, kProjectExtension);
  const std::vector<Path> wavs = outputs(settings.wav, ".wav");
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (!wavs[i].empty() && namesOneFile(wavs[i], projects[i])) {
      throw UsageError("--output and --wav name the same file");
    }
    tasks[i].project = projects[i];
    tasks[i].wav = wavs[i];
  }
}

OpeningOptions openingOptionsOf(const MatchSettings& settings) {
  OpeningOptions options{.channel = settings.channel,
                         .pitch = settings.pitch,
                         .pitchNamesKey = settings.pitchNamesKey,
                         .keepsTake = false};
  if (settings.start || settings.end) {
    options.times = TimeRange{settings.start.value_or(0), settings.end.value_or(kLongestSound)};
  }
  return options;
}

/// The excerpt that was asked for; if none was, the file's only or loudest note.
Opened openTask(const MatchSettings& settings, const Harmonics& cycle, MatchTask& task, Progress& progress) {
  OpeningOptions options = openingOptionsOf(settings);
  options.cycle = cycle;
  if (task.take) {
    options.times = task.times;
  }
  Opened opened =
      task.take ? openExcerpt(task.take, options, progress) : openRecording(task.input, options, progress);
  if (!task.take) {
    task.warnings = opened.warnings;
  }
  task.times = timesInTake(opened.open);
  if (opened.loudest) {
    task.warnings.push_back(fmt::format(
        "{}: it holds {} notes; took the loudest{}, {} from {:.2f} to {:.2f} s. --each-note matches all",
        task.input.string(), opened.open.take->notes.size(),
        settings.pitch ? " at the given pitch, if any" : "", noteName(opened.loudest->pitch),
        task.times.start, task.times.end));
  }
  std::ranges::copy(pitchWarningsOn(task.input, *opened.open.recording), std::back_inserter(task.warnings));
  task.otherPitches = opened.open.recording->otherPitches;
  if (const auto hum = opened.open.recording->hum) {
    task.warnings.push_back(
        fmt::format("{}: mains hum at {} Hz was left out of the match, but counts in its measures",
                    task.input.string(), *hum));
  }
  return opened;
}

void addWarnings(const MatchSettings& settings, const Matched& matched, MatchTask& task) {
  if (!task.wav.empty() && soundWouldClip(matched.sound, settings.format)) {
    task.warnings.push_back(clippingWarning(task.wav, matched.sound));
  }
  if (!matched.advice.empty()) {
    task.warnings.push_back(task.input.string() + ": " + matched.advice);
  }
  if (!matched.tooFewPoints.empty()) {
    task.warnings.push_back(fmt::format("{}: {} Without --points it gets as many as it needs.",
                                        task.input.string(), matched.tooFewPoints));
  }
}

void addMeasures(const MatchSettings& settings, const Opened& opened, const Sound& sound, MatchTask& task) {
  const Recording& recording = *opened.open.recording;
  task.measures =
      opened.withHum ? compareChannels(*opened.withHum, sound) : compareChannels(recording, sound);
  task.pitchGap = pitchGapOfChannels(recording, task.note, sound);
  if (settings.json && sound.isStereo()) {
    task.sideError =
        opened.withHum ? sideErrorOf(*opened.withHum, sound) : sideErrorAgainst(recording, sound);
  }
}

void match(const MatchSettings& settings, const Harmonics& cycle, MatchTask& task) {
  Progress unwatched;
  const Opened opened = openTask(settings, cycle, task, unwatched);
  const Recording& recording = *opened.open.recording;
  if (isSilent(recording)) {
    throw FileError(task.input, "the recording is silent");
  }
  MatchRequest request{.options = settings.options,
                       .layerOptions = {settings.options.aim, settings.overtonePoints},
                       .layers = settings.layers,
                       .withSound = true,
                       .cyclePoints = settings.cyclePoints};
  request.options.parts.cycle = cycle.empty();
  const bool layered = settings.layers != Layers::Cycle;
  Matched matched;
  std::optional<FineChannelsMeasure> fine;
  // For a long note, each of these steps takes much memory, so they take turns.
  const bool inTurn = recording.signal.frames() > kMostFramesAtOnce;
  const auto prepareFine = [&] {
    // It would make a match of one cycle a third slower, so there only the JSON report has it.
    if (!fine && (layered || settings.json)) {
      fine = opened.withHum ? FineChannelsMeasure(*opened.withHum) : FineChannelsMeasure::of(recording);
    }
  };
  forEachInParallel(2, [&](Index job) {
    if (layered) {
      useHugePagesInThisThread();
    }
    if (job == 0) {
      matched = matchNote(recording, opened.open.note, request, unwatched);
    } else if (!inTurn) {
      prepareFine();
    }
  });
  task.note = matched.note;

  FileSet files;
  const std::array<std::function<void()>, 4> lastSteps{
      [&] { files.stage(task.project, outputOfProject(task.project, {task.note, opened.open.link}).bytes); },
      [&] { task.wav.empty() ? void() : files.stage(task.wav, wavOfSound(matched.sound, settings.format)); },
      [&] {
        prepareFine();
        task.fineError = fine ? std::optional(fine->errorOf(matched.sound)) : std::nullopt;
        fine.reset();
      },
      [&] { addMeasures(settings, opened, matched.sound, task); }};
  if (inTurn) {
    std::ranges::for_each(lastSteps, [](const auto& step) { step(); });
  } else {
    // A thread each, since two of them mostly wait for the disk.
    forEachInParallel(std::ssize(lastSteps), [&](Index i) { lastSteps.at(i)(); }, lastSteps.size());
  }
  files.commit();
  addWarnings(settings, matched, task);
  matched.sound = {};
  // One who sets the number of points knows of it.
  if (const auto shortfall =
          settings.overtonePoints == LayerOptions().partialPoints
              ? pointsShortfallOf(recording, task.note, task.measures, request.layerOptions, unwatched)
              : std::nullopt) {
    task.warnings.push_back(
        fmt::format("{}: {} --overtone-points sets their number.", task.input.string(), shortfall->advice));
  }
}

/// Adds a task for each note of the file, and the name of its outputs: "scale-03-E4".
void addNoteTasks(const MatchSettings& settings, const Path& file, std::vector<MatchTask>& tasks,
                  std::vector<Path>& names) {
  MatchTask whole{file, {}, {}};
  whole.error = failureOf(file, [&] {
    Progress unwatched;
    const std::shared_ptr<const Take> take = readTake(file, openingOptionsOf(settings), unwatched);
    const std::vector<FoundNote>& notes = take->notes;
    whole.warnings = take->warnings;
    std::ranges::copy(leftOutWarningsOn(file, *take), std::back_inserter(whole.warnings));
    if (notes.empty()) {
      throw FileError(file, "no pitched note was found");
    }
    const int digits = notes.size() > 99 ? 4 : 2;
    for (const FoundNote& note : notes) {
      tasks.push_back({.input = file,
                       .project = {},
                       .wav = {},
                       .warnings = std::exchange(whole.warnings, {}),
                       .take = take,
                       .times = note.times});
      names.emplace_back(fmt::format("{}-{:0{}}-{}.note", file.stem().string(), &note - notes.data() + 1,
                                     digits, noteName(note.pitch)));
    }
  });
  if (!whole.error.empty()) {
    tasks.push_back(whole);
    names.push_back(file);
  }
}

std::vector<MatchTask> tasksOf(const MatchSettings& settings, const std::vector<Path>& files, bool batch) {
  std::vector<MatchTask> tasks;
  std::vector<Path> names;
  for (const Path& file : files) {
    if (settings.eachNote) {
      addNoteTasks(settings, file, tasks, names);
    } else {
      tasks.push_back({file, {}, {}});
      names.push_back(file);
    }
  }
  nameOutputs(settings, names, batch, tasks);
  return tasks;
}

void runTask(const MatchSettings& settings, const Harmonics& cycle, const InputFiles& inputs,
             MatchTask& task) {
  if (task.error.empty()) {
    task.error = failureOf(task.input, [&] {
      inputs.refuseToOverwrite(task.project);
      inputs.refuseToOverwrite(task.wav);
      requireWritable(task.project);
      if (!task.wav.empty()) {
        requireWritable(task.wav);
      }
      match(settings, cycle, task);
    });
  }
}

Argument pitchOrKeyOption(MatchSettings& settings) {
  Argument option =
      pitchOption("The note's pitch, or its key however it is tuned (default: found)", settings.pitch);
  option.take = [takePitch = option.take, &settings](const std::string& text) {
    takePitch(text);
    settings.pitchNamesKey = isNoteName(text);
  };
  return option;
}

int runMatch(const MatchSettings& settings) {
  if (settings.end && *settings.end <= settings.start.value_or(0)) {
    throw UsageError("--end must come after --start");
  }
  if (!settings.cycle.empty() && settings.cyclePoints != 1) {
    throw UsageError("--cycle repeats one period, so it cannot go with --cycle-points");
  }
  std::vector<Path> files = audioFilesOf(settings.inputs);
  const bool batch = settings.eachNote || files.size() > 1 || files != settings.inputs;
  const CycleFile cycle = settings.cycle.empty() ? CycleFile() : readCycleOrFrame(settings.cycle);
  std::ranges::for_each(cycle.warnings, printWarning);
  std::vector<MatchTask> tasks = tasksOf(settings, files, batch);
  files.push_back(settings.cycle);
  const InputFiles inputs(files);
  {
    ProgressBar bar(std::ssize(tasks));
    const auto runOne = [&](Index index) {
      MatchTask& task = tasks[index];
      runTask(settings, cycle.harmonics, inputs, task);
      bar.advance([&] {
        task.error.empty() ? void(std::ranges::for_each(task.warnings, printWarning))
                           : printError(task.error);
      });
    };
    forEachInParallel(std::ssize(tasks), runOne, settings.jobs);
  }
  const bool failed = std::ranges::any_of(tasks, [](const MatchTask& task) { return !task.error.empty(); });
  if (failed && !batch) {
    return 1;
  }
  if (settings.json) {
    Json reports = Json::array();
    std::ranges::transform(tasks, std::back_inserter(reports), reportOf);
    printJson(batch ? reports : reports.front());
  } else {
    printTable(tasks);
  }
  return failed ? 1 : 0;
}

}  // namespace

Command matchCommand() {
  const auto settings = std::make_shared<MatchSettings>();
  return {
      "match",
      "Fit a cycle and a few points to each recording",
      {inputFiles("RECORDING", "Audio files, or folders of them", settings->inputs),
       required(outputPlace("-o,--output", "PROJECT|FOLDER", "Where to save; a folder for several recordings",
                            settings->output)),
       outputPlace("--wav", "FILE|FOLDER", "Also write the synthetic sound", settings->wav),
       layersOption("The highest layer to fit (default: cycle)", settings->layers),
       enumOption("--aim", "sound keeps the loudness and tone (default); waveform maximises the match",
                  {"sound", "waveform"}, settings->options.aim),
       numberOption("--points", "N",
                    "At most N amplitude and N frequency points (default: as many as the note needs)", 1,
                    100000, settings->options.points),
       enumOption(
           "--shape",
           "How amplitude points are joined; auto takes whichever needs fewest (default: linear or smooth)",
           {"linear", "smooth", "exponential", "auto"}, settings->options.shape),
       cyclePointsOption(settings->cyclePoints),
       numberOption("--overtone-points", "N",
                    "At most N points over all overtones and resonances (default: 4000)", 0, 1000000,
                    settings->overtonePoints),
       pitchOrKeyOption(*settings),
       pathOption("--cycle", "FILE", "Repeat this one period instead of fitting a cycle", settings->cycle),
       numberOption("--start", "SECONDS", "Match from here", 0.0, kLongestSound, settings->start),
       numberOption("--end", "SECONDS", "Match up to here", 0.0, 1e6, settings->end),
       flag("--each-note", "Match every note of each file, into a folder (default: the loudest)",
            settings->eachNote),
       channelsOption("The channel, from 1, or both for stereo (default: mix, the mean of all)",
                      settings->channel),
       bitsOption(settings->format),
       numberOption("--jobs", "N", "Recordings at once (default: one a core)", 1, 256, settings->jobs),
       jsonFlag(settings->json)},
      [settings] { return runMatch(*settings); }};
}

}  // namespace wavematch::cli
