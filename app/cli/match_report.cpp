#include "app/cli/match_report.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/model/layers.h"
#include "core/model/pitch_name.h"

namespace wavematch::cli {
namespace {

Index amplitudePointsOf(const Note& note) {
  return note.amplitude.size() + (note.lowerAmplitude ? note.lowerAmplitude->size() : 0);
}

std::string pointsTextOf(const Note& note) {
  return fmt::format("{}+{}{}", amplitudePointsOf(note), note.frequency.size(),
                     note.cyclePoints.empty() ? "" : fmt::format("+{}", note.cyclePoints.size()));
}

std::string keyNameOf(const Note& note) {
  return noteName(pitchOfKey(keyOf(note.cycle.frequency, note.namedKey)));
}

std::string labelOf(const MatchTask& task) {
  return (task.take ? task.project.stem() : task.input.filename()).string();
}

}  // namespace

Json reportOf(const MatchTask& task) {
  Json report{{"file", task.input.string()}};
  if (!task.error.empty()) {
    report["error"] = task.error;
    return report;
  }
  report["project"] = task.project.string();
  if (!task.wav.empty()) {
    report["wav"] = task.wav.string();
  }
  report["start"] = task.times.start;
  report["end"] = task.times.end;
  report["pitch_hz"] = task.note.pitched ? Json(task.note.cycle.frequency) : Json();
  report["note"] = task.note.pitched ? Json(keyNameOf(task.note)) : Json();
  report["other_pitches_hz"] = task.otherPitches;
  report["channels"] = task.note.right ? 2 : 1;
  report["amplitude_points"] = amplitudePointsOf(task.note);
  report["frequency_points"] = task.note.frequency.size();
  report["cycle_points"] = task.note.cyclePoints.size();
  report["overtone_points"] =
      pointCountOf(task.note, Part::Overtones) + pointCountOf(task.note, Part::Resonances);
  report["noise_points"] = pointCountOf(task.note, Part::Noise);
  report["background_points"] = pointCountOf(task.note, Part::Background);
  report.update(jsonOf(task.measures, task.fineError, task.pitchGap));
  if (task.sideError) {
    report["side_error_db"] = *task.sideError;
  }
  report["warnings"] = task.warnings;
  return report;
}

void printTable(const std::vector<MatchTask>& tasks) {
  std::size_t width = 4;
  for (const MatchTask& task : tasks) {
    width = std::max(width, labelOf(task).size());
  }
  const bool withFine =
      std::ranges::any_of(tasks, [](const MatchTask& task) { return task.fineError.has_value(); });
  fmt::print("{:<{}}  {:<4} {:>8}  {:>9}  {:>8}  {:>7}  {:>8}{}  {:>11}\n", "File", width, "Note", "Hz",
             "Points", "Match dB", "Tone dB", "Level dB", withFine ? "  Fine dB" : "", "Pitch cents");
  for (const MatchTask& task : tasks) {
    fmt::print("{:<{}}  ", labelOf(task), width);
    if (!task.error.empty()) {
      fmt::print("failed\n");
      continue;
    }
    const Hertz pitch = task.note.cycle.frequency;
    fmt::print("{:<4} {:>8.2f}  {:>9}  {:>8.2f}  {:>7.2f}  {:>8.2f}{}  {:>11}\n",
               task.note.pitched ? keyNameOf(task.note) : "none", pitch, pointsTextOf(task.note),
               task.measures.match, task.measures.toneError, task.measures.levelError,
               task.fineError ? fmt::format("  {:>7.2f}", *task.fineError) : "",
               task.pitchGap ? fmt::format("{:.2f}", task.pitchGap->mean) : "none");
  }
}

}  // namespace wavematch::cli
