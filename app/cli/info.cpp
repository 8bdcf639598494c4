#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "app/cli/arguments.h"
#include "app/cli/console.h"
#include "core/analysis/recording.h"
#include "core/model/pitch_name.h"

namespace wavematch::cli {
namespace {

struct Settings {
  Path file;
  Channel channel;
  bool json = false;
};

int run(const Settings& settings) {
  AudioFile audio = readAndWarn(settings.file, settings.channel);
  const Recording recording = analyseRecording(std::move(audio.signal));
  const Signal& signal = recording.signal;
  if (settings.json) {
    Json notes = Json::array();
    if (recording.pitched) {
      notes.push_back({{"start", 0.0}, {"end", signal.duration()}, {"pitch_hz", recording.pitch}});
    }
    printJson({{"sample_rate", signal.sampleRate},
               {"channels", audio.channels},
               {"frames", signal.frames()},
               {"pitch_hz", recording.pitched ? Json(recording.pitch) : Json()},
               {"note", recording.pitched ? Json(noteName(recording.pitch)) : Json()},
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
  return 0;
}

}  // namespace

Command infoCommand() {
  const auto settings = std::make_shared<Settings>();
  return {"info",
          "Show a recording's format and pitch",
          {inputFile("FILE", "The recording", settings->file), channelOption(settings->channel),
           jsonFlag(settings->json)},
          [settings] { return run(*settings); }};
}

}  // namespace wavematch::cli
