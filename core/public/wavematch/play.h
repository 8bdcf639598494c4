#pragma once

#include "core/dsp/sound.h"
#include "core/io/files.h"
#include "core/model/instrument.h"

/// Playing an instrument, or one note on all keys, as the editor and the plug-in do.
namespace wavematch {

/// Turns MIDI into sound, a block at a time. Up to 32 keys sound at once.
///
/// The constructors prepare the notes, which takes time. After that nothing allocates, locks or waits, so the
/// other members may run in an audio callback. Only one thread at a time may call them.
class InstrumentPlayer {
 public:
  InstrumentPlayer(const Instrument& instrument, int sampleRate);
  InstrumentPlayer(const Note& note, int sampleRate);
  InstrumentPlayer(const InstrumentPlayer&) = delete;
  InstrumentPlayer& operator=(const InstrumentPlayer&) = delete;
  ~InstrumentPlayer();

  /// Each takes effect at the next frame that is rendered. Keys and velocities are MIDI's, from 0 to 127, and
  /// a value outside that range is ignored.
  void pressKey(int key, int velocity);
  void releaseKey(int key);
  /// Any channel message, such as a pitch bend or the pedal.
  void sendMidi(std::uint8_t status, std::uint8_t first, std::uint8_t second = 0);

  /// Fills the two channels, as far as the shorter reaches. A mono note sounds in both. Nothing limits the
  /// level.
  void render(std::span<float> left, std::span<float> right);
  bool sounding() const;

 private:
  struct Engine;

  std::unique_ptr<Engine> engine_;
};

/// Plays a standard MIDI file, until its last key has faded. The sound is stereo if any note is, or
/// if the song pans.
Sound playMidiFile(const Instrument& instrument, const Path& song, int sampleRate);

}  // namespace wavematch
