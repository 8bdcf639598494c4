#include <wavematch/play.h>

#include "core/io/midi/midi_file.h"
#include "core/play/offline.h"
#include "core/public/checks.h"

namespace wavematch {

Sound playMidiFile(const Instrument& instrument, const Path& song, int sampleRate) {
  requireSampleRate(sampleRate);
  requirePlayable(instrument);
  return soundOfSong(PlayableInstrument(instrument, sampleRate), loadSong(song));
}

}  // namespace wavematch
