#include "core/play/midi_channels.h"

namespace wavematch {
namespace {

constexpr int kLastChannel = kMidiChannels - 1;
constexpr Cents kDeepestWheelVibrato = 50;
constexpr double kMemberBendRange = 48;  // MPE's default.

constexpr int kBendRangeParameter = 0;
constexpr int kZoneParameter = 6;

}  // namespace

void MidiChannels::obey(MidiMessage message) {
  constexpr int kUnbent = 8192;
  const int channel = message.status & 0x0F;
  const int first = message.first & 0x7F;
  const int second = message.second & 0x7F;
  switch (message.status & 0xF0) {
    case 0xB0:
      control(channel, first, second);
      break;
    case 0xD0:
      states_.at(channel).controllers.pressure = first;
      break;
    case 0xE0:
      states_.at(channel).controllers.bend = static_cast<double>(128 * second + first - kUnbent) / kUnbent;
      break;
    default:
      break;
  }
}

void MidiChannels::control(int channel, int controller, int value) {
  State& state = states_.at(channel);
  Controllers& own = state.controllers;
  switch (static_cast<Controller>(controller)) {
    case Controller::Wheel:
      own.wheel = value;
      break;
    case Controller::Volume:
      state.volume = value;
      break;
    case Controller::Expression:
      own.expression = value;
      break;
    case Controller::Pedal:
      own.pedal = value > kFull / 2;
      break;
    case Controller::RegisteredLow:
      own.parameter = own.parameter / 128 * 128 + value;
      break;
    case Controller::RegisteredHigh:
      own.parameter = 128 * value + own.parameter % 128;
      break;
    case Controller::UnregisteredLow:
    case Controller::UnregisteredHigh:
      own.parameter = kNoParameter;
      break;
    case Controller::DataEntry:
      if (own.parameter == kBendRangeParameter) {
        setBendRange(channel, value);
      } else if (own.parameter == kZoneParameter && (channel == 0 || channel == kLastChannel)) {
        setZone(channel, std::min(value, kLastChannel));
      }
      break;
    case Controller::FineDataEntry:
      if (own.parameter == kBendRangeParameter && state.bendRange) {
        setBendRange(channel, std::floor(*state.bendRange) + std::min(value, 99) / 100.0);
      }
      break;
    case Controller::Reset:
      own = {};
      break;
    default:
      break;
  }
}

void MidiChannels::setBendRange(int channel, double semitones) {
  // All members of a zone have one range.
  for (int other = 0; other < kMidiChannels; ++other) {
    if (other == channel || (masterOf(channel) && masterOf(other) == masterOf(channel))) {
      states_.at(other).bendRange = std::min(semitones, kWidestBendRange);
    }
  }
}

void MidiChannels::setZone(int master, int members) {
  const std::optional<int> zone = master;
  for (int channel = 0; channel < kMidiChannels; ++channel) {
    if (channel == master || masterOf(channel) == zone) {
      states_.at(channel).bendRange.reset();
    }
  }
  (master == 0 ? lowerMembers_ : upperMembers_) = members;
  int& others = master == 0 ? upperMembers_ : lowerMembers_;
  others = std::clamp(kLastChannel - 1 - members, 0, others);
  if (members > 0) {
    setBendRange(master == 0 ? 1 : kLastChannel - 1, kMemberBendRange);
  }
}

std::optional<int> MidiChannels::masterOf(int channel) const {
  if (channel > 0 && channel <= lowerMembers_) {
    return 0;
  }
  return channel < kLastChannel && channel >= kLastChannel - upperMembers_ ? std::optional(kLastChannel)
                                                                           : std::nullopt;
}

Touch MidiChannels::touchOf(int channel, int velocity, int keyPressure, double bendRange) const {
  const std::optional<int> master = masterOf(channel);
  double semitones = 0;
  int wheel = 0;
  int pressure = keyPressure;
  double share = 1;
  double gain = 1;
  for (const State& state : {states_.at(channel), master ? states_.at(*master) : State()}) {
    semitones += state.controllers.bend * state.bendRange.value_or(bendRange);
    wheel = std::max(wheel, state.controllers.wheel);
    pressure = std::max(pressure, state.controllers.pressure);
    share *= static_cast<double>(state.controllers.expression) / kFull;
    gain *= gainOfVelocity(state.volume);
  }
  return {share * std::lerp(1.0 * velocity, 1.0 * kHighestVelocity, static_cast<double>(pressure) / kFull),
          {ratioOfCents(100 * semitones), kDeepestWheelVibrato * wheel / kFull, gain}};
}

bool MidiChannels::pedalIsDown(int channel) const {
  return states_.at(channel).controllers.pedal ||
         states_.at(masterOf(channel).value_or(channel)).controllers.pedal;
}

}  // namespace wavematch
