// Matches a recorded note, darkens it, and plays a chord on it.

#include <wavematch/wavematch.h>

#include <exception>
#include <iostream>

namespace {

wavematch::Sound chordOn(const wavematch::Note& note) {
  constexpr int kRate = 48000;
  wavematch::InstrumentPlayer player(note, kRate);
  wavematch::Signal left{std::vector<float>(std::size_t{2} * kRate), kRate};
  wavematch::Signal right = left;
  const auto playSecond = [&](std::size_t second) {
    player.render(std::span(left.samples).subspan(second * kRate, kRate),
                  std::span(right.samples).subspan(second * kRate, kRate));
  };
  for (const int key : {60, 64, 67}) {
    player.pressKey(key, 70);
  }
  playSecond(0);
  for (const int key : {60, 64, 67}) {
    player.releaseKey(key);
  }
  playSecond(1);
  return wavematch::Sound::stereo(left, right);
}

}  // namespace

int main(int argc, char** argv) {
  using namespace wavematch;
  if (argc != 3) {
    std::cerr << "Usage: match-note RECORDING OUTPUT.wav\n";
    return 2;
  }
  try {
    refuseToOverwrite(argv[1], argv[2]);
    const FileMatch match = matchFile(argv[1], {.layers = Layers::Full});
    const Note& note = match.project.note;
    std::cout << note.cycle.frequency << " Hz, matched to "
              << closenessOf(match.recording, renderNote(note)).match << " dB\n";
    writeSound(argv[2], chordOn(adjusted(note, {.brightness = -3})), SampleFormat::Pcm24);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
