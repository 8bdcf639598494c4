#include "core/play/midi_channels.h"

#include "core/model/instrument.h"

namespace wavematch {
namespace {

constexpr int kLastChannel = kMidiChannels - 1;
constexpr int kMiddleOfWide = 8192;  // Of a value of 14 bits.
constexpr Cents kDeepestWheelVibrato = 50;
constexpr Decibels kWidestBrightening = 12;
constexpr Seconds kSlowestPortamento = 2;
constexpr double kMemberBendRange = 48;  // MPE's default.

constexpr int kBendRangeParameter = 0;
constexpr int kFineTuningParameter = 1;
constexpr int kCoarseTuningParameter = 2;
constexpr int kZoneParameter = 6;

/// From −1 to 1. Both 0 and 1 are the low end, as General MIDI has it.
double awayFromCentre(int value) {
  return std::max(-1.0, (value - ChannelSound::kCentre) / (ChannelSound::kCentre - 1.0));
}

}  // namespace

void MidiChannels::obey(int channel, MidiMessage message) {
  ChannelSound& sound = states_.at(channel).sound;
  const int first = message.first & 0x7F;
  const int second = message.second & 0x7F;
  switch (message.status & 0xF0) {
    case 0xB0:
      control(channel, static_cast<Controller>(first), second);
      break;
    case 0xD0:
      sound.pressure = first;
      break;
    case 0xE0:
      sound.bend = static_cast<double>(128 * second + first - kMiddleOfWide) / kMiddleOfWide;
      break;
    default:
      break;
  }
}

void MidiChannels::reset() {
  states_ = {};
  setup_ = {};
}

void MidiChannels::setSetup(const MidiSetup& setup) {
  setup_ = {};
  setZone(0, setup.lowerMembers);
  if (setup.upperMembers > 0) {
    setZone(kLastChannel, setup.upperMembers);
  }
  std::ranges::transform(setup.bendRanges, setup_.bendRanges.begin(), [](std::optional<double> range) {
    return range && *range >= 0 ? std::optional(std::min(*range, kWidestBendRange)) : std::nullopt;
  });
}

void MidiChannels::forgetMorphs() {
  for (State& state : states_) {
    state.sound.morph.reset();
  }
}

void MidiChannels::forgetLegato() {
  for (State& state : states_) {
    state.mono.reset();
    state.switches.legato.reset();
  }
}

void MidiChannels::forgetGlides() {
  for (State& state : states_) {
    state.glideTime.reset();
  }
}

void MidiChannels::assumeMpe(bool assumed) {
  if (mpeAssumed_ && !assumed && setup_.lowerMembers == 0 && setup_.upperMembers == 0) {
    // The members' range goes with their zone.
    std::fill(setup_.bendRanges.begin() + 1, setup_.bendRanges.end(), std::nullopt);
  }
  mpeAssumed_ = assumed;
}

void MidiChannels::control(int channel, Controller controller, int value) {
  State& state = states_.at(channel);
  ChannelSound& sound = state.sound;
  Switches& switches = state.switches;
  const bool on = value >= ChannelSound::kCentre;
  switch (controller) {
    case Controller::Wheel:
      sound.wheel = value;
      break;
    case Controller::Breath:
      sound.breath = value;
      break;
    case Controller::GlideTime:
      state.glideTime = value;
      break;
    case Controller::Volume:
      sound.volume = value;
      break;
    case Controller::Pan:
      sound.pan = value;
      break;
    case Controller::Expression:
      sound.expression = value;
      break;
    case Controller::Morph:
      sound.morph = value;
      // The slider beside the screen's keys shows it.
      states_.at(kScreenChannel).sound.morph = value;
      break;
    case Controller::Brightness:
      sound.brightness = value;
      break;
    case Controller::Pedal:
      switches.pedal = on;
      break;
    case Controller::Portamento:
      switches.portamento = on;
      break;
    case Controller::Sostenuto:
      switches.sostenuto = on;
      break;
    case Controller::Legato:
      switches.legato = on;
      break;
    case Controller::Mono:
    case Controller::Poly:
      state.mono = controller == Controller::Mono;
      break;
    case Controller::RegisteredLow:
      switches.parameter = switches.parameter / 128 * 128 + value;
      break;
    case Controller::RegisteredHigh:
      switches.parameter = 128 * value + switches.parameter % 128;
      break;
    case Controller::UnregisteredLow:
    case Controller::UnregisteredHigh:
      switches.parameter = kNoParameter;
      break;
    case Controller::DataEntry:
      enterCoarse(channel, value);
      break;
    case Controller::FineDataEntry:
      enterFine(channel, value);
      break;
    case Controller::Reset:
      switches = {};
      sound = {.volume = sound.volume,
               .pan = sound.pan,
               .brightness = sound.brightness,
               .morph = sound.morph,
               .coarseTuning = sound.coarseTuning,
               .fineTuning = sound.fineTuning};
      break;
    default:
      break;
  }
}

void MidiChannels::enterCoarse(int channel, int value) {
  State& state = states_.at(channel);
  switch (state.switches.parameter) {
    case kBendRangeParameter:
      setBendRange(channel, value);
      break;
    case kFineTuningParameter:
      state.sound.fineTuning = 128 * value - kMiddleOfWide;
      break;
    case kCoarseTuningParameter:
      state.sound.coarseTuning = value - ChannelSound::kCentre;
      break;
    case kZoneParameter:
      if (channel == 0 || channel == kLastChannel) {
        setZone(channel, value);
      }
      break;
    default:
      break;
  }
}

void MidiChannels::enterFine(int channel, int value) {
  State& state = states_.at(channel);
  const std::optional<double> range = bendRangeOf(channel);
  if (state.switches.parameter == kBendRangeParameter && range) {
    setBendRange(channel, std::floor(*range) + std::min(value, 99) / 100.0);
  } else if (state.switches.parameter == kFineTuningParameter) {
    state.sound.fineTuning = (state.sound.fineTuning + kMiddleOfWide) / 128 * 128 + value - kMiddleOfWide;
  }
}

void MidiChannels::setBendRange(int channel, double semitones) {
  // All members of a zone have one range.
  for (int other = 0; other < kMidiChannels; ++other) {
    if (other == channel || (masterOf(channel) && masterOf(other) == masterOf(channel))) {
      setup_.bendRanges.at(other) = std::min(semitones, kWidestBendRange);
    }
  }
}

void MidiChannels::setZone(int master, int members) {
  const auto resetRanges = [&] {
    for (int channel = 0; channel < kMidiChannels; ++channel) {
      if (governs(master, channel)) {
        setup_.bendRanges.at(channel).reset();
      }
    }
  };
  members = std::clamp(members, 0, kLastChannel);
  resetRanges();
  (master == 0 ? setup_.lowerMembers : setup_.upperMembers) = members;
  int& others = master == 0 ? setup_.upperMembers : setup_.lowerMembers;
  others = members == 0 ? others : std::clamp(kLastChannel - 1 - members, 0, others);
  resetRanges();
}

std::optional<double> MidiChannels::bendRangeOf(int channel) const {
  return channel < kMidiChannels ? setup_.bendRanges.at(channel) : std::nullopt;
}

std::optional<int> MidiChannels::masterOf(int channel) const {
  const bool assumed = mpeAssumed_ && setup_.lowerMembers == 0 && setup_.upperMembers == 0;
  if (channel > 0 && channel <= kLastChannel && (assumed || channel <= setup_.lowerMembers)) {
    return 0;
  }
  return channel < kLastChannel && channel >= kLastChannel - setup_.upperMembers ? std::optional(kLastChannel)
                                                                                 : std::nullopt;
}

Touch MidiChannels::touchOf(const Finger& finger, double bendRange, double morph) const {
  const std::optional<int> master = masterOf(finger.channel);
  const ChannelSound own = finger.lifted.value_or(states_.at(finger.channel).sound);
  const ChannelSound all = master ? states_.at(*master).sound : ChannelSound();
  const auto semitonesOf = [&](const ChannelSound& sound, int channel, double usualRange) {
    return sound.bend * bendRangeOf(channel).value_or(usualRange) + sound.coarseTuning +
           static_cast<double>(sound.fineTuning) / kMiddleOfWide;
  };
  const double semitones = semitonesOf(own, finger.channel, master ? kMemberBendRange : bendRange) +
                           semitonesOf(all, lineOf(finger.channel), bendRange);
  const std::optional<int> sentBreath = own.breath ? own.breath : all.breath;
  const std::optional<int> breath = finger.heedsBreath ? sentBreath : std::nullopt;
  const std::optional<int> sentMorph = own.morph ? own.morph : all.morph;
  const double amount = sentMorph ? shareOfFull(*sentMorph) : morph;
  const double pressed = std::lerp(1.0 * finger.velocity, 1.0 * kHighestVelocity,
                                   shareOfFull(std::max({finger.pressure, own.pressure, all.pressure})));
  return {.dynamic = shareOfFull(own.expression) * shareOfFull(all.expression) * (breath ? *breath : pressed),
          .expression = {ratioOfCents(100 * semitones),
                         kDeepestWheelVibrato * shareOfFull(std::max(own.wheel, all.wheel)),
                         gainOfVelocity(own.volume) * gainOfVelocity(all.volume),
                         gainOfDecibels(kWidestBrightening *
                                        (awayFromCentre(own.brightness) + awayFromCentre(all.brightness))),
                         std::clamp(awayFromCentre(own.pan) + awayFromCentre(all.pan), -1.0, 1.0)},
          .blown = breath.has_value(),
          .morph = finger.channel == kPreviewChannel ? 0 : amount};
}

std::optional<ChannelSound> MidiChannels::soundLeftOn(int channel) const {
  return masterOf(channel) ? std::optional(states_.at(channel).sound) : std::nullopt;
}

bool MidiChannels::pedalIsDown(int channel) const {
  return states_.at(channel).switches.pedal || states_.at(lineOf(channel)).switches.pedal;
}

bool MidiChannels::sostenutoIsDown(int channel) const {
  return states_.at(channel).switches.sostenuto || states_.at(lineOf(channel)).switches.sostenuto;
}

std::optional<bool> MidiChannels::legatoOf(int channel) const {
  // MPE puts its members into mono mode to have a channel for each finger, and means no legato by that.
  const State& state = states_.at(lineOf(channel));
  return state.mono == true || !state.switches.legato ? state.mono : state.switches.legato;
}

std::optional<bool> MidiChannels::portamentoOf(int channel) const {
  return ownOrMasters(channel, [](const State& state) { return state.switches.portamento; });
}

std::optional<Seconds> MidiChannels::glideOf(int channel) const {
  const std::optional<int> time = ownOrMasters(channel, [](const State& state) { return state.glideTime; });
  return time ? std::optional(std::max(kQuickestSlur, kSlowestPortamento * square(shareOfFull(*time))))
              : std::nullopt;
}

}  // namespace wavematch
