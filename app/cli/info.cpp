#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "app/cli/arguments.h"
#include "app/cli/console.h"
#include "app/cli/pitch_report.h"
#include "core/analysis/notes/note_finder.h"
#include "core/analysis/recording.h"
#include "core/model/pitch_name.h"

namespace wavematch::cli {
namespace {

struct InfoSettings {
  Path file;
  Channel channel;
  bool json = false;
};

int runInfo(const InfoSettings& settings) {
  FileClues clues;
  const AudioFile audio = readWithClues(settings.file, settings.channel, clues);
  std::ranges::for_each(audio.warnings, printWarning);
  const Signal& signal = audio.signal;
  const ChosenNote chosen = analyseLoudestNote(signal, std::nullopt, {clues.side, clues.root, clues.named});
  const Recording& recording = chosen.recording;
  std::ranges::for_each(pitchWarningsOn(settings.file, recording), printWarning);
  if (settings.json) {
    Json notes = Json::array();
    for (const FoundNote& note : chosen.notes) {
      notes.push_back({{"start", note.times.start}, {"end", note.times.end}, {"pitch_hz", note.pitch}});
    }
    printJson({{"sample_rate", signal.sampleRate},
               {"channels", audio.channels},
               {"frames", signal.frames()},
               {"pitch_hz", recording.pitched ? Json(recording.pitch) : Json()},
               {"note", recording.pitched ? Json(noteName(recording.pitch)) : Json()},
               {"other_pitches_hz", recording.otherPitches},
               {"notes", notes}});
    return 0;
  }
  fmt::print("Sample rate  {} Hz\nChannels     {}\nLength       {:.3f} s ({} frames)\n", signal.sampleRate,
             audio.channels, signal.duration(), signal.frames());
  if (recording.pitched) {
    fmt::print("Pitch        {:.2f} Hz ({} {:+} cents)\n", recording.pitch, noteName(recording.pitch),
               std::lround(centsFromNote(recording.pitch)));
  } else {
    fmt::print("Pitch        none found\n");
  }
  if (chosen.notes.size() > 1) {
    fmt::print("Notes        {}; the pitch above is the loudest one's\n", chosen.notes.size());
    for (const FoundNote& note : chosen.notes) {
      fmt::print("  {:8.3f} to {:8.3f} s  {:<4} {:8.2f} Hz\n", note.times.start, note.times.end,
                 noteName(note.pitch), note.pitch);
    }
  }
  return 0;
}

}  // namespace

Command infoCommand() {
  const auto settings = std::make_shared<InfoSettings>();
  return {"info",
          "Show a recording's format, pitch and notes",
          {inputFile("FILE", "The recording", settings->file), channelOption(settings->channel),
           jsonFlag(settings->json)},
          [settings] { return runInfo(*settings); }};
}

}  // namespace wavematch::cli
