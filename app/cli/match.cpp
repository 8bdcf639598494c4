#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "app/cli/arguments.h"
#include "app/cli/batch.h"
#include "app/cli/console.h"
#include "app/cli/match_report.h"
#include "core/analysis/note_finder.h"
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
  std::optional<Seconds> start;
  std::optional<Seconds> end;
  Channel channel;
  SampleFormat format = SampleFormat::Pcm24;
  bool eachNote = false;
  int jobs = 0;
  bool json = false;
};

/// Names each task's outputs after its entry in `files`.
void nameOutputs(const Settings& settings, const std::vector<Path>& files, bool batch,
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
    if (!wavs[i].empty() &&
        absolute(wavs[i]).lexically_normal() == absolute(projects[i]).lexically_normal()) {
      throw UsageError("--output and --wav name the same file");
    }
    tasks[i].project = projects[i];
    tasks[i].wav = wavs[i];
  }
}

/// What lies between --start and --end.
Excerpt readPart(const Settings& settings, MatchTask& task) {
  AudioFile audio = readAudioFile(task.input, settings.channel);
  task.warnings = std::move(audio.warnings);
  Signal& whole = audio.signal;
  const Frames first = std::llround(settings.start.value_or(0) * whole.sampleRate);
  const Frames end =
      std::min<Frames>(whole.frames(), std::llround(settings.end.value_or(kLongestSound) * whole.sampleRate));
  if (first >= end) {
    throw FileError(task.input, fmt::format("nothing lies between --start and --end: it is {:.3f} s long",
                                            whole.duration()));
  }
  requireUsablePitch(task.input, settings.pitch, whole.sampleRate);
  return {end - first == whole.frames() ? std::move(whole) : excerpt(whole, first, end - first),
          {task.input, audio.channel, first}};
}

/// The part that was asked for; if none was, the file's only or loudest note.
std::pair<Recording, Excerpt> analysePart(const Settings& settings, MatchTask& task) {
  Excerpt part = task.part ? std::exchange(*task.part, {}) : readPart(settings, task);
  ChosenNote chosen = task.part || settings.start || settings.end
                          ? ChosenNote{{}, 0, 0, analyseRecording(part.signal, settings.pitch)}
                          : analyseLoudestNote(part.signal, settings.pitch);
  part.link.startFrame += chosen.firstFrame;
  if (chosen.notes.size() > 1) {
    part.signal = excerpt(part.signal, chosen.firstFrame, chosen.recording.signal.frames());
  }
  part.link.fingerprint = fingerprintOf(part.signal);
  const Seconds start = static_cast<double>(part.link.startFrame) / part.signal.sampleRate;
  task.times = {start, start + chosen.recording.signal.duration()};
  if (chosen.notes.size() > 1) {
    task.warnings.push_back(fmt::format(
        "{}: it holds {} notes; took the loudest{}, {} from {:.2f} to {:.2f} s. --each-note matches all",
        task.input.string(), chosen.notes.size(), settings.pitch ? " at the given pitch, if any" : "",
        noteName(chosen.notes[chosen.index].pitch), task.times.start, task.times.end));
  }
  if (const auto hum = chosen.recording.hum) {
    task.warnings.push_back(
        fmt::format("{}: mains hum at {} Hz was left out of the match, but counts in its measures",
                    task.input.string(), *hum));
  }
  return {std::move(chosen.recording), std::move(part)};
}

void match(const Settings& settings, const Harmonics& cycle, MatchTask& task) {
  const auto [recording, part] = analysePart(settings, task);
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
  saveProject(task.project, {task.note, part.link});
  if (!task.wav.empty()) {
    writeWav(task.wav, sound, settings.format);
  }
  task.measures = recording.hum ? compare(part.signal, sound) : compare(recording, sound);
  if (!task.wav.empty() && wouldClip(sound, settings.format)) {
    task.warnings.push_back(clippingWarning(task.wav, sound));
  }
  if (const std::string advice = adviceOn(recording, result); !advice.empty()) {
    task.warnings.push_back(task.input.string() + ": " + advice);
  }
}

/// Adds a task for each note of the file, and the name of its outputs: "scale-03-E4".
void addNoteTasks(const Settings& settings, const Path& file, std::vector<MatchTask>& tasks,
                  std::vector<Path>& names) {
  MatchTask whole{file, {}, {}};
  whole.error = failureOf(file, [&] {
    const Excerpt part = readPart(settings, whole);
    const std::vector<FoundNote> notes = findNotes(part.signal);
    if (notes.empty()) {
      throw FileError(file, "no pitched note was found");
    }
    const int digits = notes.size() > 99 ? 4 : 2;
    for (const FoundNote& note : notes) {
      RecordingLink link = part.link;
      link.startFrame += std::llround(note.times.start * part.signal.sampleRate);
      tasks.push_back({file,
                       {},
                       {},
                       {},
                       std::exchange(whole.warnings, {}),
                       Excerpt{excerpt(part.signal, note.times), link}});
      names.emplace_back(fmt::format("{}-{:0{}}-{}.note", file.stem().string(), &note - notes.data() + 1,
                                     digits, noteName(note.pitch)));
    }
  });
  if (!whole.error.empty()) {
    tasks.push_back(whole);
    names.push_back(file);
  }
}

std::vector<MatchTask> tasksOf(const Settings& settings, const std::vector<Path>& files, bool batch) {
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

void runTask(const Settings& settings, const Harmonics& cycle, const InputFiles& inputs, MatchTask& task) {
  if (task.error.empty()) {
    task.error = failureOf(task.input, [&] {
      inputs.refuseToOverwrite(task.project);
      inputs.refuseToOverwrite(task.wav);
      match(settings, cycle, task);
    });
  }
}

int run(const Settings& settings) {
  if (settings.end && *settings.end <= settings.start.value_or(0)) {
    throw UsageError("--end must come after --start");
  }
  std::vector<Path> files = audioFilesOf(settings.inputs);
  const bool batch = settings.eachNote || files.size() > 1 || files != settings.inputs;
  const Harmonics cycle = settings.cycle.empty() ? Harmonics() : readCycleFile(settings.cycle);
  std::vector<MatchTask> tasks = tasksOf(settings, files, batch);
  files.push_back(settings.cycle);
  const InputFiles inputs(files);
  {
    ProgressBar bar(std::ssize(tasks));
    const auto runOne = [&](Index index) {
      MatchTask& task = tasks[index];
      runTask(settings, cycle, inputs, task);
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
       flag("--each-note", "Match every note of each file, into a folder (default: the loudest)",
            settings->eachNote),
       channelOption(settings->channel), bitsOption(settings->format),
       numberOption("--jobs", "N", "Recordings at once (default: one a core)", 1, 256, settings->jobs),
       jsonFlag(settings->json)},
      [settings] { return run(*settings); }};
}

}  // namespace wavematch::cli
