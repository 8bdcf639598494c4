#pragma once

#include <gtest/gtest.h>

#include "core/analysis/recording.h"
#include "core/io/project/instrument_file.h"
#include "core/io/project/project.h"
#include "core/model/midi.h"
#include "core/model/stereo.h"
#include "tests/support/placed_notes.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {

/// What `play` makes of the messages at 48 kHz, each at its frame.
Sound soundOfPlay(const std::vector<std::pair<Frames, MidiMessage>>& events, const Path& file,
                  const Path& second);

class SoundFiles : public testing::Test {
 protected:
  Path sineProject(const char* name, double level) {
    saveProject(folder / name, {sineNote(300, level, 1)});
    return folder / name;
  }
  Path stereoInstrument() {
    Instrument instrument = twoKeysOfTwoLayers();
    for (Index i = 0; i < 4; ++i) {
      const Note note = withAllKindsOfPart(*instrument.notes[i].note);
      instrument = withNoteReplaced(instrument, i, stereoOf(note, withCyclesScaled(note, 0.5)));
    }
    instrument.style = {5, 0.1};
    saveInstrument(folder / "é set.wavematch-instrument", instrument);
    return folder / "é set.wavematch-instrument";
  }

  ScratchFolder folder;
};

}  // namespace wavematch::test
