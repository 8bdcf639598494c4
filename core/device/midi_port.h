#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/device/midi_merger.h"

namespace wavematch {

struct MidiSource {
  std::string name;         ///< With its system's. Users' settings hold it.
  bool isKeyboard = false;  ///< It is hardware, and no program's output or loop-back.
};

/// Our input in one MIDI system. It listens to one source of our choice, and to all that connect themselves.
/// It feeds a merger from its own thread, and ends the keys of each sender that goes, also when it goes
/// itself.
class MidiPort {
 public:
  MidiPort() = default;
  MidiPort(const MidiPort&) = delete;
  MidiPort& operator=(const MidiPort&) = delete;
  virtual ~MidiPort() = default;

  virtual std::vector<MidiSource> sources() const = 0;
  /// The names of those that have connected themselves, or that a patch bay has.
  virtual std::vector<std::string> guests() const = 0;
  /// In place of the last. A name that is none of its sources only ends that connection.
  virtual void listenTo(const std::string& source) = 0;
  /// Whether that source could not be connected or has gone, even if it is back. A user who only cuts the
  /// connection means it to stay cut.
  virtual bool needsConnecting() const = 0;
  /// Whether another program has that source to itself, where the system can tell.
  virtual bool isRefused() const { return false; }
  /// Call it a few times a second. Returns false once the server has ended: the port is then of no more use.
  virtual bool poll() { return true; }
};

inline constexpr const char* kMidiClientName = "Wavematch";
inline constexpr std::string_view kJackSourcePrefix = "Jack: ";
inline constexpr std::string_view kAlsaSourcePrefix = "ALSA: ";

/// Each is null if its system is not running. The merger must outlive the port.
std::unique_ptr<MidiPort> openJackMidiPort(MidiMerger& merger);
/// The ALSA sequencer, or Windows' own MIDI.
std::unique_ptr<MidiPort> openSystemMidiPort(MidiMerger& merger);

}  // namespace wavematch
