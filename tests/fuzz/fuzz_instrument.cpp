// Whatever opens as an instrument must save, open again unchanged by further saves, and play. Hardly any
// change to a gzip file passes its checksum, so plain input is packed here and reaches the parser through it.

#include <cstdlib>

#include "core/instrument/key_voice.h"
#include "core/io/project/gzip.h"
#include "core/io/project/instrument_file.h"
#include "core/io/project/instrument_packing.h"
#include "core/workflow/instruments/playing.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  using namespace wavematch;
  const std::string_view input(bytes, size);
  const bool packs = !isGzip(input) && mentionsInstrument(input) && size % 2 == 0;
  Playable playable;
  try {
    playable = packs ? parsePlayable(gzipped(input), "/nowhere") : parsePlayable(input, "/nowhere");
  } catch (const std::invalid_argument&) {
    return 0;
  }
  const std::string packed = packInstrument(playable.instrument, "/nowhere");
  const Instrument read = parseInstrument(packed, "/nowhere");
  const Instrument again = parseInstrument(packInstrument(read, "/nowhere"), "/nowhere");
  const auto haveOneSound = [](const PlacedNote& a, const PlacedNote& b) { return *a.note == *b.note; };
  if (placementsOf(read) != placementsOf(playable.instrument) || read.style != playable.instrument.style ||
      read.releaseSamples.size() != playable.instrument.releaseSamples.size() ||
      !std::ranges::equal(read.releaseSamples, again.releaseSamples, haveOneSound) ||
      !std::ranges::equal(read.notes, again.notes, haveOneSound)) {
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
