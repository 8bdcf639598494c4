#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>

#include "app/cli/arguments.h"
#include "app/cli/console.h"
#include "app/cli/song_survey.h"
#include "app/cli/style_options.h"
#include "core/io/midi/midi_file.h"
#include "core/play/offline.h"
#include "core/play/song_notes.h"
#include "core/workflow/instruments/playing.h"
#include "core/workflow/protection.h"

namespace wavematch::cli {
namespace {

struct PlaySettings {
  Path source;
  Path song;
  Path output;
  std::optional<int> sampleRate;
  StyleChoices style;
  Path toward;
  std::optional<double> amount;
  std::optional<ChannelSet> channels;
  bool mpe = false;
  bool keepsFormants = false;
  SampleFormat format = SampleFormat::Pcm24;
};

/// Such as "1-9,11". Throws UsageError.
ChannelSet parseChannels(const std::string& text) {
  const auto channelOf = [](const std::string& number) {
    return static_cast<int>(parseNumber(number, 1, kMidiChannels, true));
  };
  ChannelSet channels;
  std::istringstream list(text + ",");
  for (std::string range; std::getline(list, range, ',');) {
    const std::size_t dash = range.find('-');
    const int low = channelOf(range.substr(0, dash));
    const int high = dash == std::string::npos ? low : channelOf(range.substr(dash + 1));
    if (high < low) {
      throw UsageError(fmt::format("\"{}\" ends before it begins", range));
    }
    for (int channel = low; channel <= high; ++channel) {
      channels.set(channel - 1);
    }
  }
  return channels;
}

std::string textOfChannels(ChannelSet channels) {
  std::vector<int> numbers;
  for (int channel = 0; channel < kMidiChannels; ++channel) {
    if (channels[channel]) {
      numbers.push_back(channel + 1);
    }
  }
  return fmt::format("{}", fmt::join(numbers, ","));
}

Song chosenPartOfSong(const PlaySettings& settings) {
  Song song = loadSong(settings.song);
  const ChannelSet used = channelsWithNotes(song);
  const ChannelSet chosen = settings.channels.value_or(kAllChannels);
  if (used.none()) {
    throw FileError(settings.song, "it holds no notes");
  }
  if ((used & chosen).none()) {
    throw FileError(settings.song, "it has no notes on the chosen channels, only on " + textOfChannels(used));
  }
  return withKeysOnlyOn(std::move(song), chosen);
}

void warnOfSong(const PlaySettings& settings, const Song& song) {
  if (!settings.channels && !settings.mpe && hasDrums(song)) {
    printWarning(
        settings.song.string() +
        ": channel 10 seems to hold drums, which are played as notes; --channels 1-9,11-16 leaves them out");
  }
  if (!settings.toward.empty() && settings.amount.value_or(0) == 0 && !movesMorph(song)) {
    printWarning(
        settings.song.string() +
        ": it never raises controller 16, so --toward is not heard; --amount sets the morph without it");
  }
}

Playable loadForSong(const Path& path, const PlaySettings& settings, const Song& song) {
  Playable playable = loadPlayable(path);
  protectedFiles({path, settings.song}, playable.instrument).refuseToOverwrite(settings.output);
  playable.instrument.style = settings.style.over(playable.instrument.style);
  playable.instrument = withNotesOfSongOnly(std::move(playable.instrument), song);
  return playable;
}

PlayableInstrument readyForSong(const PlaySettings& settings, const Song& song) {
  Playable first = loadForSong(settings.source, settings, song);
  const int rate = settings.sampleRate.value_or(sampleRateOf(first.instrument));
  const Formants formants = settings.keepsFormants ? Formants::Kept : Formants::Moved;
  if (settings.toward.empty()) {
    return readyToPlay(std::move(first), rate, formants);
  }
  Playable second = loadForSong(settings.toward, settings, song);
  return readyToPlay(std::move(first), rate, formants)
      .toward(std::make_shared<const PlayableInstrument>(readyToPlay(std::move(second), rate, formants)));
}

int runPlay(const PlaySettings& settings) {
  if (settings.amount && settings.toward.empty()) {
    throw UsageError("--amount needs --toward");
  }
  const Song song = chosenPartOfSong(settings);
  const PlayableInstrument instrument = readyForSong(settings, song);
  warnOfSong(settings, song);
  Sound sound = soundOfSong(instrument, song, {.morph = settings.amount.value_or(0), .mpe = settings.mpe});
  if (soundWouldClip(sound, settings.format)) {
    constexpr double kUnderFullScale = 0.999;
    const double gain = kUnderFullScale / peakOfSound(sound);
    amplifySound(sound, gain);
    printWarning(
        fmt::format("{}: turned down by {:.1f} dB so that it does not clip; --bits float keeps the level",
                    settings.output.string(), -decibelsOfGain(gain)));
  }
  writeSound(settings.output, sound, settings.format);
  return 0;
}

}  // namespace

Command playCommand() {
  const auto settings = std::make_shared<PlaySettings>();
  Command command{
      "play",
      "Play a MIDI file on an instrument or a project, into a WAV",
      {inputFile("INSTRUMENT|PROJECT", "What plays it", settings->source),
       inputFile("SONG", "A standard MIDI file", settings->song),
       required(outputFile("-o,--output", "FILE", "The WAV to write", settings->output)),
       numberOption("--rate", "HZ", "The sample rate (default: the notes')", kLowestSampleRate,
                    kHighestSampleRate, settings->sampleRate),
       flag("--keep-formants", "Leave a project's spectral envelope where it is, as an instrument does",
            settings->keepsFormants),
       pathOption("--toward", "INSTRUMENT|PROJECT",
                  "A second sound to morph to; controller 16 sets the amount", settings->toward),
       numberOption("--amount", "X",
                    "The amount of the morph until controller 16 moves, from 0 to 1 (default: 0)", 0.0, 1.0,
                    settings->amount),
       {"--channels", "LIST", "The MIDI channels whose notes are played, such as 1-9,11 (default: all)",
        [settings](const std::string& text) { settings->channels = parseChannels(text); }},
       flag("--mpe", "Take the song for MPE, with channel 1 as the master, although it does not say so",
            settings->mpe),
       bitsOption(settings->format)},
      [settings] { return runPlay(*settings); }};
  addStyleOptions(command, StyleFor::Song, settings->style);
  return command;
}

}  // namespace wavematch::cli
