#include "tests/support/placed_notes.h"

#include "core/model/pitch_name.h"

namespace wavematch::test {

double formantLevelAt(Hertz frequency, Decibels tilt) {
  const double octaves = std::log2(frequency / 1500);
  return gainOfDecibels(tilt * octaves + 15 * std::exp(-square(octaves / 0.8)));
}

Note formantNote(double key, Decibels tilt, double level) {
  Note note;
  note.frames = note.sampleRate;
  note.cycle.frequency = pitchOfKey(key);
  for (int k = 1; k * note.cycle.frequency < 10000; ++k) {
    note.cycle.harmonics.push_back({formantLevelAt(k * note.cycle.frequency, tilt), 0.3 * k * k});
  }
  note.cycle.harmonics = scaled(note.cycle.harmonics, level / rmsOf(note.cycle.harmonics));
  note.amplitude = Curve({{0, 0}, {0.02, 1}, {0.95, 1}, {1, 0}});
  return note;
}

Note withAllKindsOfPart(Note note) {
  const Curve faint({{0, 0.004}, {0.3, 0.002}, {1, 0.003}}, CurveShape::Smooth);
  note.overtones = {
      {2, 2.002, Curve({{0, 0.05}, {0.4, 0.02}, {1, 0.03}}, CurveShape::Smooth), Curve::constant(1)}};
  note.resonances = {{70, faint, Curve::constant(0)}};
  note.noise.bands = {{300, 700, faint, {0, -9}, NoiseFollows::Key},
                      {4000, 5000, faint, {0, 0}, NoiseFollows::Nothing}};
  return note;
}

PlacedNote placedAt(Note note, int key, VelocityRange velocities) {
  return {std::make_shared<const Note>(std::move(note)), noteName(pitchOfKey(key)), {key, velocities}};
}

Instrument twoKeysOfTwoLayers() {
  Instrument instrument;
  for (const int key : {48, 60}) {
    instrument.notes.push_back(placedAt(formantNote(key, -12, 0.01), key, {1, 63}));
    instrument.notes.back().gain = 20;
    instrument.notes.push_back(placedAt(formantNote(key, -4), key, {64, 127}));
  }
  return instrument;
}

}  // namespace wavematch::test
