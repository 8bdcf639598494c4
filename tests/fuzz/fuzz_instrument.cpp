// Whatever opens as an instrument must save, open again, and play.

#include <cstdlib>

#include "core/instrument/key_voice.h"
#include "core/io/project/instrument_file.h"
#include "core/workflow/instruments/playing.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  using namespace wavematch;
  Playable playable;
  try {
    playable = parsePlayable({bytes, size}, "/nowhere");
  } catch (const std::invalid_argument&) {
    return 0;
  }
  if (placementsOf(parseInstrument(formatInstrument(playable.instrument, "/nowhere"), "/nowhere")) !=
      placementsOf(playable.instrument)) {
    std::abort();
  }
  const PlayableInstrument instrument = readyToPlay(playable, 48000);
  for (const Hertz pitch : {8.0, 300.0, 12000.0}) {
    std::array<float, 1500> left{};
    std::array<float, 1500> right{};
    KeyVoice(instrument, pitch, 70, 1).addTo(left, right, {90});
  }
  return 0;
}
