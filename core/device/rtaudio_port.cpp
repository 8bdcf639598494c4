#include "core/device/rtaudio_port.h"

#include <algorithm>
#include <array>
#include <deque>
#include <mutex>
#include <utility>

#include "core/device/output_stream.h"
#include "core/play/callback_gate.h"

namespace wavematch {
namespace {

constexpr unsigned kBufferFrames = 256;
constexpr unsigned kBuffers = 4;  // Left to itself, PulseAudio buffers 200 ms.

// RtAudio 5 gives its error callback no user data, so each open port takes a counter of its own here.
constexpr std::size_t kMostPorts = 8;
constexpr int kFree = 0;
constexpr int kHealthy = 1;
constexpr int kFailed = 2;
std::array<std::atomic<int>, kMostPorts> portStates;

/// A dead server is reported as a mere warning, but so is an underrun, which passes. JACK calls no more once
/// its buffer size has changed.
void noteError(std::atomic<int>& state, const std::string& text) {
  const auto has = [&](const char* words) { return text.find(words) != std::string::npos; };
  const bool passing = has("Broken pipe") || has("underrun") || has("overrun");
  if ((has("audio write error") || has("audio read error") || has("disconnect") ||
       has("buffer size has changed")) &&
      !passing) {
    state.store(kFailed);
  }
}

std::atomic<int>* claimState() {
  for (std::atomic<int>& state : portStates) {
    int expected = kFree;
    if (state.compare_exchange_strong(expected, kHealthy)) {
      return &state;
    }
  }
  throw AudioError("too many sound streams are open");
}

#ifdef RTAUDIO_VERSION_MAJOR

template <typename Call>
void checked(RtAudio& audio, Call call) {
  if (call() != RTAUDIO_NO_ERROR) {
    throw AudioError(audio.getErrorText());
  }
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

template <std::size_t... Port>
RtAudioErrorCallback errorCallbackOf(std::size_t port, std::index_sequence<Port...> /*ports*/) {
  constexpr std::array<RtAudioErrorCallback, kMostPorts> kCallbacks{
      [](RtAudioError::Type, const std::string& text) { noteError(std::get<Port>(portStates), text); }...};
  return kCallbacks.at(port);
}

#endif

}  // namespace

/// All that a callback touches before it has passed the gate. A late one may come after its port has gone, so
/// these few bytes are never freed.
struct RtAudioPort::Link {
  CallbackGate gate;
  RtAudioPort* port = nullptr;
  std::size_t outputChannels = 0;
  std::size_t inputChannels = 0;

  static Link& make() {
    static std::mutex mutex;
    static auto* const all = new std::deque<Link>;
    const std::scoped_lock lock(mutex);
    return all->emplace_back();
  }
};

int RtAudioPort::onBlock(void* output, void* input, unsigned frames, double /*time*/,
                         RtAudioStreamStatus status, void* user) {
  constexpr int kCarryOn = 0;
  constexpr int kAbort = 2;  // After its server dies, RtAudio would otherwise call in a tight loop for ever.
  Link& link = *static_cast<Link*>(user);
  const Block block{{static_cast<float*>(output), frames * link.outputChannels},
                    {static_cast<const float*>(input), frames * link.inputChannels},
                    (status & RTAUDIO_INPUT_OVERFLOW) != 0};
  int verdict = kCarryOn;
  const bool passed = link.gate.pass([&] {
    link.port->process_(block);
    verdict = link.port->failed() ? kAbort : kCarryOn;
  });
  if (!passed) {
    std::ranges::fill(block.output, 0.0F);
  }
  return verdict;
}

RtAudioPort::RtAudioPort(RtAudio::Api api) : api_(api) {
#ifdef RTAUDIO_VERSION_MAJOR
  audio_ = std::make_unique<RtAudio>(api, [this](RtAudioErrorType, const std::string& text) {
    if (state_ != nullptr) {
      noteError(*state_, text);
    }
  });
#else
  try {
    audio_ = std::make_unique<RtAudio>(api);
  } catch (const RtAudioError& error) {
    throw AudioError(error.getMessage());
  }
  audio_->showWarnings(false);
#endif
}

RtAudioPort::~RtAudioPort() {
  if (link_ != nullptr) {
    link_->gate.close();
  }
  audio_.reset();  // Closes the stream and, unless JACK has died, joins its thread.
  if (state_ != nullptr) {
    state_->store(kFree);
  }
}

std::vector<RtAudio::Api> RtAudioPort::apis() {
  std::vector<RtAudio::Api> compiled;
  RtAudio::getCompiledApi(compiled);
  // Under a sound server, ALSA's devices are busy or lead to the same server.
  std::ranges::stable_partition(compiled, [](RtAudio::Api api) { return api != RtAudio::LINUX_ALSA; });
  std::erase(compiled, RtAudio::RTAUDIO_DUMMY);
  return compiled;
}

std::vector<AudioDevice> RtAudioPort::devices() {
  std::vector<AudioDevice> found;
  const auto add = [&](unsigned id) {
    const RtAudio::DeviceInfo info = audio_->getDeviceInfo(id);
    found.push_back({api_, id, RtAudio::getApiDisplayName(api_) + ": " + info.name, info});
  };
#ifdef RTAUDIO_VERSION_MAJOR
  std::ranges::for_each(audio_->getDeviceIds(), add);
#else
  checked(*audio_, [&] {
    for (unsigned id = 0, count = audio_->getDeviceCount(); id < count; ++id) {
      add(id);
    }
  });
#endif
  return found;
}

void RtAudioPort::open(RtAudio::StreamParameters* output, RtAudio::StreamParameters* input, int sampleRate,
                       Process process) {
  if (state_ == nullptr) {
    state_ = claimState();
  }
  process_ = std::move(process);
  link_ = &Link::make();
  link_->port = this;
  link_->outputChannels = output != nullptr ? output->nChannels : 0;
  link_->inputChannels = input != nullptr ? input->nChannels : 0;
  unsigned bufferFrames = kBufferFrames;
  RtAudio::StreamOptions options;
  options.numberOfBuffers = kBuffers;
  options.streamName = "Wavematch";
  checked(*audio_, [&] {
#ifdef RTAUDIO_VERSION_MAJOR
    return audio_->openStream(output, input, RTAUDIO_FLOAT32, sampleRate, &bufferFrames,
                              &RtAudioPort::onBlock, link_, &options);
#else
    audio_->openStream(output, input, RTAUDIO_FLOAT32, sampleRate, &bufferFrames, &RtAudioPort::onBlock, link_, &options,
                       errorCallbackOf(state_ - portStates.data(), std::make_index_sequence<kMostPorts>()));
#endif
  });
}

void RtAudioPort::start() {
#ifdef RTAUDIO_VERSION_MAJOR
  checked(*audio_, [&] { return audio_->startStream(); });
#else
  checked(*audio_, [&] { audio_->startStream(); });
#endif
  // With an error callback, RtAudio 5 tells only that.
  if (!audio_->isStreamRunning()) {
    throw AudioError("the sound device would not start");
  }
}

bool RtAudioPort::failed() const {
  return state_ != nullptr && state_->load() == kFailed;
}

}  // namespace wavematch
