#include "core/play/voice_pool.h"

namespace wavematch {
namespace {

constexpr Seconds kQuickFade = 0.01;
constexpr Index kSpareVoices = 8;          // They let a stolen voice fade.
constexpr double kWorthOfReleased = 0.25;  // Beside a held voice that is as loud, since it is soon gone.

}  // namespace

VoicePool::VoicePool(const MidiChannels& channels, const PlayControls& controls, Index ready, Index most)
    : channels_(&channels), controls_(&controls), most_(most) {
  slots_.reserve(most + kSpareVoices);
  free_.reserve(most + kSpareVoices);
  while (std::ssize(voices_) < ready + kSpareVoices) {
    free_.push_back(voices_.emplace_back(std::make_unique<KeyVoice>()).get());
  }
}

Touch VoicePool::touchOf(const Finger& finger, const PlayableInstrument& instrument) const {
  Touch touch = channels_->touchOf(finger, controls_->bendRange.value_or(instrument.style().bendRange),
                                   std::clamp(controls_->morph, 0.0, 1.0));
  touch.expression.bend *= ratioOfCents(controls_->tuning);
  touch.expression.vibrato += controls_->vibrato;
  touch.expression.gain *= gainOfDecibels(controls_->gain);
  touch.expression.treble *= gainOfDecibels(controls_->brightness);
  touch.noise *= gainOfDecibels(controls_->noise);
  return touch;
}

Touch VoicePool::touchOf(const VoiceSlot& slot) const {
  if (slot.lastTouch) {
    return *slot.lastTouch;
  }
  Touch touch = touchOf(slot.finger, *slot.instrument);
  if (slot.lastBreath) {
    touch.dynamic = *slot.lastBreath;
    touch.blown = true;
  }
  return touch;
}

double VoicePool::loudnessOf(const VoiceSlot& slot) const {
  const Touch touch = touchOf(slot);
  return slot.voice->loudness() * touch.expression.gain * gainOfVelocity(touch.dynamic);
}

void VoicePool::stealIfFull() {
  const auto full = [this] { return std::ranges::count(slots_, false, &VoiceSlot::stolen) >= most_; };
  if (std::ssize(slots_) < most_) {
    return;
  }
  for (VoiceSlot& slot : slots_) {
    catchUp(slot);
  }
  dropEnded();
  if (full()) {
    // Of those that are as loud, it finds the oldest.
    cut(*std::ranges::min_element(slots_, {}, [this](const VoiceSlot& slot) {
      const double worth = slot.hold == VoiceSlot::Hold::None ? kWorthOfReleased : 1;
      return slot.stolen ? std::numeric_limits<double>::infinity() : worth * loudnessOf(slot);
    }));
    dropEnded();
  }
  if (std::ssize(slots_) == most_ + kSpareVoices) {
    std::ranges::min_element(slots_, {}, [this](const VoiceSlot& slot) {
      return std::pair(!slot.stolen, slot.stolen ? loudnessOf(slot) : 0);
    })->instrument = nullptr;
    dropEnded();
  }
}

VoiceSlot& VoicePool::add(const PlayableInstrument& instrument) {
  dropEnded();
  stealIfFull();
  if (free_.empty()) {
    free_.push_back(voices_.emplace_back(std::make_unique<KeyVoice>()).get());
  }
  slots_.push_back({.voice = free_.back(), .instrument = &instrument, .done = now_});
  free_.pop_back();
  ranked_ = false;
  return slots_.back();
}

void VoicePool::keepBreath(VoiceSlot& slot) const {
  if (const Touch touch = touchOf(slot); touch.blown) {
    slot.lastBreath = touch.dynamic;
  }
}

void VoicePool::cut(VoiceSlot& slot) {
  catchUp(slot);
  if (slot.instrument == nullptr) {
    return;
  }
  keepBreath(slot);

  slot.voice->release(kQuickFade);
  retire(slot);
}

void VoicePool::silence(VoiceSlot& slot) {
  catchUp(slot);
  if (slot.instrument != nullptr) {
    slot.lastTouch = touchOf(slot);
    slot.voice->hush(kQuickFade);
    retire(slot);
  }
}

void VoicePool::retire(VoiceSlot& slot) {
  slot.hold = VoiceSlot::Hold::None;
  slot.stolen = true;
  if (slot.voice->played() == 0) {
    slot.instrument = nullptr;
  }
}

void VoicePool::beginTurn() {
  for (VoiceSlot& slot : slots_) {
    catchUp(slot);
    if (slot.instrument != nullptr) {
      slot.beforeTurn = touchOf(slot);
    }
  }
}

void VoicePool::endTurn() {
  for (VoiceSlot& slot : slots_) {
    if (slot.instrument != nullptr) {
      slot.voice->ease(slot.beforeTurn, touchOf(slot));
    }
  }
}

void VoicePool::clear() {
  for (VoiceSlot& slot : slots_) {
    slot.instrument = nullptr;
  }
  dropEnded();
}

void VoicePool::dropEnded() {
  std::erase_if(slots_, [this](const VoiceSlot& slot) {
    if (slot.instrument == nullptr) {
      free_.push_back(slot.voice);
    }
    return slot.instrument == nullptr;
  });
}

void VoicePool::beginBlock(std::span<float> left, std::span<float> right, Index mostParts) {
  left_ = left;
  right_ = right;
  mostParts_ = mostParts;
  ranked_ = false;
}

void VoicePool::rankParts() {
  RankCounts counts{};
  for (const VoiceSlot& slot : slots_) {
    if (slot.instrument != nullptr) {
      slot.voice->countRanks(counts);
    }
  }
  parts_ = 0;
  lowestRank_ = kPowerRanks;
  while (lowestRank_ > 0 && parts_ + counts.at(lowestRank_ - 1) <= mostParts_) {
    parts_ += counts.at(--lowestRank_);
  }
  ranked_ = true;
}

void VoicePool::catchUp(VoiceSlot& slot) {
  const Frames count = now_ - slot.done;
  if (slot.instrument == nullptr || count == 0) {
    return;
  }
  const bool budgeted = mostParts_ < std::numeric_limits<Index>::max();
  if (budgeted && !ranked_) {
    rankParts();
  }
  slot.voice->addTo(left_.subspan(slot.done, count),
                    right_.empty() ? right_ : right_.subspan(slot.done, count), touchOf(slot),
                    budgeted ? lowestRank_ : 0);
  slot.done = now_;
  if (!slot.voice->sounding()) {
    slot.instrument = nullptr;
    slot.hold = VoiceSlot::Hold::None;
  }
}

Index VoicePool::endBlock() {
  advanceTo(std::ssize(left_));
  if (!ranked_) {
    rankParts();
  }
  for (VoiceSlot& slot : slots_) {
    catchUp(slot);
    slot.done = 0;
  }
  dropEnded();
  now_ = 0;
  left_ = {};
  right_ = {};
  return parts_;
}

}  // namespace wavematch
