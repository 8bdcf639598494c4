#pragma once

#include "core/io/audio/wav_writer.h"
#include "core/model/midi.h"
#include "core/synth/synth.h"
#include "tests/support/placed_notes.h"
#include "tests/support/sounds.h"

namespace wavematch::test {

/// Its notes end with 0.4 s of hall, and it plays slurs, those endings and varied repeats.
inline Instrument playersInstrument() {
  Instrument instrument = twoKeysOfTwoLayers();
  for (Index i = 0; i < std::ssize(instrument.notes); ++i) {
    Note note = *instrument.notes[i].note;
    note.amplitude = Curve({{0, 0}, {0.02, 1}, {0.6, 1}, {0.7, 0.3}, {0.8, 0.1}, {1, 0}});
    note.noise.bands = {{300, 700, Curve({{0, 0.001}, {0.6, 0.001}, {1, 0}})}};
    note.sustain = {.held = true, .loop = {0.1, 0.55}};
    instrument = withNoteReplaced(instrument, i, note);
  }
  instrument.style = {.release = 0.02, .legato = true, .ending = Ending::Recorded, .variety = 0.5};
  return instrument;
}

/// Writes a short sine, which is quickly matched.
inline Path recordedTone(const Path& path, Hertz pitch, Seconds duration = 0.4) {
  writeWav(path, render(sineNote(pitch, 0.3, duration)), SampleFormat::Pcm24);
  return path;
}

/// Slurs, breath, pan, a morph, endings, a repeat and a reset, each at its frame.
inline std::vector<std::pair<Frames, MidiMessage>> playersEvents() {
  const auto set = [](Controller controller, int value) {
    return MidiMessage::control(0, controller, value);
  };
  return {{3, set(Controller::Breath, 50)},     {5, MidiMessage::key(53, 70)},
          {1501, set(Controller::Breath, 110)}, {2003, MidiMessage::key(57, 70)},
          {2500, MidiMessage::key(53, 0)},      {4001, set(Controller::Pan, 20)},
          {5003, set(Controller::Morph, 90)},   {6007, MidiMessage::key(60, 90)},
          {8000, MidiMessage::key(60, 0)},      {9001, set(Controller::Morph, 20)},
          {10501, MidiMessage::key(57, 0)},     {13001, MidiMessage::key(53, 100)},
          {15013, MidiMessage::systemReset()},  {17000, MidiMessage::key(53, 0)}};
}

}  // namespace wavematch::test
