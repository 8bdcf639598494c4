#include "core/device/recorder.h"

#include <array>
#include <utility>

#include "core/device/devices.h"
#include "core/model/note.h"
#include "core/play/ring.h"

namespace wavematch {
namespace {

constexpr int kWantedRate = 48000;
constexpr std::size_t kBufferedSeconds = 10;

/// A sound server takes any rate, but converts all except its source's own.
int recordingRateOf(const AudioDevice& device) {
  if (device.system != SoundSystem::Pulse) {
    return rateFor(device, kWantedRate);
  }
  return std::clamp(device.ownRate, kLowestSampleRate, kHighestSampleRate);
}

}  // namespace

class Recorder::Device {
 public:
  Device(const AudioDevice& device, int channel)
      : deviceChannels(device.channels),
        stereo(channel == kStereo && deviceChannels > 1),
        sampleRate(recordingRateOf(device)),
        samples(kBufferedSeconds * sampleRate),
        chosen_(std::clamp<unsigned>(channel, 1, deviceChannels) - 1),
        // PulseAudio mixes the channels that are not asked for into those that are.
        channels_(device.system == SoundSystem::Pulse ? deviceChannels
                                                      : std::min(std::max(2U, chosen_ + 1), deviceChannels)),
        port_(openPort(device, {channels_, sampleRate},
                       [this](const AudioPort::Block& block) { take(block); })) {}

  AudioPort& port() const { return *port_; }

  unsigned deviceChannels;
  bool stereo;
  int sampleRate;
  Ring<std::array<float, 2>> samples;  ///< In mono, each is there twice.
  std::atomic<bool> overran = false;

 private:
  void take(const AudioPort::Block& block) {
    bool whole = !block.inputLost;
    for (std::size_t i = chosen_; i < block.input.size(); i += channels_) {
      whole = samples.push({block.input[i], block.input[stereo ? i + 1 : i]}) && whole;
    }
    if (!whole) {
      overran = true;
    }
  }

  unsigned chosen_;
  unsigned channels_;
  std::unique_ptr<AudioPort> port_;  // Last, so that the audio thread ends before the rest is destroyed.
};

std::vector<std::string> inputDeviceNames() {
  return deviceNames(Direction::Input);
}

Recorder::Recorder(const std::string& deviceName, int channel) {
  useFirstThatWorks(Direction::Input, deviceName, Reach::AnySystem,
                    [&](const AudioDevice& device) { device_ = std::make_unique<Device>(device, channel); });
}

Recorder::~Recorder() = default;

std::string Recorder::deviceName() const {
  return device_->port().deviceName();
}

int Recorder::channels() const {
  return static_cast<int>(device_->deviceChannels);
}

bool Recorder::lost() const {
  return device_->port().lost();
}

bool Recorder::overran() const {
  return device_->overran;
}

float Recorder::poll() {
  float peak = 0;
  device_->samples.drain([&](std::array<float, 2> frame) {
    peak = std::max({peak, std::abs(frame[0]), std::abs(frame[1])});
    if (recording_ && duration() < kLongestSound) {
      for (std::size_t i = 0; i < take_.channels.size(); ++i) {
        take_.channels[i].samples.push_back(frame.at(i));
      }
    }
  });
  return peak;
}

void Recorder::start() {
  poll();
  take_.channels.assign(device_->stereo ? 2 : 1, {{}, device_->sampleRate});
  device_->overran = false;
  recording_ = true;
}

Sound Recorder::stop() {
  poll();
  recording_ = false;
  return std::exchange(take_, {});
}

}  // namespace wavematch
