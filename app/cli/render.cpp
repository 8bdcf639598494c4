#include "app/cli/arguments.h"
#include "app/cli/console.h"
#include "core/instrument/key_voice.h"
#include "core/io/project/instrument_file.h"
#include "core/io/project/project.h"
#include "core/model/background.h"
#include "core/play/offline.h"
#include "core/workflow/instruments/instrument_export.h"
#include "core/workflow/instruments/playing.h"
#include "core/workflow/opening.h"
#include "core/workflow/protection.h"
#include "core/workflow/sound_export.h"

namespace wavematch::cli {
namespace {

struct RenderSettings {
  Path project;
  Path output;
  SoundRequest sound;
  std::optional<int> velocity;
  bool withoutBackground = false;
  bool difference = false;
  SampleFormat format = SampleFormat::Pcm24;
};

int renderKey(const RenderSettings& settings) {
  constexpr int kUsualVelocity = 100;
  const SoundRequest& request = settings.sound;
  if (!request.pitch || settings.difference || request.mix.solo) {
    throw UsageError("an instrument needs --pitch, and takes neither --difference nor --only");
  }
  const Instrument whole = loadPlayable(settings.project).instrument;
  protectedFiles({settings.project}, whole).refuseToOverwrite(settings.output);
  const int rate = request.sampleRate.value_or(sampleRateOf(whole));
  requireUsablePitch(settings.project, request.pitch, rate);
  const PlayableInstrument playable(
      withLayersOnly(notesAround(whole, *request.pitch), request.layers, request.mono), rate);
  writeAndWarn(
      settings.output,
      soundOfKey(playable, *request.pitch, settings.velocity.value_or(kUsualVelocity), request.duration),
      settings.format);
  return 0;
}

int runRender(RenderSettings settings) {
  if (settings.sound.mix.solo == Part::Background && (settings.withoutBackground || settings.sound.pitch)) {
    throw UsageError("--only background would be silent with --no-background or --pitch");
  }
  if (settings.withoutBackground) {
    settings.sound.mix.off.insert(Part::Background);
  }
  if (isInstrumentFile(settings.project)) {
    return renderKey(settings);
  }
  const Project project = loadProject(settings.project);
  protectedFiles({settings.project}).refuseToOverwrite(settings.output);
  if (settings.difference && (settings.sound.pitch || settings.sound.duration)) {
    throw UsageError("--difference needs the note at its own pitch and length");
  }
  if (settings.difference && !project.recording) {
    throw FileError(settings.project, "it has no recording to take the difference from");
  }
  if (settings.sound.mix.solo && !hasPart(project.note, *settings.sound.mix.solo)) {
    printWarning(settings.project.string() + ": it does not have that layer, so the sound is silent");
  }
  requireUsablePitch(settings.project, settings.sound.pitch,
                     settings.sound.sampleRate.value_or(project.note.sampleRate));
  Progress unwatched;
  Sound sound;
  if (settings.difference && project.recording) {
    const AudioChannels recorded = readAudibleRecording(*project.recording, project.note);
    std::ranges::for_each(recorded.warnings, printWarning);
    sound = differenceSoundOf(recorded.sound, project.note, settings.sound, unwatched);
  } else {
    sound = soundOf(project.note, settings.sound, unwatched);
  }
  if (settings.velocity) {
    amplifySound(sound, gainOfVelocity(*settings.velocity));
  }
  writeAndWarn(settings.output, sound, settings.format);
  return 0;
}

}  // namespace

Command renderCommand() {
  const auto settings = std::make_shared<RenderSettings>();
  return {
      "render",
      "Write a project's sound, or one key of an instrument, as a WAV",
      {inputFile("PROJECT", "The project, or an instrument", settings->project),
       required(outputFile("-o,--output", "FILE", "The WAV to write", settings->output)),
       layersOption("The highest layer to render (default: all)", settings->sound.layers),
       numberOption("--rate", "HZ", "The sample rate (default: the project's)", kLowestSampleRate,
                    kHighestSampleRate, settings->sound.sampleRate),
       pitchOption("Transpose to this pitch; the timing stays", settings->sound.pitch),
       numberOption("--velocity", "1..127",
                    "How hard the key is struck (default: 100 for an instrument, 127 for a project)", 1,
                    kHighestVelocity, settings->velocity),
       flag("--keep-formants", "With --pitch, leave the spectral envelope where it is",
            settings->sound.keepsFormants),
       numberOption("--seconds", "S", "The length; the attack and the pitch stay", 0.001, kLongestSound,
                    settings->sound.duration),
       wordOption("--only", "One layer alone", {"cycle", "overtones", "resonances", "noise", "background"},
                  [settings](Index index) { settings->sound.mix.solo = kAllParts.at(index); }),
       flag("--no-background", "Leave out the recording's hiss, hum and rumble", settings->withoutBackground),
       flag("--difference", "Write the recording less the synthetic sound", settings->difference),
       flag("--mono", "Fold a stereo note, so that nothing cancels", settings->sound.mono),
       bitsOption(settings->format)},
      [settings] { return runRender(*settings); }};
}

}  // namespace wavematch::cli
