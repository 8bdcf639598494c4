#include "core/device/recorder.h"

#include <utility>

#include "core/device/devices.h"
#include "core/model/note.h"
#include "core/play/ring.h"

namespace wavematch {
namespace {

constexpr int kWantedRate = 48000;
constexpr std::size_t kBufferedSeconds = 10;

}  // namespace

class Recorder::Device {
 public:
  Device(AudioDevice chosen, int channel)
      : device(std::move(chosen)),
        sampleRate(rateFor(device, kWantedRate)),
        samples(kBufferedSeconds * sampleRate),
        chosen_(std::clamp<unsigned>(channel, 1, device.info.inputChannels) - 1),
        channels_(std::min(std::max(2U, chosen_ + 1), device.info.inputChannels)),
        port_(device.api) {
    // PulseAudio's streams always begin at the first channel, and one of a single channel is a mix.
    RtAudio::StreamParameters input = parametersFor(port_, device, channels_);
    port_.open(nullptr, &input, sampleRate, [this](const RtAudioPort::Block& block) { take(block); });
    port_.start();
  }

  bool lost() const { return port_.lost(); }

  AudioDevice device;
  int sampleRate;
  Ring<float> samples;
  std::atomic<bool> overran = false;

 private:
  void take(const RtAudioPort::Block& block) {
    bool whole = !block.inputLost;
    for (std::size_t i = chosen_; i < block.input.size(); i += channels_) {
      whole = samples.push(block.input[i]) && whole;
    }
    if (!whole) {
      overran = true;
    }
  }

  unsigned chosen_;
  unsigned channels_;
  RtAudioPort port_;  // Last, so that the audio thread ends before the rest is destroyed.
};

std::vector<std::string> inputDeviceNames() {
  return deviceNames(Direction::Input);
}

Recorder::Recorder(const std::string& deviceName, int channel)
    : device_(std::make_unique<Device>(chooseDevice(Direction::Input, deviceName), channel)) {}

Recorder::~Recorder() = default;

const std::string& Recorder::deviceName() const {
  return device_->device.name;
}

int Recorder::channels() const {
  return static_cast<int>(device_->device.info.inputChannels);
}

bool Recorder::lost() const {
  return device_->lost();
}

bool Recorder::overran() const {
  return device_->overran;
}

float Recorder::poll() {
  float peak = 0;
  device_->samples.drain([&](float sample) {
    peak = std::max(peak, std::abs(sample));
    if (recording_ && duration() < kLongestSound) {
      take_.samples.push_back(sample);
    }
  });
  return peak;
}

void Recorder::start() {
  poll();
  take_ = {{}, device_->sampleRate};
  device_->overran = false;
  recording_ = true;
}

Signal Recorder::stop() {
  poll();
  recording_ = false;
  return std::exchange(take_, {});
}

}  // namespace wavematch
