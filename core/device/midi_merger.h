#pragma once

#include <array>
#include <functional>
#include <mutex>

#include "core/model/midi.h"
#include "core/model/zones.h"

namespace wavematch {

/// Joins the messages of several senders into one stream, and ends what a sender leaves held when it goes.
///
/// Lock it, as by std::scoped_lock, for every call. Nothing allocates.
class MidiMerger : public std::mutex {
 public:
  using Receive = std::function<void(MidiMessage)>;

  /// What one sender has left behind.
  struct Sender {
    /// A keyboard has one key for each pitch. A program may overlap two notes of one pitch.
    bool isKeyboard = false;
    std::array<std::array<std::uint8_t, kHighestKey + 1>, kMidiChannels> presses{};
    ChannelSet played{};
    ChannelSet controlled{};
  };

  explicit MidiMerger(Receive receive) : receive_(std::move(receive)) {}

  /// Messages on other channels are dropped. But a sender that was using one can still lift its keys and
  /// pedals.
  void setChannels(ChannelSet channels) { channels_ = channels; }

  void pass(Sender& sender, MidiMessage message);
  /// Lifts its keys and resets its controllers. The keys of other senders stay down.
  void end(Sender& sender);

 private:
  void press(Sender& sender, MidiMessage message);
  void lift(Sender& sender, MidiMessage message);
  void forgetKeys(Sender& sender, int channel);

  Receive receive_;
  ChannelSet channels_ = kAllChannels;
  std::array<int, kMidiChannels> keysDown_{};  ///< Of all senders.
};

}  // namespace wavematch
