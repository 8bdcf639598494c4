#include <mmdeviceapi.h>

#include <algorithm>
#include <atomic>
#include <future>

#include "core/device/devices.h"
#include "core/device/output_stream.h"
#include "core/device/rtaudio_port.h"
#include "core/play/callback_gate.h"

namespace wavematch {
namespace {

using WatchClock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kBetweenLooksAtDefault{250};
constexpr std::chrono::milliseconds kSilenceOfLostDevice{1500};
constexpr std::chrono::milliseconds kClosingPatience{300};

/// Windows' own name for the output that is now the default. RtAudio would open every device to tell.
std::wstring idOfDefaultOutput() {
  std::wstring id;
  const bool began = SUCCEEDED(::CoInitialize(nullptr));
  if (void* made = nullptr; SUCCEEDED(::CoCreateInstance(__uuidof(MMDeviceEnumerator), nullptr, CLSCTX_ALL,
                                                         __uuidof(IMMDeviceEnumerator), &made))) {
    auto* const all = static_cast<IMMDeviceEnumerator*>(made);
    if (IMMDevice* usual = nullptr; SUCCEEDED(all->GetDefaultAudioEndpoint(eRender, eConsole, &usual))) {
      if (wchar_t* text = nullptr; SUCCEEDED(usual->GetId(&text))) {
        id = text;
        ::CoTaskMemFree(text);
      }
      usual->Release();
    }
    all->Release();
  }
  if (began) {
    ::CoUninitialize();
  }
  return id;
}

AudioDevice withAddress(AudioDevice device) {
  if (device.address.empty()) {
    const std::vector<AudioDevice> all = rtAudioDevices(device.system, device.direction);
    const auto found = std::ranges::find(all, device.name, &AudioDevice::name);
    device.address = found != all.end() ? found->address : throw AudioError("the sound device went away");
  }
  return device;
}

/// Watches over a stream of RtAudio's. When a device is pulled out, its thread reports nothing and waits for
/// ever, and so would whoever closed the stream.
class WasapiPort : public AudioPort {
 public:
  WasapiPort(const AudioDevice& device, Format format, Process process)
      : followed_(device.address.empty() && device.direction == Direction::Output ? idOfDefaultOutput()
                                                                                  : L""),
        stream_(openRtAudioPort(withAddress(device), format,
                                [flow = flow_, process = std::move(process)](const Block& block) {
                                  ++flow->blocks;
                                  if (!flow->gate.pass([&] { process(block); })) {
                                    std::ranges::fill(block.output, 0.0F);
                                  }
                                })) {}

  ~WasapiPort() override {
    flow_->gate.close();
    std::packaged_task<void()> closing([stream = std::move(stream_)]() mutable { stream.reset(); });
    const std::future<void> closed = closing.get_future();
    std::thread(std::move(closing)).detach();
    closed.wait_for(kClosingPatience);
  }

  bool lost() const override {
    const WatchClock::time_point now = WatchClock::now();
    if (const std::uint64_t blocks = flow_->blocks; blocks != blocksSeen_) {
      blocksSeen_ = blocks;
      lastFlowed_ = now;
    }
    if (!followed_.empty() && now - lastLooked_ > kBetweenLooksAtDefault) {
      lastLooked_ = now;
      replaced_ = idOfDefaultOutput() != followed_;
    }
    return replaced_ || now - lastFlowed_ > kSilenceOfLostDevice || stream_->lost();
  }

  std::string deviceName() override { return stream_->deviceName(); }

 private:
  /// It outlives this, with a stream that cannot be closed.
  struct Flow {
    CallbackGate gate;
    std::atomic<std::uint64_t> blocks = 0;
  };

  std::wstring followed_;  ///< Empty for a device that was chosen by name, and for an input.
  std::shared_ptr<Flow> flow_ = std::make_shared<Flow>();
  std::unique_ptr<AudioPort> stream_;
  mutable std::uint64_t blocksSeen_ = 0;
  mutable WatchClock::time_point lastFlowed_ = WatchClock::now();
  mutable WatchClock::time_point lastLooked_ = WatchClock::now();
  mutable bool replaced_ = false;
};

}  // namespace

std::unique_ptr<AudioPort> openPort(const AudioDevice& device, AudioPort::Format format,
                                    AudioPort::Process process) {
  try {
    return std::make_unique<WasapiPort>(device, format, std::move(process));
  } catch (const AudioError& error) {
    if (device.direction == Direction::Output) {
      throw;
    }
    throw AudioError(std::string(error.what()) +
                     "; Windows' privacy settings may keep programs from the microphone");
  }
}

}  // namespace wavematch
