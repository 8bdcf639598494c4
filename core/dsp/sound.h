#pragma once

#include <cstdint>

#include "core/dsp/signal.h"

namespace wavematch {

enum class Side : std::uint8_t { Left, Right };

constexpr Side otherSide(Side side) {
  return side == Side::Left ? Side::Right : Side::Left;
}

/// Audio in mono or in stereo.
struct Sound {
  std::vector<Signal> channels{Signal()};  ///< One, or the left and the right at one rate and length.

  static Sound mono(Signal signal);
  static Sound stereo(Signal left, Signal right);

  bool isStereo() const { return channels.size() > 1; }
  /// A mono sound's one channel is on both sides.
  const Signal& on(Side side) const { return side == Side::Left ? channels.front() : channels.back(); }
  int sampleRate() const { return channels.front().sampleRate; }
  Frames frames() const { return channels.front().frames(); }
  Seconds duration() const { return channels.front().duration(); }
};

/// The sound with `change` applied to each channel.
template <typename Change>
Sound withEachChannel(const Sound& sound, Change change) {
  Sound result{std::vector<Signal>(sound.channels.size())};
  for (std::size_t i = 0; i < sound.channels.size(); ++i) {
    result.channels[i] = change(sound.channels[i]);
  }
  return result;
}

/// Over all its channels.
float peakOfSound(const Sound& sound);
double rmsOfSound(const Sound& sound);

void amplifySound(Sound& sound, double gain);

Sound resampledSound(const Sound& sound, int sampleRate);

Side louderSideOf(const Sound& sound);

/// Whether the channels differ by so little, 50 dB under the sound, that it is mono in all but name.
bool hasOneChannelOnly(const Sound& sound);

Signal meanOfChannels(const Sound& sound);

/// The sound in mono, with the mean of its channels' powers at every time and frequency. Their plain mean
/// would lose whatever is out of phase.
Signal foldedSound(Sound sound);

}  // namespace wavematch
