#include "core/audio/output_stream.h"

#include <algorithm>
#include <array>
#include <optional>

#include "core/audio/rtaudio_port.h"
#include "core/dsp/units.h"

namespace wavematch {
namespace {

std::vector<AudioDevice> outputsOf(RtAudio::Api api) {
  try {
    std::vector<AudioDevice> devices = RtAudioPort(api).devices();
    std::erase_if(devices, [](const AudioDevice& device) { return device.info.outputChannels == 0; });
    std::ranges::stable_partition(devices,
                                  [](const AudioDevice& device) { return device.info.isDefaultOutput; });
    return devices;
  } catch (const AudioError&) {
    return {};  // One broken sound system leaves the others to try.
  }
}

AudioDevice chooseDevice(const std::string& name) {
  std::optional<AudioDevice> fallback;
  for (const RtAudio::Api api : RtAudioPort::apis()) {
    for (const AudioDevice& device : outputsOf(api)) {
      if (name.empty() || device.name == name) {
        return device;
      }
      fallback = fallback.value_or(device);
    }
  }
  if (!fallback) {
    throw AudioError("no sound device was found");
  }
  return *fallback;
}

int rateFor(const RtAudio::DeviceInfo& info, int wanted) {
  if (std::ranges::count(info.sampleRates, static_cast<unsigned>(wanted)) > 0) {
    return wanted;
  }
  return info.preferredSampleRate > 0 ? static_cast<int>(info.preferredSampleRate) : 48000;
}

/// Orders the audio thread's last block before whatever is destroyed after this. When JACK dies, nothing
/// joins that thread.
class Handover {
 public:
  ~Handover() { blocks_.fetch_add(1); }

  void release() { blocks_.fetch_add(1); }

 private:
  std::atomic<unsigned> blocks_ = 0;
};

}  // namespace

class OutputStream::Device {
 public:
  Device(const AudioDevice& device, int wantedRate)
      : name_(device.name),
        sampleRate_(rateFor(device.info, wantedRate)),
        channels_(std::min(2U, device.info.outputChannels)),
        port_(device.api) {
    RtAudio::StreamParameters output;
    output.nChannels = channels_;
    // RtAudio 6 numbers the devices anew for each object.
    output.deviceId = device.id;
    for (const AudioDevice& listed : port_.devices()) {
      output.deviceId = listed.name == name_ ? listed.id : output.deviceId;
    }
    port_.open(&output, nullptr, sampleRate_, &Device::onBlock, this);
  }

  void start(Fill fill) {
    fill_ = std::move(fill);
    ready_.store(true);
    port_.start();
  }

  int sampleRate() const { return sampleRate_; }
  const std::string& name() const { return name_; }
  bool lost() const { return port_.lost(); }

 private:
  static int onBlock(void* output, void* /*input*/, unsigned frames, double /*time*/,
                     RtAudioStreamStatus /*status*/, void* self) {
    auto& device = *static_cast<Device*>(self);
    auto* interleaved = static_cast<float*>(output);
    std::array<float, 256> mono{};
    for (Frames left = frames; left > 0; left -= std::ssize(mono)) {
      const std::span<float> block = std::span(mono).first(std::min(left, std::ssize(mono)));
      if (device.ready_.load()) {
        device.fill_(block);
      }
      for (const float sample : block) {
        interleaved = std::fill_n(interleaved, device.channels_, sample);
      }
    }
    const int verdict = device.port_.failed() ? 2 : 0;
    device.handover_.release();
    return verdict;
  }

  std::string name_;
  int sampleRate_;
  unsigned channels_;
  Fill fill_;
  std::atomic<bool> ready_ = false;
  Handover handover_;
  RtAudioPort port_;  // Last, so that the audio thread ends before the rest is destroyed.
};

std::vector<std::string> outputDeviceNames() {
  std::vector<std::string> names;
  for (const RtAudio::Api api : RtAudioPort::apis()) {
    for (const AudioDevice& device : outputsOf(api)) {
      names.push_back(device.name);
    }
  }
  return names;
}

OutputStream::OutputStream(const std::string& deviceName, int wantedRate)
    : device_(std::make_unique<Device>(chooseDevice(deviceName), wantedRate)) {}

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
