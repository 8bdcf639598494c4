#pragma once

#include "core/device/midi_port.h"

namespace wavematch {

/// The source to listen to: the `wanted` one, also at another address; else the `present` one if it is a
/// keyboard; else the first keyboard. Empty if there is none of those.
std::string bestMidiSource(const std::vector<MidiSource>& sources, const std::string& wanted,
                           const std::string& present);

/// MIDI from JACK and the system. On Linux, other programs see it as "Wavematch" and may connect to it too.
/// Whenever a sender goes, its keys and pedals are ended. All calls belong to one thread.
class MidiInput {
 public:
  /// `receive` is called on any thread, but on one at a time. It must not wait.
  MidiInput(std::string wantedSource, MidiMerger::Receive receive);

  /// While that source is not there, or if the name is empty, it listens to the first keyboard.
  void choose(std::string wantedSource);
  /// Keys on other channels do not play.
  void setChannels(ChannelSet channels);
  /// From the next `poll` on, it leaves a keyboard that was not chosen by name to other programs.
  void setYielding(bool yielding) { yielding_ = yielding; }
  /// Follows sources and JACK servers as they come and go. Call it a few times a second.
  void poll();

  /// Such as "ALSA: Keystation 49". It also looks for a system that has started since.
  std::vector<std::string> findSources();
  /// Whether either system is there.
  bool running() const { return jack_ || system_; }
  /// Empty if it only waits for others to connect.
  const std::string& sourceName() const { return source_; }
  /// That source, and then all others that are connected. It is as of the last `poll` or `choose`.
  const std::vector<std::string>& senders() const { return senders_; }

 private:
  void dropEndedJack();
  void openMissingPorts();
  void listSenders();
  std::vector<MidiPort*> ports() const;
  std::vector<MidiSource> sources() const;

  MidiMerger merger_;
  std::string wanted_;
  std::string source_;
  std::vector<std::string> senders_;
  bool awaitingJack_ = false;
  bool yielding_ = false;
  std::unique_ptr<MidiPort> jack_;
  std::unique_ptr<MidiPort> system_;
};

}  // namespace wavematch
