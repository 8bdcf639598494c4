#include "core/device/output_stream.h"

#include <algorithm>
#include <array>
#include <atomic>

#include "core/device/devices.h"
#include "core/dsp/units.h"

namespace wavematch {

class OutputStream::Device {
 public:
  Device(const AudioDevice& device, int wantedRate)
      : sampleRate_(rateFor(device, wantedRate)),
        channels_(std::min(2U, device.channels)),
        port_(openPort(device, {channels_, sampleRate_},
                       [this](const AudioPort::Block& block) { fill(block.output); })) {}

  void start(Fill source) {
    fill_ = std::move(source);
    ready_.store(true);
  }

  int sampleRate() const { return sampleRate_; }
  AudioPort& port() const { return *port_; }

 private:
  void fill(std::span<float> interleaved) const {
    constexpr Frames kMostFrames = 256;
    std::array<float, kMostFrames> left{};
    std::array<float, kMostFrames> right{};
    auto next = interleaved.begin();
    for (Frames due = std::ssize(interleaved) / channels_; due > 0; due -= kMostFrames) {
      const Frames count = std::min(due, kMostFrames);
      if (ready_.load()) {
        fill_(std::span(left).first(count), std::span(right).first(count));
      }
      for (Frames i = 0; i < count; ++i) {
        next = channels_ == 1 ? std::fill_n(next, 1, (left[i] + right[i]) / 2)
                              : std::ranges::copy(std::array{left[i], right[i]}, next).out;
      }
    }
  }

  int sampleRate_;
  unsigned channels_;
  Fill fill_;
  std::atomic<bool> ready_ = false;
  std::unique_ptr<AudioPort> port_;  // Last, so that the audio thread ends before the rest is destroyed.
};

std::vector<std::string> outputDeviceNames() {
  return deviceNames(Direction::Output);
}

OutputStream::OutputStream(const std::string& deviceName, int wantedRate, Reach reach) {
  useFirstThatWorks(Direction::Output, deviceName, reach, [&](const AudioDevice& device) {
    device_ = std::make_unique<Device>(device, wantedRate);
  });
}

OutputStream::~OutputStream() = default;

void OutputStream::start(Fill fill) {
  device_->start(std::move(fill));
}

int OutputStream::sampleRate() const {
  return device_->sampleRate();
}

std::string OutputStream::deviceName() const {
  return device_->port().deviceName();
}

bool OutputStream::lost() const {
  return device_->port().lost();
}

}  // namespace wavematch
