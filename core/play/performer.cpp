#include "core/play/performer.h"

#include <numeric>

#include "core/model/pitch_name.h"

namespace wavematch {
namespace {

constexpr Seconds kQuickFade = 0.01;
constexpr double kReleaseOfRepeatedKey = 0.25;  // Of the usual one.
constexpr int kAllSoundOff = 120;
constexpr int kAllNotesOff = 123;  // So are the changes of mode after it.

}  // namespace

PlayingStyle Performer::style() const {
  const PlayingStyle own = instrument_ != nullptr ? instrument_->style() : PlayingStyle();
  return {controls_.bendRange.value_or(own.bendRange), controls_.release.value_or(own.release)};
}

Touch Performer::withControls(Touch touch) const {
  touch.expression.bend *= ratioOfCents(controls_.tuning);
  touch.expression.vibrato += controls_.vibrato;
  touch.expression.gain *= gainOfDecibels(controls_.gain);
  touch.expression.treble *= gainOfDecibels(controls_.brightness);
  touch.noise *= gainOfDecibels(controls_.noise);
  return touch;
}

bool Performer::uses(const PlayableInstrument* instrument) const {
  return instrument != nullptr &&
         (instrument == instrument_ || std::ranges::count(slots_, instrument, &Slot::instrument) > 0);
}

void Performer::letAllGo() {
  for (Slot& slot : slots_) {
    letGo(slot, style().release);
  }
}

void Performer::reset() {
  std::ranges::fill(slots_, Slot());
  channels_ = {};
  takes_ = {};
}

void Performer::obey(MidiMessage message) {
  const int kind = message.status & 0xF0;
  const int channel = message.status & 0x0F;
  const int first = message.first & 0x7F;
  const int second = message.second & 0x7F;
  if (kind == 0x90 && second > 0) {
    press(channel, first, second);
    return;
  }
  channels_.obey(message);
  for (Slot& slot : slots_) {
    const bool onKey = slot.hold == Hold::Key && slot.channel == channel && slot.key == first;
    const bool controlled = kind == 0xB0 && channels_.governs(channel, slot.channel);
    if (onKey && kind == 0xA0) {
      slot.pressure = second;
    } else if (onKey && (kind == 0x80 || kind == 0x90)) {
      slot.hold = Hold::Pedal;
    }
    if (controlled && first == kAllSoundOff) {
      letGo(slot, kQuickFade);
    } else if ((controlled && first >= kAllNotesOff) ||
               (slot.hold == Hold::Pedal && !channels_.pedalIsDown(slot.channel))) {
      letGo(slot, style().release);
    }
  }
}

void Performer::press(int channel, int key, int velocity) {
  if (instrument_ == nullptr) {
    return;
  }
  for (Slot& earlier : slots_) {
    if (earlier.key == key && earlier.channel == channel && earlier.hold != Hold::None) {
      letGo(earlier, kReleaseOfRepeatedKey * style().release);
    }
  }
  const Touch touch = channels_.touchOf(channel, velocity, 0, style().bendRange);
  Slot& slot = vacateSlot();
  slot = {.voice = KeyVoice(*instrument_, pitchOfKey(key), touch.dynamic, takes_.at(key)++),
          .instrument = instrument_,
          .channel = channel,
          .key = key,
          .velocity = velocity,
          .hold = Hold::Key,
          .serial = ++pressed_,
          .touch = touch};
  slot.voice.setAttack(controls_.attack);
}

Performer::Slot& Performer::vacateSlot() {
  std::array<Slot*, kVoices + kSpareSlots> order{};
  std::ranges::transform(slots_, order.begin(), [](Slot& slot) { return &slot; });
  // Voice stealing: free voices first, then released ones, then held ones; the oldest first.
  std::ranges::sort(order, {}, [](const Slot* slot) {
    return std::tuple(slot->instrument != nullptr, slot->hold != Hold::None, slot->serial, slot);
  });
  for (Slot* spare : std::span(order).first(kSpareSlots + 1)) {
    letGo(*spare, kQuickFade);
  }
  return *order.front();
}

void Performer::letGo(Slot& slot, Seconds fade) {
  slot.voice.release(fade);
  slot.hold = Hold::None;
}

Index Performer::addTo(std::span<float> left, std::span<float> right, Index mostParts) {
  RankCounts counts{};
  for (const Slot& slot : slots_) {
    if (slot.instrument != nullptr) {
      std::ranges::transform(counts, slot.voice.ranks(), counts.begin(), std::plus());
    }
  }
  Index parts = 0;
  int lowestRank = kPowerRanks;
  while (lowestRank > 0 && parts + counts.at(lowestRank - 1) <= mostParts) {
    parts += counts.at(--lowestRank);
  }
  for (Slot& slot : slots_) {
    if (slot.instrument == nullptr) {
      continue;
    }
    // With MPE a channel is soon used for another key, whose bend is not meant for one that is fading.
    if (slot.hold != Hold::None || !channels_.isMember(slot.channel)) {
      slot.touch = channels_.touchOf(slot.channel, slot.velocity, slot.pressure, style().bendRange);
    }
    slot.voice.addTo(left, right, withControls(slot.touch), lowestRank);
    if (!slot.voice.sounding()) {
      slot.instrument = nullptr;
      slot.hold = Hold::None;
    }
  }
  return parts;
}

bool Performer::sounding() const {
  return std::ranges::any_of(slots_, [](const Slot& slot) { return slot.instrument != nullptr; });
}

KeySet Performer::heldKeys() const {
  KeySet keys;
  for (const Slot& slot : slots_) {
    keys[slot.key] = keys[slot.key] || slot.hold != Hold::None;
  }
  return keys;
}

}  // namespace wavematch
