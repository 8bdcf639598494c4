#pragma once

#include "core/device/output_stream.h"
#include "core/model/midi.h"

namespace wavematch {

/// The MIDI sources that can be listened to, such as "ALSA: Keystation 49".
std::vector<std::string> midiSourceNames();
bool jackIsRunning();

/// A MIDI port, through RtMidi. Other programs see it as "Wavematch" and may connect to it too.
class MidiInput {
 public:
  /// Called on the MIDI thread.
  using Receive = std::function<void(MidiMessage)>;

  /// Listens to the named source or, if the name is empty or unknown, to the first keyboard that there is.
  /// Throws AudioError if there is no MIDI system.
  MidiInput(const std::string& sourceName, Receive receive);
  MidiInput(const MidiInput&) = delete;
  MidiInput& operator=(const MidiInput&) = delete;
  ~MidiInput();

  /// Empty if the port only waits for others to connect.
  const std::string& sourceName() const { return sourceName_; }
  /// Whether its JACK server has ended.
  bool lost() const;

 private:
  class Port;

  Receive receive_;
  std::string sourceName_;
  std::unique_ptr<Port> port_;
};

}  // namespace wavematch
