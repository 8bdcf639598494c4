// A program written against the released headers. It links every function that they declare, and runs the
// main job. Whatever breaks it would break someone's program.

#include <iostream>
#include <type_traits>

#include "released_headers.h"

namespace {

using namespace wavematch;

/// Stands for a value in code that is linked but never run.
template <typename T>
T any() {
  std::abort();
}

template <typename T>
void gives(const std::type_identity_t<T>& /*value*/) {}

template <typename Enum>
constexpr std::int64_t valueOf(Enum value) {
  return static_cast<std::int64_t>(value);
}

// NOLINTNEXTLINE(readability-function-size): it is a list.
void useEverything() {
#include "interface.inc"
}

bool runMainJob(const Path& folder) {
  Signal tone{std::vector<float>(22050), 44100};
  for (Frames i = 0; i < tone.frames(); ++i) {
    const Radians phase = kTwoPi * 220 * static_cast<double>(i) / tone.sampleRate;
    tone.samples[i] = static_cast<float>(0.4 * std::sin(phase) + 0.1 * std::sin(2 * phase));
  }
  writeWav(folder / "tone.wav", tone, SampleFormat::Float);
  const AudioFile audio = readAudioFile(folder / "tone.wav");
  const Recording recording = analyseLoudestNote(audio.signal).recording;
  Progress progress;
  const Note note = withLayersFitted(recording, autoMatch(recording).note, Layers::Full, {}, progress);
  saveProject(folder / "tone.wavematch", {note, linkTo(folder / "tone.wav", audio, 0, note.frames)});
  writeFiles(exportOf(note, ExportKind::Sfz, folder / "tone.sfz", {}), InputFiles({folder / "tone.wav"}));

  const Note halved =
      withCurve(note, CurveId::Amplitude, mapped(note.amplitude, [](double gain) { return gain / 2; }));
  WaveCache waves(note, recording.signal.samples);
  waves.update(halved);
  return std::abs(note.cycle.frequency - 220) < 0.1 &&
         compare(recording, readSound(folder / "tone.wavematch").signal).match > 30 &&
         std::abs(matchOf(recording.signal.samples, waves.synthetic().samples()) - 6.02) < 0.1 &&
         std::abs(describeTimbre(recording).summary.harmonic.brightness - 1.2) < 0.05;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc > 2) {
      useEverything();
    }
    const bool works = argc == 2 && runMainJob(argv[1]);
    std::cout << (works ? "The released interface works.\n" : "It gave a wrong result.\n");
    return works ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
