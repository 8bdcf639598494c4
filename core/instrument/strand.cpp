#include "core/instrument/strand.h"

#include <bit>
#include <utility>

#include "core/instrument/steering.h"
#include "core/model/part_layout.h"
#include "core/model/pitch_name.h"

namespace wavematch {
namespace {

constexpr Seconds kTimbreGlide = 0.03;  // After a change of the dynamic.
constexpr Seconds kStageOfStepGlide = 0.015;
// Recordings are uneven from key to key, and a line in one breath is not. So a slur keeps the level, which
// then drifts to the new key's.
constexpr Seconds kLevelDrift = 0.7;
constexpr Decibels kMostCarried = 12;
constexpr Decibels kSettledLevel = 0.001;
constexpr double kLastPartOfNote = 0.6;
constexpr double kSettledDynamic = 0.05;
constexpr double kSettledGlide = 1e-4;
constexpr double kSettledStage = 1e-5;
constexpr Index kSettledMoment = 1000;  // Later than any note's last.

/// By the exponent of the number. Full scale has the highest rank.
int rankOfPower(float power) {
  constexpr int kMantissaBits = 23;
  constexpr int kExponentOfOne = 127;
  const auto exponent =
      static_cast<int>(std::bit_cast<std::uint32_t>(power) >> kMantissaBits) - kExponentOfOne;
  return std::clamp(exponent + kPowerRanks - 1, 0, kPowerRanks - 1);
}

/// The steering gives the note its own gain, part by part.
bool steersLevel(const Strand::Source& source) {
  return source.steered && source.instrument->blends() &&
         std::ssize(source.played.note->course.parts) <= kMostSteeredParts;
}

}  // namespace

double glidedForStep(double value, double aim, int sampleRate) {
  const double pace = std::min(1.0, kSteeringStep / (kTimbreGlide * sampleRate));
  return std::abs(aim - value) < kSettledGlide ? aim : std::lerp(value, aim, pace);
}

void StepGlide::stepToward(double aim, int sampleRate) {
  const double pace = 1 - std::exp(-kSteeringStep / (kStageOfStepGlide * sampleRate));
  double ahead = aim;
  for (double& stage : stages_) {
    stage = std::abs(aim - stage) < kSettledStage && ahead == aim ? aim : std::lerp(stage, ahead, pace);
    ahead = stage;
  }
}

Strand::Strand(const Source& source, const Touch& touch)
    : source_(source),
      pitch_(source.pitch),
      played_(source.played),
      voice_(played_.note->playable, played_.pitch, steersLevel(source) ? 1 : gainOfDecibels(played_.gain),
             source.sides),
      parts_(voice_.parts()),
      dynamic_(touch.dynamic),
      blown_(touch.blown),
      noise_(touch.noise) {
  findNeighbours();
  aimAt(0);
  commit(gainOfVelocity(touch.dynamic), 0);
  begun_ = false;
}

double Strand::loudness() const {
  if (!sounding()) {
    return 0;
  }
  const std::vector<TimbreMoment>& moments = note().course.moments;
  const auto later = std::span(moments).subspan(std::min(moment_, std::ssize(moments) - 1));
  return voice_.plain().fade() *
         gainOfDecibels(played_.gain + std::ranges::max_element(later, {}, &TimbreMoment::level)->level);
}

Decibels Strand::levelNow() const {
  return std::lerp(note().course.at(moment_).level, note().course.at(moment_ + 1).level, pastMoment_);
}

double Strand::presentLevel() const {
  return sounding() ? voice_.plain().fade() * gainOfDecibels(played_.gain + levelNow()) : 0;
}

double Strand::lasting() const {
  const Seconds duration = note().playable.synth().note().duration();
  return isHeld() ? 1
                  : square(std::clamp((duration - voice_.time()) / (kLastPartOfNote * duration), 0.0, 1.0));
}

Decibels Strand::shortfall() const {
  const TimbreCourse& course = note().course;
  const TimbreMoment& full =
      isHeld() ? course.moments.back() : *std::ranges::max_element(course.moments, {}, &TimbreMoment::level);
  return std::max(0.0, full.level - levelNow());
}

void Strand::slurTo(const Slur& slur) {
  source_.take = slur.take;
  voice_.shiftSlide(slur.lostBend);
  voice_.slideTo(slur.pitch / source_.pitch, slur.glide);
  moveTo(pitch_);
}

void Strand::moveTo(Hertz pitch) {
  const Decibels before = levelOfKey() + carried_;
  pitch_ = pitch;
  played_.pitch = source_.played.pitch * pitch / source_.pitch;
  findNeighbours();
  if (begun_ && steersLevel(source_)) {
    carried_ = std::clamp(before - levelOfKey(), -kMostCarried, kMostCarried);
  }
}

Decibels Strand::levelOfKey() const {
  Decibels level = 0;
  for (const NearNote& neighbour : neighbours_) {
    level += neighbour.weight *
             (neighbour.note->course.at(isHeld() ? kSettledMoment : moment_).level + neighbour.gain);
  }
  return level;
}

void Strand::settle() {
  moment_ = kSettledMoment;
  findNeighbours();
}

void Strand::findNeighbours() {
  neighbours_ = source_.instrument->neighboursOf(pitch_, dynamic_, source_.take,
                                                 blown_ ? LayerBlend::Even : LayerBlend::ByLevel);
  steerAt(moment_, atMoment_);
  if (moment_ == kSettledMoment) {
    std::copy_n(atMoment_.begin(), parts_, atNextMoment_.begin());
  } else {
    steerAt(moment_ + 1, atNextMoment_);
  }
}

void Strand::steerAt(Index moment, PartList& gains) const {
  const std::span<float> used = std::span(gains).first(parts_);
  if (steersLevel(source_)) {
    steer(played_, neighbours_, moment, used);
  } else if (const std::span<const float> own = note().playable.gainsAt(pitch_); !own.empty()) {
    // They are listed for whole keys, and a glide passes between two.
    const double key = keyOfPitch(pitch_);
    const double away = pitch_ == source_.pitch ? 0 : key - std::rint(key);
    const std::span<const float> next =
        note().playable.gainsAt(pitchOfKey(std::rint(key) + std::copysign(1, away)));
    std::ranges::transform(own.first(parts_), next, used.begin(), [away](float near, float far) {
      return std::lerp(near, far, static_cast<float>(std::abs(away)));
    });
  } else {
    std::ranges::fill(used, 1.0F);
  }
}

void Strand::aimAt(Frames frame) {
  const Seconds time = static_cast<double>(frame) / source_.instrument->sampleRate();
  if (time >= timeOfMoment(moment_ + 2)) {
    // It has taken over in the middle of a note.
    while (time >= timeOfMoment(moment_ + 1)) {
      ++moment_;
    }
    findNeighbours();
  } else if (time >= timeOfMoment(moment_ + 1)) {
    ++moment_;
    atMoment_ = atNextMoment_;
    steerAt(moment_ + 1, atNextMoment_);
  }
  const Seconds start = timeOfMoment(moment_);
  pastMoment_ = static_cast<float>(std::max(0.0, (time - start) / (timeOfMoment(moment_ + 1) - start)));
  for (Index i = 0; i < parts_; ++i) {
    aimed_[i] = atMoment_[i] + pastMoment_ * (atNextMoment_[i] - atMoment_[i]);
  }
}

void Strand::aim(const Touch& touch) {
  const int rate = source_.instrument->sampleRate();
  // Before the first samples there is nothing to glide from.
  noise_ = begun_ ? noise_ : StepGlide(touch.noise);
  const double lastNoise = noise_.value();
  noise_.stepToward(touch.noise, rate);
  gains_.noiseGlides = noise_.value() != lastNoise;
  if (const Hertz pitch = pitchAfter(0); pitch != pitch_) {
    moveTo(pitch);
  }
  if (std::abs(touch.dynamic - dynamic_) > kSettledDynamic || touch.blown != blown_) {
    dynamic_ = begun_ ? glidedForStep(dynamic_, touch.dynamic, rate) : touch.dynamic;
    blown_ = touch.blown;
    findNeighbours();
  }
  aimAt(voice_.plain().played() + kSteeringStep);
  if (std::abs(carried_) > kSettledLevel) {
    carried_ *= std::exp(-kSteeringStep / (kLevelDrift * rate));
    amplify(std::span(aimed_).first(parts_), gainOfDecibels(carried_));
  }
  voice_.beginStep();
}

std::span<OvertoneStep> Strand::readOvertones(Index side, std::span<OvertoneStep> room) {
  const std::span<OvertoneStep> steps =
      room.first(sounding() ? std::min(parts_, std::ssize(note().playable.synth().note().overtones)) : 0);
  const TimbreMoment& moment = note().course.at(moment_);
  const auto whole = static_cast<float>(std::numbers::sqrt2 * presentLevel() /
                                        (steersLevel(source_) ? gainOfDecibels(played_.gain) : 1));
  for (std::size_t i = 0; i < steps.size(); ++i) {
    steps[i] = {.level = whole * std::sqrt(moment.powers[i]), .leftOut = tooFaint_[i]};
  }
  if (!steps.empty()) {
    voice_.readOvertones(side, steps);
  }
  for (std::size_t i = 0; i < steps.size(); ++i) {
    steps[i].level *= aimed_[i];
  }
  for (const auto& [overtone, leader] :
       steps.empty() ? std::span<const TimbreCourse::Companion>() : note().course.companions) {
    steps[leader].level =
        std::sqrt(square(steps[leader].level) + square(std::exchange(steps[overtone].level, 0)));
  }

  return steps;
}

std::span<float> Strand::weigh(Index side, double weight) {
  weighed_ = true;
  wholeWeight_ = parts_ == 0 ? weight : 1;
  const std::span<float> weights = std::span(weights_[side]).first(parts_);
  std::ranges::fill(weights, static_cast<float>(weight));
  return weights;
}

int Strand::rankParts(double gain, int lowestRank) {
  const TimbreMoment& now = note().course.at(moment_);
  const TimbreMoment& next = note().course.at(moment_ + 1);
  const auto nowScale = static_cast<float>(square(gain * gainOfDecibels(now.level)));
  const auto nextScale = static_cast<float>(square(gain * gainOfDecibels(next.level)));
  const auto channels = static_cast<int>(weighed_ || note().playable.rightSynth() ? voice_.sides() : 1);
  const PartList& other = gains_.to[weighed_ ? voice_.sides() - 1 : 0];
  ranks_ = {};
  int highest = 0;
  for (Index i = 0; i < parts_; ++i) {
    const float power = std::max(nowScale * now.powers[i], nextScale * next.powers[i]);
    const float most = std::max(gains_.to[0][i], other[i]);
    const int played = rankOfPower(most * most * power);
    const int unweighed = weighed_ ? rankOfPower(aimed_[i] * aimed_[i] * power) : played;
    const int rank = std::min(played, unweighed);
    rankOfPart_[i] = static_cast<std::uint8_t>(rank);
    tooFaint_[i] = unweighed < lowestRank;
    ranks_[rank] += most > 0 ? channels : 0;
    highest = std::max(highest, rank);
  }
  for (Index i = 0; highest < lowestRank && i < parts_; ++i) {
    tooFaint_[i] = tooFaint_[i] && rankOfPart_[i] < highest;
  }
  return std::min(lowestRank, highest);
}

void Strand::commit(double gain, int lowestRank) {
  // Only the noise control and the morph move the noise so fast that a step would click.
  gains_.noiseGlides = gains_.noiseGlides || weighed_;
  const Index sides = weighed_ ? voice_.sides() : 1;
  for (Index side = 0; side < sides; ++side) {
    const std::span<float> to = std::span(gains_.to[side]).first(parts_);
    std::ranges::copy(to, gains_.from[side].begin());
    std::copy_n(aimed_.begin(), parts_, to.begin());
    if (weighed_) {
      std::ranges::transform(to, weights_[side], to.begin(), std::multiplies());
    }
    for (float& ofBand : PartLayout(note().playable.synth().note()).noiseIn(to)) {
      ofBand *= static_cast<float>(noise_.value());
    }
  }
  const int kept = rankParts(gain * voice_.plain().fade(), lowestRank);
  for (Index side = 0; side < sides; ++side) {
    for (Index i = 0; kept > 0 && i < parts_; ++i) {
      gains_.to[side][i] = rankOfPart_[i] < kept ? 0 : gains_.to[side][i];
    }
    // The constructor has given the gains of the first sample, but only for a plain start.
    const bool plainStart = !weighed_ && voice_.plain().played() == 0;
    for (Index i = 0; !begun_ && i < parts_; ++i) {
      gains_.from[side][i] =
          plainStart && gains_.to[side][i] != 0 ? gains_.from[side][i] : gains_.to[side][i];
    }
  }
  begun_ = true;
}

void Strand::ease(Expression from, Expression to) {
  from.gain *= wholeWeight_;
  to.gain *= wholeWeight_;
  voice_.plain().ease(from, to);
}

void Strand::addTo(std::span<float> left, std::span<float> right, Expression expression, Frames inStep) {
  expression.gain *= wholeWeight_;
  voice_.addTo(left, right, expression, gains_, weighed_, inStep);
}

}  // namespace wavematch
