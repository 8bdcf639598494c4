#include "core/instrument/key_voice.h"

#include "core/instrument/phase_lock.h"

namespace wavematch {
namespace {

constexpr double kLeastShareToSlur = 0.5;

}  // namespace

void KeyVoice::start(const PlayableInstrument& instrument, const KeyPress& press, const Touch& touch) {
  const PlayableInstrument* second = instrument.second();
  const Index sides = instrument.isStereo() ? 2 : 1;
  first_.emplace(instrument, press, touch, sides, second != nullptr || press.mayJoin || press.variety > 0);
  second_.reset();
  if (second != nullptr) {
    second_.emplace(*second, press, touch, sides, true);
  }
  sampleRate_ = instrument.sampleRate();
  played_ = 0;
  morph_ = StepGlide(second_ ? touch.morph : 0);
  dynamic_ = touch.dynamic;
  dynamicLag_ = 0;
}

void KeyVoice::slideIn(double bend, Seconds glide) {
  forEachPhrase(*this, [&](Phrase& phrase, double) {
    phrase.strand().voice().shiftSlide(bend);
    phrase.strand().voice().slideTo(1, glide);
  });
}

void KeyVoice::alignWith(KeyVoice& ringing) {
  forEachPhrase(*this, [&](Phrase& phrase, double) {
    if (ringing.first_) {
      Strand& heard =
          (ringing.second_ && ringing.morph_.value() == 1 ? *ringing.second_ : *ringing.first_).strand();
      phrase.strand().voice().takeCycleOf(heard.voice());
      alignPhases(heard, phrase.strand(), 0);
    }
  });
}

bool KeyVoice::sounding() const {
  return (first_ && first_->sounding()) || (second_ && second_->sounding());
}

double KeyVoice::loudness() const {
  double sum = 0;
  forEachPhrase(*this, [&](const Phrase& phrase, double share) { sum += share * phrase.loudness(); });
  return sum;
}

void KeyVoice::countRanks(RankCounts& counts) const {
  forEachPhrase(*this, [&](const Phrase& phrase, double) { phrase.countRanks(counts); });
}

bool KeyVoice::canSlurTo(Hertz pitch, double dynamic) const {
  double able = 0;
  forEachPhrase(*this, [&](const Phrase& phrase, double share) {
    able += phrase.canSlurTo(pitch, dynamic) ? share * phrase.loudness() : 0;
  });
  return able > kLeastShareToSlur * loudness();
}

void KeyVoice::slurTo(const Slur& slur, double dynamic) {
  dynamicLag_ = dynamic_ - dynamic;
  forEachPhrase(*this, [&](Phrase& phrase, double) { phrase.slurTo(slur); });
}

void KeyVoice::release(Seconds duration) {
  forEachPhrase(*this, [&](Phrase& phrase, double) { phrase.fade(duration); });
}

void KeyVoice::hush(Seconds duration) {
  forEachPhrase(*this, [&](Phrase& phrase, double) { phrase.hush(duration); });
}

void KeyVoice::ease(const Touch& from, const Touch& to) {
  forEachPhrase(*this, [&](Phrase& phrase, double) {
    phrase.ease(asPlayed(from).expression, asPlayed(to).expression);
  });
}

Touch KeyVoice::asPlayed(Touch touch) const {
  touch.dynamic = std::clamp<double>(touch.dynamic + dynamicLag_, 0, kHighestVelocity);
  touch.expression.gain *= gainOfVelocity(touch.dynamic);
  return touch;
}

void KeyVoice::letGo(const PlayingStyle& first, const PlayingStyle& second, const Touch& touch) {
  if (first_) {
    first_->letGo(first, touch);
  }
  if (second_) {
    second_->letGo(second, touch);
  }
}

void KeyVoice::beginStep(const Touch& touch, int lowestRank) {
  forEachPhrase(*this, [&](Phrase& phrase, double) { phrase.aim(touch); });
  if (first_ && second_) {
    if (played_ == 0) {
      morph_ = StepGlide(touch.morph);
      alignPhases(first_->strand(), second_->strand(), touch.morph);
    }
    morph_.stepToward(touch.morph, sampleRate_);
    morphStrands(first_->strand(), second_->strand(), morph_.value());
  }
  forEachPhrase(*this, [&](Phrase& phrase, double share) {
    phrase.setWeightOfSample(share);
    phrase.commit(touch.expression.gain, lowestRank, second_.has_value());
  });
}

void KeyVoice::addTo(std::span<float> left, std::span<float> right, const Touch& touch, int lowestRank) {
  while (sounding() && !left.empty()) {
    const Frames inStep = played_ % kSteeringStep;
    if (inStep == 0) {
      dynamicLag_ = glidedForStep(dynamicLag_, 0, sampleRate_);
    }
    const Touch now = asPlayed(touch);
    dynamic_ = now.dynamic;
    if (inStep == 0) {
      beginStep(now, lowestRank);
    }
    const Index count = std::min(std::ssize(left), kSteeringStep - inStep);
    const Index inRight = right.empty() ? 0 : count;
    forEachPhrase(*this, [&](Phrase& phrase, double) {
      phrase.addTo(left.first(count), right.first(inRight), now.expression, inStep);
    });
    left = left.subspan(count);
    right = right.subspan(inRight);
    played_ += count;
  }
}

}  // namespace wavematch
