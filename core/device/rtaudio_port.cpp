#include "core/device/rtaudio_port.h"

#include <RtAudio.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <utility>

#include "core/device/output_stream.h"
#include "core/device/port_support.h"
#include "core/play/callback_gate.h"

namespace wavematch {
namespace {

constexpr std::chrono::milliseconds kFirstBlockPatience{2000};

// RtAudio 5 gives its error callback no user data, so each open port takes a state of its own here.
enum class PortState : std::uint8_t { Free, Running, Failed };
constexpr std::size_t kMostPorts = 32;
std::array<std::atomic<PortState>, kMostPorts> portStates;

/// A dead server is reported as a mere warning, but so is an underrun, which passes. RtAudio calls no more
/// once JACK's buffer size has changed.
void noteError(std::atomic<PortState>& state, const std::string& text) {
  const auto has = [&](const char* words) { return text.find(words) != std::string::npos; };
  const bool passing = has("Broken pipe") || has("underrun") || has("overrun");
  if ((has("audio write error") || has("audio read error") || has("disconnect") ||
       has("buffer size has changed")) &&
      !passing) {
    state.store(PortState::Failed);
  }
}

/// One of `portStates`, for as long as this lives.
class ClaimedState {
 public:
  ClaimedState() {
    for (; index_ < kMostPorts; ++index_) {
      if (PortState expected = PortState::Free; get().compare_exchange_strong(expected, PortState::Running)) {
        return;
      }
    }
    throw AudioError("too many sound streams are open");
  }
  ClaimedState(const ClaimedState&) = delete;
  ClaimedState& operator=(const ClaimedState&) = delete;
  ~ClaimedState() { get().store(PortState::Free); }

  std::size_t index() const { return index_; }
  std::atomic<PortState>& get() const { return portStates[index_]; }

 private:
  std::size_t index_ = 0;
};

RtAudio::Api apiOf(SoundSystem system) {
  const RtAudio::Api onLinux = system == SoundSystem::Jack ? RtAudio::UNIX_JACK : RtAudio::LINUX_ALSA;
  const RtAudio::Api api = system == SoundSystem::Wasapi ? RtAudio::WINDOWS_WASAPI : onLinux;
  std::vector<RtAudio::Api> compiled;
  RtAudio::getCompiledApi(compiled);
  if (std::ranges::count(compiled, api) == 0) {
    throw AudioError("RtAudio was built without " + RtAudio::getApiDisplayName(api));
  }
  return api;
}

using NumberedDevices = std::vector<std::pair<unsigned, RtAudio::DeviceInfo>>;

#ifdef RTAUDIO_VERSION_MAJOR

template <typename Call>
void checked(RtAudio& audio, Call call) {
  if (call() != RTAUDIO_NO_ERROR) {
    throw AudioError(audio.getErrorText());
  }
}

std::unique_ptr<RtAudio> makeRtAudio(SoundSystem system, std::atomic<PortState>* state) {
  silenceSoundLibraries();
  return std::make_unique<RtAudio>(apiOf(system), [state](RtAudioErrorType, const std::string& text) {
    if (state != nullptr) {
      noteError(*state, text);
    }
  });
}

NumberedDevices listDevices(RtAudio& audio) {
  NumberedDevices found;
  for (const unsigned id : audio.getDeviceIds()) {
    found.emplace_back(id, audio.getDeviceInfo(id));
  }
  return found;
}

#else

template <typename Call>
void checked(RtAudio& /*audio*/, Call call) {
  try {
    call();
  } catch (const RtAudioError& error) {
    throw AudioError(error.getMessage());
  }
}

std::unique_ptr<RtAudio> makeRtAudio(SoundSystem system, std::atomic<PortState>* /*state*/) {
  silenceSoundLibraries();
  auto audio = std::make_unique<RtAudio>(apiOf(system));
  audio->showWarnings(false);
  return audio;
}

NumberedDevices listDevices(RtAudio& audio) {
  NumberedDevices found;
  checked(audio, [&] {
    for (unsigned id = 0, count = audio.getDeviceCount(); id < count; ++id) {
      try {
        found.emplace_back(id, audio.getDeviceInfo(id));
      } catch (const RtAudioError&) {
        continue;  // One broken device leaves the others to use.
      }
    }
  });
  return found;
}

template <std::size_t... Port>
RtAudioErrorCallback errorCallbackOf(std::size_t port, std::index_sequence<Port...> /*ports*/) {
  constexpr std::array<RtAudioErrorCallback, kMostPorts> kCallbacks{
      [](RtAudioError::Type, const std::string& text) { noteError(std::get<Port>(portStates), text); }...};
  return kCallbacks.at(port);
}

#endif

unsigned channelsOf(const RtAudio::DeviceInfo& info, Direction direction) {
  // ALSA's plug device claims 10,000, since it would convert to any number. No card has so many.
  constexpr unsigned kMostChannelsOfCard = 1024;
  constexpr unsigned kChannelsOfPlug = 2;
  const unsigned claimed = direction == Direction::Input ? info.inputChannels : info.outputChannels;
  return claimed > kMostChannelsOfCard ? kChannelsOfPlug : claimed;
}

class RtAudioPort : public AudioPort {
 public:
  RtAudioPort(AudioDevice device, Process process)
      : device_(std::move(device)),
        process_(std::move(process)),
        audio_(makeRtAudio(device_.system, &state_.get())) {}
  ~RtAudioPort() override { link_->gate.close(); }

  void open(Format format) {
    const bool input = device_.direction == Direction::Input;
    link_->port = this;
    (input ? link_->inputChannels : link_->outputChannels) = format.channels;
    RtAudio::StreamParameters parameters;
    parameters.deviceId = deviceId();
    parameters.nChannels = format.channels;
    RtAudio::StreamParameters* const out = input ? nullptr : &parameters;
    RtAudio::StreamParameters* const in = input ? &parameters : nullptr;
    unsigned bufferFrames = kBufferFrames;
    RtAudio::StreamOptions options;
    options.numberOfBuffers = kBuffers;
    options.streamName = kRtAudioClientName;
#ifdef RTAUDIO_VERSION_MAJOR
    checked(*audio_, [&] {
      return audio_->openStream(out, in, RTAUDIO_FLOAT32, format.sampleRate, &bufferFrames, onBlock, link_,
                                &options);
    });
    checked(*audio_, [&] { return audio_->startStream(); });
#else
    checked(*audio_, [&] {
      audio_->openStream(out, in, RTAUDIO_FLOAT32, format.sampleRate, &bufferFrames, onBlock, link_, &options,
                         errorCallbackOf(state_.index(), std::make_index_sequence<kMostPorts>()));
      audio_->startStream();
    });
#endif
    // With an error callback, RtAudio 5 tells only whether it runs.
    if (audio_->isStreamRunning()) {
      holdsWithin(kFirstBlockPatience, [this] { return called_ || lost(); });
    }
    if (!called_) {
      throw AudioError("the sound device would not start");
    }
  }

  // A stream closes itself, with no error, when JACK dies.
  bool lost() const override { return state_.get() == PortState::Failed || !audio_->isStreamOpen(); }

  std::string deviceName() override { return device_.name; }

 private:
  /// All that a callback touches before it has passed the gate.
  struct Link {
    CallbackGate gate;
    RtAudioPort* port = nullptr;
    std::size_t outputChannels = 0;
    std::size_t inputChannels = 0;
  };

  /// The numbers change as devices come and go, and in RtAudio 6 with each object.
  unsigned deviceId() const {
    for (const auto& [id, info] : listDevices(*audio_)) {
      if (info.name == device_.address && channelsOf(info, device_.direction) > 0) {
        return id;
      }
    }
    throw AudioError("the sound device went away");
  }

  static int onBlock(void* output, void* input, unsigned frames, double /*time*/, RtAudioStreamStatus status,
                     void* user) {
    constexpr int kCarryOn = 0;
    constexpr int kAbort =
        2;  // After its device dies, RtAudio would otherwise call in a tight loop for ever.
    Link& link = *static_cast<Link*>(user);
    const Block block{{static_cast<float*>(output), frames * link.outputChannels},
                      {static_cast<const float*>(input), frames * link.inputChannels},
                      (status & RTAUDIO_INPUT_OVERFLOW) != 0};
    int verdict = kCarryOn;
    const bool passed = link.gate.pass([&] {
      RtAudioPort& port = *link.port;
      if (!port.called_.exchange(true)) {
        beginAudioThread(port.device_.system);
      }
      port.process_(block);
      verdict = port.state_.get() == PortState::Failed ? kAbort : kCarryOn;
    });
    if (!passed) {
      std::ranges::fill(block.output, 0.0F);
    }
    return verdict;
  }

  AudioDevice device_;
  Process process_;
  std::atomic<bool> called_ = false;
  Link* link_ = &neverFreed<Link>();
  ClaimedState state_;
  std::unique_ptr<RtAudio> audio_;  // Last: it closes the stream and, unless JACK has died, joins its thread.
};

}  // namespace

std::vector<AudioDevice> rtAudioDevices(SoundSystem system, Direction direction) {
  std::vector<AudioDevice> devices;
  for (const auto& [id, info] : listDevices(*makeRtAudio(system, nullptr))) {
    if (channelsOf(info, direction) > 0) {
      const bool usual = direction == Direction::Input ? info.isDefaultInput : info.isDefaultOutput;
      devices.push_back(
          {.system = system,
           .direction = direction,
           .name = RtAudio::getApiDisplayName(apiOf(system)) + ": " + info.name,
           .address = info.name,
           .standing = usual ? AudioDevice::Standing::Default : AudioDevice::Standing::OnlyByName,
           .channels = channelsOf(info, direction),
           .ownRate = static_cast<int>(info.preferredSampleRate),
           .rates = info.sampleRates});
    }
  }
  return devices;
}

std::unique_ptr<AudioPort> openRtAudioPort(const AudioDevice& device, AudioPort::Format format,
                                           AudioPort::Process process) {
  auto port = std::make_unique<RtAudioPort>(device, std::move(process));
  port->open(format);
  return port;
}

}  // namespace wavematch
