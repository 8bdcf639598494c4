#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "app/cli/arguments.h"
#include "app/cli/console.h"
#include "core/io/project/project.h"
#include "core/model/stereo.h"
#include "core/synth/synth.h"
#include "core/system/disk.h"
#include "core/workflow/comparing.h"

namespace wavematch::cli {
namespace {

struct CompareSettings {
  Path recording;
  Path other;
  std::optional<Channel> channel;  ///< If it was given.
  bool json = false;
};

struct Compared {
  Sound recording;
  Sound other;
  std::optional<Note> note{};
};

Sound soundAndWarnings(AudioChannels audio) {
  std::ranges::for_each(audio.warnings, printWarning);
  return std::move(audio.sound);
}

/// What `channel` takes of a rendering or of the other file. A mono sound stands for any channel.
Sound chosenOf(Sound sound, Channel channel) {
  if (channel == kBothChannels || !sound.isStereo()) {
    return sound;
  }
  return Sound::mono(channel ? sound.on(channel == 1 ? Side::Left : Side::Right) : meanOfChannels(sound));
}

Compared readProjectAndRecording(const CompareSettings& settings) {
  const Project project = loadProject(settings.other);
  Channel channel = settings.channel.value_or(Channel());
  Sound recording;
  // A project that describes a part of this very file is measured against that part.
  if (project.recording && isSameFile(project.recording->path, settings.recording)) {
    RecordingLink link = *project.recording;
    channel = settings.channel.value_or(link.channel);
    if (std::exchange(link.channel, channel) != channel) {
      link.fingerprint.clear();
    }
    const Note left = channelOf(project.note, Side::Left);
    recording =
        soundAndWarnings(readLinkedChannels(link, channel == kBothChannels ? stereoOf(left, left) : left));
  } else {
    recording = soundAndWarnings(readChannels(settings.recording, channel));
  }
  Sound other = chosenOf(renderChannels(project.note, recording.sampleRate()), channel);
  return {std::move(recording), std::move(other), project.note};
}

Compared readCompared(const CompareSettings& settings) {
  if (isProjectFile(settings.other)) {
    return readProjectAndRecording(settings);
  }
  const Channel channel = settings.channel.value_or(Channel());
  Sound recording = soundAndWarnings(readChannels(settings.recording, channel));
  const bool ofStereo = channel == kBothChannels || channel == 1 || channel == 2;
  return {
      std::move(recording),
      chosenOf(soundAndWarnings(readChannels(settings.other, ofStereo ? kBothChannels : channel)), channel)};
}

int runCompare(const CompareSettings& settings) {
  const auto [recording, other, note] = readCompared(settings);
  const auto [measures, fineError, sideError, pitchGap] = comparisonOf(recording, other, note);
  if (std::isnan(measures.match)) {
    throw FileError(settings.recording, "the recording is silent, so nothing can be measured against it");
  }
  if (settings.json) {
    Json report = jsonOf(measures, fineError, pitchGap);
    if (sideError) {
      report["side_error_db"] = *sideError;
    }
    printJson(report);
    return 0;
  }
  fmt::print(
      "Match        {:6.2f} dB  (higher is better)\nTone error   {:6.2f} dB\nLevel error  {:6.2f} dB\n",
      measures.match, measures.toneError, measures.levelError);
  fmt::print("Fine error   {:6.2f} dB\n", fineError);
  if (sideError) {
    fmt::print("Side error   {:6.2f} dB\n", *sideError);
  }
  if (pitchGap) {
    fmt::print("Pitch error  {:6.2f} cents, and at worst {:.1f}\n", pitchGap->mean, pitchGap->worst);
  }
  return 0;
}

Argument comparedChannelOption(CompareSettings& settings) {
  const auto given = std::make_shared<Channel>();
  Argument option = channelsOption(
      "The channel, from 1, or both for stereo (default: what a project was matched to, else mix)", *given);
  option.take = [take = option.take, given, &settings](const std::string& text) {
    take(text);
    settings.channel.emplace(*given);
  };
  return option;
}

}  // namespace

Command compareCommand() {
  const auto settings = std::make_shared<CompareSettings>();
  return {"compare",
          "Measure a sound or a project against a recording",
          {inputFile("RECORDING", "The recording", settings->recording),
           inputFile("OTHER", "An audio file or a project", settings->other),
           comparedChannelOption(*settings), jsonFlag(settings->json)},
          [settings] { return runCompare(*settings); }};
}

}  // namespace wavematch::cli
