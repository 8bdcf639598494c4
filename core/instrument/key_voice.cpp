#include "core/instrument/key_voice.h"

#include <bit>

#include "core/instrument/steering.h"
#include "core/model/part_layout.h"

namespace wavematch {
namespace {

constexpr Frames kSteeringStep = 256;
constexpr Seconds kTimbreGlide = 0.03;  // After a change of the dynamic or of the noise's gain.
constexpr double kSettledDynamic = 0.05;
constexpr double kSettledNoise = 1e-4;

/// By the exponent of the number. Full scale has the highest rank.
int rankOfPower(float power) {
  constexpr int kMantissaBits = 23;
  constexpr int kExponentOfOne = 127;
  const auto exponent =
      static_cast<int>(std::bit_cast<std::uint32_t>(power) >> kMantissaBits) - kExponentOfOne;
  return std::clamp(exponent + kPowerRanks - 1, 0, kPowerRanks - 1);
}

}  // namespace

KeyVoice::KeyVoice(const PlayableInstrument& instrument, Hertz pitch, double velocity, Index take)
    : instrument_(&instrument),
      pitch_(pitch),
      take_(take),
      played_(instrument.neighboursOf(pitch, velocity, take).front()),
      parts_(std::ssize(played_.note->course.parts) > kMostSteeredParts
                 ? 0
                 : std::ssize(played_.note->course.parts)),
      voice_(played_.note->playable, played_.pitch, parts_ > 0 ? 1 : gainOfDecibels(played_.gain)),
      dynamic_(velocity),
      neighbours_(instrument.neighboursOf(pitch, velocity, take)) {
  steerAt(0, atMoment_);
  steerAt(1, atNextMoment_);
  aimAt(0, gainOfVelocity(velocity));
}

void KeyVoice::steerAt(Index moment, Gains& gains) const {
  const std::span<float> used = std::span(gains).first(parts_);
  if (instrument_->blends()) {
    steer(played_, neighbours_, moment, used);
  } else if (const std::span<const float> own = played_.note->playable.gainsAt(pitch_); !own.empty()) {
    std::ranges::copy(own.first(parts_), used.begin());
  } else {
    std::ranges::fill(used, 1.0F);
  }
}

void KeyVoice::aimAt(Frames frame, double gain) {
  const Seconds time = static_cast<double>(frame) / instrument_->sampleRate();
  while (time >= timeOfMoment(moment_ + 1)) {
    ++moment_;
    atMoment_ = atNextMoment_;
    steerAt(moment_ + 1, atNextMoment_);
  }
  const Seconds start = timeOfMoment(moment_);
  const auto share = static_cast<float>(std::max(0.0, (time - start) / (timeOfMoment(moment_ + 1) - start)));
  const TimbreMoment& now = played_.note->course.at(moment_);
  const TimbreMoment& next = played_.note->course.at(moment_ + 1);
  const auto nowScale = static_cast<float>(square(gain * gainOfDecibels(now.level)));
  const auto nextScale = static_cast<float>(square(gain * gainOfDecibels(next.level)));
  const int channels = played_.note->playable.rightSynth() ? 2 : 1;
  ranks_ = {};
  for (Index i = 0; i < parts_; ++i) {
    to_[i] = atMoment_[i] + share * (atNextMoment_[i] - atMoment_[i]);
    const int rank =
        rankOfPower(to_[i] * to_[i] * std::max(nowScale * now.powers[i], nextScale * next.powers[i]));
    rankOfPart_[i] = static_cast<std::uint8_t>(rank);
    ranks_[rank] += channels;
  }
}

void KeyVoice::trimGains(int lowestRank) {
  if (parts_ == 0) {
    return;
  }
  for (float& gain : PartLayout(played_.note->playable.synth().note()).noiseIn(std::span<float>(to_))) {
    gain *= static_cast<float>(noise_);
  }
  if (lowestRank > 0) {
    const int kept = std::min<int>(lowestRank, std::ranges::max(std::span(rankOfPart_).first(parts_)));
    for (Index i = 0; i < parts_; ++i) {
      to_[i] = rankOfPart_[i] < kept ? 0 : to_[i];
    }
  }
}

void KeyVoice::beginStep(const Touch& touch, double gain, int lowestRank) {
  if (voice_.played() == 0) {
    noise_ = touch.noise;
    trimGains(lowestRank);
  }
  std::copy_n(to_.begin(), parts_, from_.begin());
  const double pace = std::min(1.0, kSteeringStep / (kTimbreGlide * instrument_->sampleRate()));
  noise_ =
      std::abs(touch.noise - noise_) < kSettledNoise ? touch.noise : std::lerp(noise_, touch.noise, pace);
  if (std::abs(touch.dynamic - dynamic_) > kSettledDynamic) {
    dynamic_ = std::lerp(dynamic_, touch.dynamic, pace);
    neighbours_ = instrument_->neighboursOf(pitch_, dynamic_, take_);
    steerAt(moment_, atMoment_);
    steerAt(moment_ + 1, atNextMoment_);
  }
  aimAt(voice_.played() + kSteeringStep, gain * voice_.fade());
  trimGains(lowestRank);
}

void KeyVoice::addTo(std::span<float> left, std::span<float> right, const Touch& touch, int lowestRank) {
  Expression expression = touch.expression;
  expression.gain *= gainOfVelocity(touch.dynamic);
  while (sounding() && !left.empty()) {
    const Frames inStep = voice_.played() % kSteeringStep;
    const Frames start = voice_.played() - inStep;
    if (inStep == 0) {
      beginStep(touch, expression.gain, lowestRank);
    }
    const Index count = std::min(std::ssize(left), kSteeringStep - inStep);
    const Index inRight = right.empty() ? 0 : count;
    voice_.addToBoth(left.first(count), right.first(inRight), expression,
                     {std::span(from_).first(parts_), std::span(to_).first(parts_), start, kSteeringStep});
    left = left.subspan(count);
    right = right.subspan(inRight);
  }
}

}  // namespace wavematch
