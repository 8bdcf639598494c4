#include "core/play/performer.h"

#include <utility>

#include "core/model/pitch_name.h"
#include "core/play/voice_pool.h"

namespace wavematch {
namespace {

using Hold = VoiceSlot::Hold;

constexpr double kReleaseOfRepeatedKey = 0.25;  // Of the usual one.
constexpr double kLouderToRingOn = 1.4;         // Than the restrike of its key.
constexpr Seconds kTogether = 0.01;             // Keys so close are struck as one, and no slur.
constexpr Seconds kFadeUnderNextOfLine = 0.08;  // One player cannot end a note and begin the next at once.
constexpr Seconds kSlurWithoutPortamento = 0.015;

}  // namespace

Performer::Performer(Index mostVoices)
    : keys_(std::make_unique<KeysDown>()),
      pool_(std::make_unique<VoicePool>(channels_, controls_, std::min(mostVoices, kVoices), mostVoices)) {}

Performer::~Performer() = default;

PlayingStyle Performer::styleOf(const PlayableInstrument* instrument) const {
  return controls_.appliedTo(instrument != nullptr ? instrument->style() : PlayingStyle());
}

bool Performer::isLegato(int channel) const {
  return channel != kPreviewChannel && channels_.legatoOf(channel).value_or(styleOf(instrument_).legato);
}

Seconds Performer::glideOn(int channel) const {
  const Seconds glide = channels_.glideOf(channel).value_or(styleOf(instrument_).glide);
  return channels_.portamentoOf(channel).value_or(true) ? glide : kSlurWithoutPortamento;
}

bool Performer::uses(const PlayableInstrument* instrument) const {
  return instrument != nullptr &&
         (instrument == instrument_ ||
          std::ranges::count(pool_->slots(), instrument, &VoiceSlot::instrument) > 0);
}

void Performer::followStyle(const PlayingStyle& earlier) {
  const PlayingStyle style = styleOf(instrument_);
  if (style.legato != earlier.legato) {
    channels_.forgetLegato();
  }
  if (style.glide != earlier.glide) {
    channels_.forgetGlides();
  }
}

void Performer::setInstrument(const PlayableInstrument* instrument) {
  followStyle(styleOf(std::exchange(instrument_, instrument)));
}

void Performer::setControls(const PlayControls& controls) {
  const PlayingStyle style = styleOf(instrument_);
  pool_->turnControls([&] {
    if (std::exchange(controls_, controls).morph != controls.morph) {
      channels_.forgetMorphs();
      lastMorph_ = controls.morph;
    }
    channels_.assumeMpe(controls.mpe);
  });
  followStyle(style);
  // A key that leaves a zone leaves its master's pedals.
  for (VoiceSlot& slot : pool_->slots()) {
    followHolds(slot);
  }
}

void Performer::setMorph(double morph) {
  pool_->turnControls([&] {
    channels_.forgetMorphs();
    lastMorph_ = controls_.morph = morph;
  });
}

void Performer::letAllGo() {
  for (int channel = 0; channel < kPlayedChannels; ++channel) {
    keys_->liftAll(channel);
  }
  for (VoiceSlot& slot : pool_->slots()) {
    letGo(slot);
  }
}

void Performer::silence() {
  for (int channel = 0; channel < kPlayedChannels; ++channel) {
    control(channel, MidiMessage::control(0, Controller::AllSoundOff));
  }
  for (int channel = 0; channel < kPlayedChannels; ++channel) {
    control(channel, MidiMessage::control(0, Controller::Reset));
  }
}

void Performer::reset() {
  pool_->clear();
  letAllGo();
  resetSystem();
  forgetRepeats();
}

void Performer::forgetRepeats() {
  takes_ = {};
  strikes_ = {};
}

void Performer::obey(MidiMessage message, Origin origin) {
  const int channel = channelOf(message, origin);
  message.first &= 0x7FU;
  message.second &= 0x7FU;
  if (message.isPress()) {
    press(channel, message.first, message.second);
  } else if (message.isLift()) {
    lift(channel, message.first);
  } else if (message.status == MidiMessage::systemReset().status) {
    resetSystem();
  } else if (message.status >= 0xA0 && message.status < 0xF0) {
    control(channel, message);
  }
}

void Performer::press(int channel, int key, int velocity) {
  if (instrument_ == nullptr || (channel < kMidiChannels && !controls_.channels[channel])) {
    return;
  }
  const KeysDown::Key& pressed = keys_->press(channel, key, velocity);
  if (!isLegato(channel) || !carryLineTo(pressed)) {
    strike(pressed);
  }
  lines_.at(channels_.lineOf(channel)).lastKey = key;
}

bool Performer::carryLineTo(const KeysDown::Key& key) {
  if (VoiceSlot* lead = leadOf(key.channel)) {
    const bool repeated = lead->hold == Hold::Pedal && lead->press.key == key.key;
    if (lead->voice->played() < kTogether * sampleRate()) {
      pool_->cut(*lead);
      Line& line = lines_.at(channels_.lineOf(key.channel));
      line.lastKey = line.beforeChord;
    } else if (!repeated && slur(*lead, key)) {
      return true;
    } else {
      letGo(*lead);
    }
  }
  for (VoiceSlot& slot : pool_->slots()) {
    if (slot.hold == Hold::None && channels_.lineOf(slot.press.channel) == channels_.lineOf(key.channel)) {
      pool_->catchUp(slot);
      slot.voice->release(kFadeUnderNextOfLine);
    }
  }
  return false;
}

VoiceSlot* Performer::leadOf(int channel) {
  VoiceSlot* lead = nullptr;
  for (VoiceSlot& slot : pool_->slots()) {
    if (slot.hold != Hold::None && !slot.caught &&
        channels_.lineOf(slot.press.channel) == channels_.lineOf(channel)) {
      pool_->catchUp(slot);
      lead =
          slot.hold != Hold::None && (lead == nullptr || slot.press.order > lead->press.order) ? &slot : lead;
    }
  }
  return lead;
}

bool Performer::slur(VoiceSlot& slot, const KeysDown::Key& key) {
  const Finger finger{
      .channel = key.channel, .velocity = key.velocity, .heedsBreath = slot.finger.heedsBreath};
  const Touch touch = pool_->touchOf(finger, *slot.instrument);
  if (slot.instrument != instrument_ || !slot.voice->canSlurTo(pitchOfKey(key.key), touch.dynamic)) {
    return false;
  }
  slot.voice->slurTo({pitchOfKey(key.key), takes_.at(key.key)++, glideOn(key.channel),
                      pool_->touchOf(slot).expression.bend / touch.expression.bend},
                     touch.dynamic);
  slot.slurred = true;
  slot.press = key;
  slot.finger = finger;
  slot.hold = Hold::Key;
  return true;
}

std::optional<int> Performer::portamentoFrom(int channel) {
  if (!channels_.portamentoOf(channel).value_or(false)) {
    return std::nullopt;
  }
  Line& line = lines_.at(channels_.lineOf(channel));
  if (const VoiceSlot* lead = leadOf(channel);
      lead == nullptr || lead->voice->played() >= kTogether * sampleRate()) {
    line.beforeChord = line.lastKey;
  }
  return line.beforeChord;
}

void Performer::strike(const KeysDown::Key& key) {
  const std::optional<int> last = portamentoFrom(key.channel);

  const PlayingStyle style = styleOf(instrument_);
  VoiceSlot& slot = pool_->add(*instrument_);
  slot.press = key;
  const auto holds = [&](const PlayableInstrument* sound) {
    return sound != nullptr && sound->holds(pitchOfKey(key.key), key.velocity, takes_.at(key.key));
  };
  slot.finger = {.channel = key.channel,
                 .velocity = key.velocity,
                 .heedsBreath = holds(instrument_) || holds(instrument_->second())};
  slot.hold = Hold::Key;
  slot.underSostenuto = channels_.sostenutoIsDown(key.channel);
  const std::uint32_t repeats = strikes_.at(key.key)++;
  slot.voice->start(
      *instrument_,
      {.pitch = pitchOfKey(key.key),
       .take = takes_.at(key.key)++,
       .attack = controls_.attack,
       .variety = repeats > 0 && key.channel != kPreviewChannel ? style.variety : 0,
       .seed = repeats * (kHighestKey + 1) + key.key,
       .mayJoin = isLegato(key.channel) || style.ending == Ending::Recorded || style.variety > 0},
      pool_->touchOf(slot));
  if (last) {
    slot.voice->slideIn(pitchOfKey(*last) / pitchOfKey(key.key), glideOn(key.channel));
  }
  for (VoiceSlot& earlier : pool_->slots().first(pool_->slots().size() - 1)) {
    if (earlier.hold != Hold::None && earlier.press.key == key.key && earlier.press.channel == key.channel) {
      restrike(earlier, slot);
    }
  }
}

void Performer::restrike(VoiceSlot& earlier, VoiceSlot& later) {
  pool_->catchUp(earlier);
  if (earlier.hold == Hold::None) {
    return;
  }
  later.voice->alignWith(*earlier.voice);
  if (pool_->loudnessOf(earlier) > kLouderToRingOn * pool_->loudnessOf(later)) {
    return;
  }
  later.caught = later.caught || earlier.caught;
  if (earlier.voice->played() == 0) {
    pool_->cut(earlier);
  } else {
    earlier.voice->release(kReleaseOfRepeatedKey * styleOf(instrument_).release);
    earlier.hold = Hold::None;
  }
}

void Performer::lift(int channel, int key) {
  keys_->lift(channel, key);
  for (VoiceSlot& slot : pool_->slots()) {
    if (slot.hold == Hold::Key && !keys_->holds(slot.press)) {
      pool_->catchUp(slot);
      if (slot.hold == Hold::Key && !slurBack(slot)) {
        followHolds(slot);
      }
    }
  }
}

bool Performer::slurBack(VoiceSlot& slot) {
  if (slot.caught || !(slot.slurred || isLegato(slot.press.channel))) {
    return false;
  }
  std::bitset<kPlayedChannels> line;
  for (int channel = 0; channel < kPlayedChannels; ++channel) {
    line[channel] = channels_.lineOf(channel) == channels_.lineOf(slot.press.channel);
  }
  const KeysDown::Key* earlier = keys_->latest(line, [this](const KeysDown::Key& key) {
    return std::ranges::none_of(pool_->slots(), [&](const VoiceSlot& other) {
      return other.hold != Hold::None && other.press.order == key.order;
    });
  });
  if (earlier == nullptr || !slur(slot, *earlier)) {
    return false;
  }
  lines_.at(channels_.lineOf(earlier->channel)).lastKey = earlier->key;
  return true;
}

void Performer::control(int sender, MidiMessage message) {
  const auto forEachGoverned = [&](auto visit) {
    for (VoiceSlot& slot : pool_->slots()) {
      if (channels_.governs(sender, slot.press.channel)) {
        visit(slot);
      }
    }
  };
  forEachGoverned([this](VoiceSlot& slot) { pool_->catchUp(slot); });
  channels_.obey(sender, message);
  const bool cuts = message.sets(Controller::AllSoundOff);
  const bool lifts =
      cuts || (message.isControl() && message.first >= static_cast<int>(Controller::AllNotesOff));
  for (int channel = 0; lifts && channel < kPlayedChannels; ++channel) {
    if (channels_.governs(sender, channel)) {
      keys_->liftAll(channel);
    }
  }
  if (message.sets(Controller::Morph)) {
    lastMorph_ = shareOfFull(message.second);
  }
  forEachGoverned([&](VoiceSlot& slot) {
    if ((message.status & 0xF0) == 0xA0 && slot.hold == Hold::Key && slot.press.key == message.first) {
      slot.finger.pressure = message.second;
    } else if (message.sets(Controller::Reset)) {
      slot.finger.pressure = 0;
    }
    if (cuts) {
      pool_->silence(slot);
    }
  });
  // Of all, since a zone may have ended.
  for (VoiceSlot& slot : pool_->slots()) {
    followHolds(slot);
  }
}

/// The keys stay down, since a file's first notes may come before its reset, on another track.
void Performer::resetSystem() {
  for (VoiceSlot& slot : pool_->slots()) {
    pool_->catchUp(slot);
  }
  channels_.reset();
  lines_ = {};
  lastMorph_ = controls_.morph;
  for (VoiceSlot& slot : pool_->slots()) {
    slot.finger.pressure = 0;
    followHolds(slot);
  }
}

void Performer::followHolds(VoiceSlot& slot) {
  const int channel = slot.press.channel;
  const bool sostenuto = channels_.sostenutoIsDown(channel);
  if (std::exchange(slot.underSostenuto, sostenuto) != sostenuto) {
    slot.caught = sostenuto && slot.hold == Hold::Key;
  }
  if (slot.hold == Hold::Key && !keys_->holds(slot.press)) {
    slot.hold = Hold::Pedal;
    slot.finger.lifted = channels_.soundLeftOn(channel);
  }
  if (slot.hold == Hold::Pedal && !slot.caught && !channels_.pedalIsDown(channel)) {
    letGo(slot);
  }
}

void Performer::letGo(VoiceSlot& slot) {
  pool_->catchUp(slot);
  if (std::exchange(slot.hold, Hold::None) == Hold::None) {
    return;
  }
  pool_->keepBreath(slot);

  // The style may have been changed since the key went down.
  const PlayableInstrument* styled = instrument_ != nullptr ? instrument_ : slot.instrument;
  slot.voice->letGo(styleOf(styled), styleOf(slot.instrument->second()), pool_->touchOf(slot));
}

Index Performer::addTo(std::span<float> left, std::span<float> right, Index mostParts) {
  pool_->beginBlock(left, right, mostParts);
  return pool_->endBlock();
}

bool Performer::sounding() const {
  return std::ranges::any_of(pool_->slots(),
                             [](const VoiceSlot& slot) { return slot.instrument != nullptr; });
}

KeySet Performer::heldKeys() const {
  KeySet keys;
  for (const VoiceSlot& slot : pool_->slots()) {
    keys[slot.press.key] = keys[slot.press.key] || slot.hold != Hold::None;
  }
  return keys;
}

}  // namespace wavematch
