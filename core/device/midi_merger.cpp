#include "core/device/midi_merger.h"

#include <limits>
#include <numeric>

namespace wavematch {
namespace {

MidiMessage liftOf(int channel, int key) {
  return {static_cast<std::uint8_t>(0x80 + channel), static_cast<std::uint8_t>(key), 0};
}

int keysDownOf(const MidiMerger::Sender& sender, int channel) {
  return std::accumulate(sender.presses.at(channel).begin(), sender.presses.at(channel).end(), 0);
}

}  // namespace

void MidiMerger::pass(Sender& sender, MidiMessage message) {
  if (message.isPress()) {
    press(sender, message);
    return;
  }
  if (message.isLift()) {
    lift(sender, message);
    return;
  }
  if (message == MidiMessage::systemReset()) {
    sender.controlled.reset();
  } else if (!(channels_ | sender.played | sender.controlled)[message.channel()]) {
    return;
  } else if (message.isControl() && message.first >= static_cast<int>(Controller::AllNotesOff)) {
    forgetKeys(sender, message.channel());
  } else {
    sender.controlled.set(message.channel());
  }
  receive_(message);
}

void MidiMerger::press(Sender& sender, MidiMessage message) {
  const int channel = message.channel();
  if (!channels_[channel]) {
    return;
  }
  std::uint8_t& presses = sender.presses.at(channel).at(message.first & kHighestKey);
  // A key with three sensors strikes again without rising all the way, and is lifted only once.
  if (sender.isKeyboard || presses == std::numeric_limits<std::uint8_t>::max()) {
    lift(sender, liftOf(channel, message.first));
  }
  ++presses;
  ++keysDown_.at(channel);
  sender.played.set(channel);
  receive_(message);
}

void MidiMerger::lift(Sender& sender, MidiMessage message) {
  // A spare lift would end another sender's note.
  if (std::uint8_t& presses = sender.presses.at(message.channel()).at(message.first & kHighestKey);
      presses > 0) {
    --presses;
    --keysDown_.at(message.channel());
    receive_(message);
  }
}

void MidiMerger::forgetKeys(Sender& sender, int channel) {
  keysDown_.at(channel) -= keysDownOf(sender, channel);
  sender.presses.at(channel).fill(0);
}

void MidiMerger::end(Sender& sender) {
  for (int channel = 0; channel < kMidiChannels; ++channel) {
    if (sender.played[channel] && keysDown_.at(channel) == keysDownOf(sender, channel)) {
      pass(sender, MidiMessage::allNotesOff(channel));
    }
    for (int key = 0; key <= kHighestKey; ++key) {
      while (sender.presses.at(channel).at(key) > 0) {
        lift(sender, liftOf(channel, key));
      }
    }
    // This lifts the pedals, and forgets a breath that has died to nothing.
    if (sender.controlled[channel]) {
      receive_(MidiMessage::control(channel, Controller::Reset));
    }
  }
  sender.played.reset();
  sender.controlled.reset();
}

}  // namespace wavematch
