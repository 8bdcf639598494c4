#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "app/cli/arguments.h"
#include "app/cli/batch.h"
#include "app/cli/console.h"
#include "core/dsp/parallel.h"
#include "core/io/project.h"
#include "core/match/advice.h"
#include "core/match/layer_fit.h"
#include "core/match/starting_note.h"
#include "core/model/layers.h"
#include "core/model/pitch_name.h"
#include "core/synth/synth.h"

namespace wavematch::cli {
namespace {

struct Settings {
  std::vector<Path> inputs;
  Path output;
  Path wav;
  Path cycle;
  Layers layers = Layers::Cycle;
  MatchOptions options;
  Index overtonePoints = LayerOptions().partialPoints;
  std::optional<Hertz> pitch;
  Seconds start = 0;
  std::optional<Seconds> end;
  Channel channel;
  SampleFormat format = SampleFormat::Pcm24;
  int jobs = 0;
  bool json = false;
};

/// One recording to match, and what came of it.
struct Task {
  Path input;
  Path project;
  Path wav;

  std::string error{};
  std::vector<std::string> warnings{};
  bool pitched = false;
  Note note{};
  Measures measures{};
};

std::vector<Task> tasksOf(const Settings& settings, const std::vector<Path>& files, bool batch) {
  const auto outputs = [&](const Path& output, std::string_view extension) {
    if (output.empty() || !(batch || namesFolder(output))) {
      return std::vector(files.size(), output);
    }
    if (output.extension() == extension && !namesFolder(output)) {
      throw UsageError(
          fmt::format("{} names one file, but several recordings need a folder", output.string()));
    }
    return outputsIn(output, files, extension);
  };
  const std::vector<Path> projects = outputs(settings.output, kProjectExtension);
  const std::vector<Path> wavs = outputs(settings.wav, ".wav");
  std::vector<Task> tasks;
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (!wavs[i].empty() &&
        absolute(wavs[i]).lexically_normal() == absolute(projects[i]).lexically_normal()) {
      throw UsageError("--output and --wav name the same file");
    }
    tasks.push_back({files[i], projects[i], wavs[i]});
  }
  return tasks;
}

/// The part to match, and where in the file it starts.
std::pair<Signal, Frames> readPart(const Settings& settings, Task& task) {
  AudioFile audio = readAudioFile(task.input, settings.channel);
  task.warnings = std::move(audio.warnings);
  Signal& whole = audio.signal;
  const Frames first = std::llround(settings.start * whole.sampleRate);
  const Frames end =
      std::min<Frames>(whole.frames(), std::llround(settings.end.value_or(kLongestSound) * whole.sampleRate));
  if (first >= end) {
    throw FileError(task.input, fmt::format("nothing lies between --start and --end: it is {:.3f} s long",
                                            whole.duration()));
  }
  requireUsablePitch(task.input, settings.pitch, whole.sampleRate);
  return {end - first == whole.frames() ? std::move(whole) : excerpt(whole, first, end - first), first};
}

void match(const Settings& settings, const Harmonics& cycle, Task& task) {
  auto [signal, first] = readPart(settings, task);
  const Recording recording = analyseRecording(std::move(signal), settings.pitch);
  if (peakOf(recording.signal.samples) == 0) {
    throw FileError(task.input, "the recording is silent");
  }
  Note start = startingNote(recording);
  start.cycle.frequency = settings.pitch.value_or(recording.pitch);
  MatchOptions options = settings.options;
  if (!cycle.empty()) {
    start.cycle = {start.cycle.frequency, cycle};
    options.parts.cycle = false;
  }
  Progress unwatched;
  Match result = autoMatch(recording, start, options, unwatched);
  result.note = withLayersFitted(recording, result.note, settings.layers,
                                 {options.aim, settings.overtonePoints}, unwatched);
  task.pitched = recording.pitched;
  task.note = result.note;

  const Signal sound = render(task.note);
  saveProject(task.project, {task.note, RecordingLink{task.input, settings.channel, first}});
  if (!task.wav.empty()) {
    writeWav(task.wav, sound, settings.format);
  }
  task.measures = compare(recording, sound);
  if (!task.wav.empty() && wouldClip(sound, settings.format)) {
    task.warnings.push_back(clippingWarning(task.wav, sound));
  }
  if (const std::string advice = adviceOn(recording, result); !advice.empty()) {
    task.warnings.push_back(task.input.string() + ": " + advice);
  }
}

Index amplitudePointsOf(const Note& note) {
  return note.amplitude.size() + (note.lowerAmplitude ? note.lowerAmplitude->size() : 0);
}

Json reportOf(const Task& task) {
  Json report{{"file", task.input.string()}};
  if (!task.error.empty()) {
    report["error"] = task.error;
    return report;
  }
  report["project"] = task.project.string();
  if (!task.wav.empty()) {
    report["wav"] = task.wav.string();
  }
  report["pitch_hz"] = task.pitched ? Json(task.note.cycle.frequency) : Json();
  report["note"] = task.pitched ? Json(noteName(task.note.cycle.frequency)) : Json();
  report["amplitude_points"] = amplitudePointsOf(task.note);
  report["frequency_points"] = task.note.frequency.size();
  report["overtone_points"] =
      pointCountOf(task.note, Part::Overtones) + pointCountOf(task.note, Part::Resonances);
  report["noise_points"] = pointCountOf(task.note, Part::Noise);
  report.update(jsonOf(task.measures));
  report["warnings"] = task.warnings;
  return report;
}

void printTable(const std::vector<Task>& tasks) {
  std::size_t width = 4;
  for (const Task& task : tasks) {
    width = std::max(width, task.input.filename().string().size());
  }
  fmt::print("{:<{}}  {:<4} {:>8}  {:>7}  {:>8}  {:>7}  {:>8}\n", "File", width, "Note", "Hz", "Points",
             "Match dB", "Tone dB", "Level dB");
  for (const Task& task : tasks) {
    fmt::print("{:<{}}  ", task.input.filename().string(), width);
    if (!task.error.empty()) {
      fmt::print("failed\n");
      continue;
    }
    const Hertz pitch = task.note.cycle.frequency;
    fmt::print("{:<4} {:>8.2f}  {:>7}  {:>8.2f}  {:>7.2f}  {:>8.2f}\n",
               task.pitched ? noteName(pitch) : "none", pitch,
               fmt::format("{}+{}", amplitudePointsOf(task.note), task.note.frequency.size()),
               task.measures.match, task.measures.toneError, task.measures.levelError);
  }
}

void runTask(const Settings& settings, const Harmonics& cycle, const InputFiles& inputs, Task& task) {
  try {
    inputs.refuseToOverwrite(task.project);
    inputs.refuseToOverwrite(task.wav);
    match(settings, cycle, task);
  } catch (const FileError& error) {
    task.error = error.what();
  } catch (const std::bad_alloc&) {
    task.error = task.input.string() + ": out of memory";
  } catch (const std::exception& error) {
    task.error = task.input.string() + ": " + error.what();
  }
}

int run(const Settings& settings) {
  if (settings.end && *settings.end <= settings.start) {
    throw UsageError("--end must come after --start");
  }
  std::vector<Path> files = audioFilesOf(settings.inputs);
  const bool batch = files.size() > 1 || files != settings.inputs;
  const Harmonics cycle = settings.cycle.empty() ? Harmonics() : readCycleFile(settings.cycle);
  std::vector<Task> tasks = tasksOf(settings, files, batch);
  files.push_back(settings.cycle);
  const InputFiles inputs(files);
  {
    ProgressBar bar(std::ssize(tasks));
    const auto runOne = [&](Index index) {
      Task& task = tasks[index];
      runTask(settings, cycle, inputs, task);
      bar.advance([&] {
        task.error.empty() ? void(std::ranges::for_each(task.warnings, printWarning))
                           : printError(task.error);
      });
    };
    forEachInParallel(std::ssize(tasks), runOne, settings.jobs);
  }
  const bool failed = std::ranges::any_of(tasks, [](const Task& task) { return !task.error.empty(); });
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
  const auto settings = std::make_shared<Settings>();
  return {
      "match",
      "Fit a cycle and a few points to each recording",
      {inputFiles("RECORDING", "Audio files, or folders of them", settings->inputs),
       required(pathOption("-o,--output", "PROJECT|FOLDER", "Where to save; a folder for several recordings",
                           settings->output)),
       pathOption("--wav", "FILE|FOLDER", "Also write the synthetic sound", settings->wav),
       layersOption("The highest layer to fit (default: cycle)", settings->layers),
       enumOption("--aim", "sound keeps the loudness and tone (default); waveform maximises the match",
                  {"sound", "waveform"}, settings->options.aim),
       numberOption("--points", "N", "At most N amplitude and N frequency points (default: 32)", 1, 100000,
                    settings->options.points),
       numberOption("--overtone-points", "N",
                    "At most N points over all overtones and resonances (default: 4000)", 0, 1000000,
                    settings->overtonePoints),
       pitchOption("The note's pitch (default: found)", settings->pitch),
       pathOption("--cycle", "FILE", "Repeat this one period instead of fitting a cycle", settings->cycle),
       numberOption("--start", "SECONDS", "Match from here", 0.0, kLongestSound, settings->start),
       numberOption("--end", "SECONDS", "Match up to here", 0.0, 1e6, settings->end),
       channelOption(settings->channel), bitsOption(settings->format),
       numberOption("--jobs", "N", "Recordings at once (default: one a core)", 1, 256, settings->jobs),
       jsonFlag(settings->json)},
      [settings] { return run(*settings); }};
}

}  // namespace wavematch::cli
