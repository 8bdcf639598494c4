#include <fmt/format.h>

#include "app/cli/arguments.h"
#include "app/cli/console.h"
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
  bool keepsFormants = false;
  SampleFormat format = SampleFormat::Pcm24;
};

int runPlay(const PlaySettings& settings) {
  const Song song = loadSong(settings.song);
  if (std::ranges::none_of(song.events, &MidiMessage::isPress, &MidiEvent::message)) {
    throw FileError(settings.song, "it holds no notes");
  }
  Playable playable = loadPlayable(settings.source);
  protectedFiles({settings.source, settings.song}, playable.instrument).refuseToOverwrite(settings.output);
  playable.instrument.style = settings.style.over(playable.instrument.style);
  playable.instrument = withNotesOfSongOnly(std::move(playable.instrument), song);
  Sound sound =
      soundOfSong(readyToPlay(playable, settings.sampleRate.value_or(sampleRateOf(playable.instrument)),
                              settings.keepsFormants ? Formants::Kept : Formants::Moved),
                  song);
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
       bitsOption(settings->format)},
      [settings] { return runPlay(*settings); }};
  addStyleOptions(command, StyleFor::Song, settings->style);
  return command;
}

}  // namespace wavematch::cli
