// Matches a recorded note, and writes it a fifth higher.

#include <exception>
#include <iostream>

#include "core/analysis/measures/measures.h"
#include "core/io/audio/audio_reader.h"
#include "core/io/audio/wav_writer.h"
#include "core/match/auto_match.h"
#include "core/model/edits/retiming.h"
#include "core/synth/synth.h"

int main(int argc, char** argv) {
  using namespace wavematch;
  if (argc != 3) {
    std::cerr << "Usage: match-note RECORDING OUTPUT.wav\n";
    return 2;
  }
  try {
    refuseToOverwrite(argv[1], argv[2]);
    const Recording recording = analyseRecording(readAudioFile(argv[1]).signal);
    const Note note = autoMatch(recording).note;
    std::cout << note.cycle.frequency << " Hz, matched to " << compare(recording, render(note)).match
              << " dB\n";
    writeWav(argv[2], render(withPitch(note, 1.5 * note.cycle.frequency)), SampleFormat::Pcm24);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
