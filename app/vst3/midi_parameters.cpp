#include "app/vst3/midi_parameters.h"

#include <array>

#include "app/plugin/host_calls.h"

namespace wavematch::plugin::vst3 {
namespace {

// Those of `Controller`, the two changes of mode that it does not name, and VST3's own two.
constexpr std::array<int, MidiParameter::kOnEachChannel> kNumbers{1,
                                                                  2,
                                                                  5,
                                                                  6,
                                                                  7,
                                                                  10,
                                                                  11,
                                                                  16,
                                                                  38,
                                                                  64,
                                                                  65,
                                                                  66,
                                                                  68,
                                                                  74,
                                                                  98,
                                                                  99,
                                                                  100,
                                                                  101,
                                                                  120,
                                                                  121,
                                                                  123,
                                                                  124,
                                                                  125,
                                                                  126,
                                                                  127,
                                                                  MidiParameter::kPressure,
                                                                  MidiParameter::kBend};
constexpr std::uint32_t kFirstMidiId = 0x1000;
constexpr std::uint32_t kIdsOnEachChannel = 0x100;
constexpr double kFullBend = 16383;
constexpr double kDefaultOffset = 1.0 / 65536;  // Exact in single precision.

}  // namespace

MidiParameter MidiParameter::at(int index) {
  return {index / kOnEachChannel, kNumbers.at(index % kOnEachChannel)};
}

std::optional<MidiParameter> MidiParameter::of(int channel, int number) {
  if (channel < 0 || channel >= kMidiChannels || !std::ranges::binary_search(kNumbers, number)) {
    return std::nullopt;
  }
  return MidiParameter{channel, number};
}

std::optional<MidiParameter> MidiParameter::withId(std::uint32_t id) {
  if (id < kFirstMidiId) {
    return std::nullopt;
  }
  return of(static_cast<int>((id - kFirstMidiId) / kIdsOnEachChannel),
            static_cast<int>(id % kIdsOnEachChannel));
}

int MidiParameter::index() const {
  return channel * kOnEachChannel +
         static_cast<int>(std::ranges::lower_bound(kNumbers, number) - kNumbers.begin());
}

std::uint32_t MidiParameter::id() const {
  return kFirstMidiId + channel * kIdsOnEachChannel + number;
}

std::string MidiParameter::name() const {
  // Some hosts hide a parameter by this name alone.
  return "MIDI CC " + std::to_string(channel) + '|' + std::to_string(number);
}

double MidiParameter::defaultValue() const {
  const auto is = [this](Controller controller) { return number == static_cast<int>(controller); };
  if (is(Controller::Volume) || is(Controller::Expression) || selectsParameter()) {
    return 1 - kDefaultOffset;
  }
  return (is(Controller::Pan) || is(Controller::Brightness) || number == kBend ? 0.5 : 0) + kDefaultOffset;
}

bool MidiParameter::selectsParameter() const {
  return number >= static_cast<int>(Controller::UnregisteredLow) &&
         number <= static_cast<int>(Controller::RegisteredHigh);
}

std::optional<MidiMessage> MidiParameter::messageAt(double normalised) const {
  if (std::abs(normalised - defaultValue()) < kDefaultOffset / 4) {  // A host may have rounded it.
    return std::nullopt;
  }
  const auto byteOf = [](auto value) { return static_cast<std::uint8_t>(value); };
  if (number == kBend) {
    const auto bend =
        std::lround(std::isnan(normalised) ? kFullBend / 2 : std::clamp(normalised, 0.0, 1.0) * kFullBend);
    return MidiMessage{byteOf(0xE0 + channel), byteOf(bend % 128), byteOf(bend / 128)};
  }
  if (number == kPressure) {
    return MidiMessage{byteOf(0xD0 + channel), sevenBitsOf(normalised), 0};
  }
  return MidiMessage{byteOf(0xB0 + channel), byteOf(number), sevenBitsOf(normalised)};
}

}  // namespace wavematch::plugin::vst3
