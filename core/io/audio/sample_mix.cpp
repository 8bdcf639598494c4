#include "core/io/audio/sample_mix.h"

#include <fmt/format.h>

#include "core/model/note.h"

namespace wavematch {
namespace {

constexpr double kSlightestPan = 0.02;

/// From its offset to its end, at its speed.
Sound playedPartOf(const SampleVoice& voice, const Sound& whole, int sampleRate) {
  const Frames first = std::min(voice.offset, whole.frames());
  const Frames end = std::clamp(voice.end.value_or(whole.frames()), first, whole.frames());
  const Sound part = withEachChannel(whole, [&](const Signal& channel) {
    Signal played = excerpt(channel, first, end - first);
    played.sampleRate = std::max(1, static_cast<int>(nearestWhole(voice.speed * channel.sampleRate)));
    return played;
  });
  if (voice.delay + part.duration() > kLongestSound) {
    throw FileError(voice.path, "it is too long at the speed at which it is played");
  }
  return resampledSound(part, sampleRate);
}

void addVoice(Sound& mix, const SampleVoice& voice, const Sound& played) {
  const Frames start = std::llround(voice.delay * mix.sampleRate());
  const double pan = std::abs(voice.pan) < kSlightestPan ? 0 : voice.pan;
  if (played.isStereo() || pan != 0) {
    mix.channels.resize(2, Signal(mix.channels.front()));
  }
  const Frames frames = std::max(mix.frames(), start + played.frames());
  for (std::size_t i = 0; i < mix.channels.size(); ++i) {
    const double toward = i == 0 ? -pan : pan;
    const auto gain =
        static_cast<float>(voice.gain * std::numbers::sqrt2 * std::sin((1 + toward) * kTwoPi / 8));
    const std::vector<float>& added = played.on(i == 0 ? Side::Left : Side::Right).samples;
    std::vector<float>& sum = mix.channels[i].samples;
    sum.resize(frames);
    std::ranges::transform(added, std::span(sum).subspan(start), sum.begin() + start,
                           [gain](float sample, float present) { return present + gain * sample; });
  }
}

}  // namespace

AudioChannels readMix(std::span<const SampleVoice> voices, Channel channel, FileClues& clues) {
  AudioChannels mix;
  for (const SampleVoice& voice : voices) {
    FileClues own;
    const AudioChannels audio = readChannels(voice.path, kBothChannels, own);
    if (&voice == voices.data()) {
      mix.sound.channels.front().sampleRate = audio.sound.sampleRate();
      clues = own;
    }
    if (own.loop != clues.loop || voice.speed != 1 || voice.delay > 0 || voice.offset > 0) {
      clues.loop = {};
    }
    addVoice(mix.sound, voice, playedPartOf(voice, audio.sound, mix.sound.sampleRate()));
    std::ranges::copy(audio.warnings, std::back_inserter(mix.warnings));
  }
  mix.channels = static_cast<int>(mix.sound.channels.size());
  if (channel == kBothChannels) {
    mix.channel = mix.sound.isStereo() ? kBothChannels : Channel();
  } else if (!channel) {
    mix.sound = Sound::mono(meanOfChannels(mix.sound));
  } else if (*channel <= mix.channels) {
    mix.channel = channel;
    mix.sound = Sound::mono(mix.sound.channels.at(*channel - 1));
  } else {
    throw FileError(voices.front().path, fmt::format("its mix has no channel {}", *channel));
  }
  return mix;
}

}  // namespace wavematch
