#include "core/dsp/sound.h"

#include <algorithm>
#include <array>

#include "core/dsp/cancellation.h"
#include "core/dsp/resample.h"
#include "core/dsp/stft.h"

namespace wavematch {
namespace {

constexpr Decibels kUnheardDifference = -50;

constexpr Seconds kShortestFoldingFrame = 0.08;  // Long enough to part the harmonics of a low note.
constexpr float kMemoryOfFold = 0.6F;            // From one frame to the next.
// Where the leading channel has next to nothing, its phase is noise, and the other must not follow it.
constexpr float kFaintestLead = 0.03F;

/// How two channels compare in a bin, over the last few frames.
struct BinLikeness {
  float lead = 0;
  float other = 0;
  Complex cross;

  BinLikeness& operator+=(const BinLikeness& more) {
    lead += more.lead;
    other += more.other;
    cross += more.cross;
    return *this;
  }
};

/// Turns the other channel into step with the lead, and adds them.
Complex foldedBin(Complex lead, Complex other, const BinLikeness& likeness) {
  constexpr float kNothing = 1e-18F;
  const Complex pull =
      likeness.cross + kFaintestLead * std::max(0.0F, likeness.other - likeness.lead) + kNothing;
  const Complex turn = pull / (std::abs(pull) + kNothing * kNothing);
  const float powers = likeness.lead + likeness.other + kNothing;
  const float inStep = std::max(0.0F, 2 * (likeness.cross * std::conj(turn)).real());
  return (lead + turn * other) * std::sqrt(powers / (2 * (powers + inStep)));
}

}  // namespace

Sound Sound::mono(Signal signal) {
  Sound sound;
  sound.channels.front() = std::move(signal);
  return sound;
}

Sound Sound::stereo(Signal left, Signal right) {
  Sound sound = mono(std::move(left));
  sound.channels.push_back(std::move(right));
  return sound;
}

float peakOfSound(const Sound& sound) {
  float peak = 0;
  for (const Signal& channel : sound.channels) {
    peak = std::max(peak, peakOf(channel.samples));
  }
  return peak;
}

double rmsOfSound(const Sound& sound) {
  double power = 0;
  for (const Signal& channel : sound.channels) {
    power += square(rmsOf(channel.samples)) / std::ssize(sound.channels);
  }
  return std::sqrt(power);
}

void amplifySound(Sound& sound, double gain) {
  for (Signal& channel : sound.channels) {
    amplify(channel.samples, gain);
  }
}

Sound resampledSound(const Sound& sound, int sampleRate) {
  return withEachChannel(sound,
                         [sampleRate](const Signal& channel) { return resampled(channel, sampleRate); });
}

Side louderSideOf(const Sound& sound) {
  return sound.isStereo() && energyOf(sound.on(Side::Right).samples) > energyOf(sound.on(Side::Left).samples)
             ? Side::Right
             : Side::Left;
}

bool hasOneChannelOnly(const Sound& sound) {
  if (!sound.isStereo()) {
    return true;
  }
  const std::vector<float>& left = sound.on(Side::Left).samples;
  const std::vector<float>& right = sound.on(Side::Right).samples;
  double difference = 0;
  for (std::size_t i = 0; i < left.size(); ++i) {
    difference += square(left[i] - right[i]);
  }
  return difference <= square(gainOfDecibels(kUnheardDifference)) * energyOf(left);
}

Signal meanOfChannels(const Sound& sound) {
  Signal mean = sound.on(Side::Left);
  std::ranges::transform(mean.samples, sound.on(Side::Right).samples, mean.samples.begin(),
                         [](float left, float right) { return (left + right) / 2; });
  return mean;
}

Signal foldedSound(Sound sound) {
  if (hasOneChannelOnly(sound)) {
    return std::move(sound.channels.front());
  }
  const Side louder = louderSideOf(sound);
  const Index size = powerOfTwoAtLeast(kShortestFoldingFrame * sound.sampleRate());
  const std::vector<float> window = hannWindow(size);
  RealFft other(size);
  std::vector<BinLikeness> recent(other.bins().size());
  const auto fold = [&](Frames centre, std::span<Complex> bins) {
    throwIfCancelled();
    copyPadded(sound.on(otherSide(louder)).samples, centre - size / 2, other.samples());
    multiply(other.samples(), window.data());
    other.forward();
    const Index count = std::ssize(bins);
    for (Index bin = 0; bin < count; ++bin) {
      BinLikeness& now = recent[bin];
      now = {kMemoryOfFold * now.lead, kMemoryOfFold * now.other, kMemoryOfFold * now.cross};
      now += {powerOf(bins[bin]), powerOf(other.bins()[bin]), bins[bin] * std::conj(other.bins()[bin])};
    }
    for (Index bin = 0; bin < count; ++bin) {
      BinLikeness near = recent[bin];
      near += recent[std::max<Index>(0, bin - 1)];
      near += recent[std::min(count - 1, bin + 1)];
      bins[bin] = foldedBin(bins[bin], other.bins()[bin], near);
    }
  };
  return {filteredByFrames(sound.on(louder).samples, size, fold), sound.sampleRate()};
}

}  // namespace wavematch
