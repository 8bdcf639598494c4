#include "core/device/output_stream.h"

#include <algorithm>
#include <array>
#include <optional>

#include "core/device/devices.h"
#include "core/dsp/units.h"

namespace wavematch {

class OutputStream::Device {
 public:
  Device(const AudioDevice& device, int wantedRate)
      : name_(device.name),
        sampleRate_(rateFor(device, wantedRate)),
        channels_(std::min(2U, device.info.outputChannels)),
        port_(device.api) {
    RtAudio::StreamParameters output = parametersFor(port_, device, channels_);
    port_.open(&output, nullptr, sampleRate_,
               [this](const RtAudioPort::Block& block) { fill(block.output); });
  }

  void start(Fill source) {
    fill_ = std::move(source);
    ready_.store(true);
    port_.start();
  }

  int sampleRate() const { return sampleRate_; }
  const std::string& name() const { return name_; }
  bool lost() const { return port_.lost(); }

 private:
  void fill(std::span<float> interleaved) const {
    std::array<float, 256> mono{};
    auto next = interleaved.begin();
    for (Frames left = std::ssize(interleaved) / channels_; left > 0; left -= std::ssize(mono)) {
      const std::span<float> block = std::span(mono).first(std::min(left, std::ssize(mono)));
      if (ready_.load()) {
        fill_(block);
      }
      for (const float sample : block) {
        next = std::fill_n(next, channels_, sample);
      }
    }
  }

  std::string name_;
  int sampleRate_;
  unsigned channels_;
  Fill fill_;
  std::atomic<bool> ready_ = false;
  RtAudioPort port_;  // Last, so that the audio thread ends before the rest is destroyed.
};

std::vector<std::string> outputDeviceNames() {
  return deviceNames(Direction::Output);
}

OutputStream::OutputStream(const std::string& deviceName, int wantedRate)
    : device_(std::make_unique<Device>(chooseDevice(Direction::Output, deviceName), wantedRate)) {}

OutputStream::~OutputStream() = default;

void OutputStream::start(Fill fill) {
  device_->start(std::move(fill));
}

int OutputStream::sampleRate() const {
  return device_->sampleRate();
}

const std::string& OutputStream::deviceName() const {
  return device_->name();
}

bool OutputStream::lost() const {
  return device_->lost();
}

}  // namespace wavematch
