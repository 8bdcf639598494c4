#pragma once

#include <atomic>
#include <string>
#include <string_view>

#include "core/play/midi_channels.h"

namespace wavematch::plugin {

/// As a song keeps it: the members of the lower and the upper zone, and then each channel's bend range or a
/// dash, with spaces between. Empty if nothing has been set.
std::string formatSetup(const MidiSetup& setup);
/// Throws std::invalid_argument.
MidiSetup parseSetup(std::string_view text);

/// A seqlock, through which a setup goes to or from the audio thread.
class SharedSetup {
 public:
  /// For one thread at a time. It never waits. Returns whether the setup has changed.
  bool publish(const MidiSetup& setup);
  /// For any other thread. It tries again if `publish` got in between.
  MidiSetup read() const;
  /// It gives up instead.
  std::optional<MidiSetup> tryToRead() const;

 private:
  MidiSetup published_;                     ///< The writer's own copy.
  std::atomic<std::uint32_t> version_ = 0;  ///< Odd during a write.
  std::atomic<int> lowerMembers_ = 0;
  std::atomic<int> upperMembers_ = 0;
  std::array<std::atomic<bool>, kMidiChannels> hasBendRange_{};
  std::array<std::atomic<double>, kMidiChannels> bendRanges_{};
  static_assert(std::atomic<double>::is_always_lock_free);
};

}  // namespace wavematch::plugin
