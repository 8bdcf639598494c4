#include "core/device/sound_systems.h"

#include <alsa/asoundlib.h>
#include <dlfcn.h>
#include <jack/jack.h>

#include <algorithm>
#include <string_view>
#include <thread>

namespace wavematch {
namespace {

void ignoreJack(const char* /*message*/) {}
void ignoreAlsa(const char* /*file*/, int /*line*/, const char* /*function*/, int /*error*/,
                const char* /*format*/, ...) {}

}  // namespace

void silenceSoundLibraries() {
  [[maybe_unused]] static const int once = [] {
    jack_set_error_function(ignoreJack);
    jack_set_info_function(ignoreJack);
    return snd_lib_error_set_handler(ignoreAlsa);
  }();
}

bool alsaSequencerIsThere() {
  silenceSoundLibraries();
  snd_seq_t* sequencer = nullptr;
  if (snd_seq_open(&sequencer, "default", SND_SEQ_OPEN_DUPLEX, SND_SEQ_NONBLOCK) < 0) {
    return false;
  }
  snd_seq_close(sequencer);
  return true;
}

std::optional<std::vector<std::string>> jackCards() {
  silenceSoundLibraries();
  jack_client_t* client = jack_client_open("Wavematch probe", JackNoStartServer, nullptr);
  if (client == nullptr) {
    return std::nullopt;
  }
  std::vector<std::string> cards;
  if (const char** ports = jack_get_ports(client, nullptr, JACK_DEFAULT_AUDIO_TYPE, JackPortIsPhysical)) {
    for (const char** port = ports; *port != nullptr; ++port) {
      const std::string_view name = *port;
      cards.emplace_back(name.substr(0, name.find(':')));
    }
    jack_free(static_cast<void*>(ports));
  }
  jack_client_close(client);
  return cards;
}

bool jackIsPipeWire() {
  // Looked up, because JACK 1 lacks it.
  const auto version = reinterpret_cast<const char* (*)()>(::dlsym(RTLD_DEFAULT, "jack_get_version_string"));
  return version != nullptr && std::string_view(version()).find("PipeWire") != std::string_view::npos;
}

JackWatch::JackWatch() : client_(jack_client_open("Wavematch watch", JackNoStartServer, nullptr)) {
  if (client_ == nullptr) {
    ended_ = true;
    return;
  }
  jack_on_shutdown(client_, [](void* self) { static_cast<JackWatch*>(self)->ended_ = true; }, this);
}

JackWatch::~JackWatch() {
  if (client_ != nullptr) {
    jack_client_close(client_);
  }
}

bool holdsWithin(std::chrono::milliseconds patience, const std::function<bool()>& done) {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (!done()) {
    if (std::chrono::steady_clock::now() > deadline) {
      return false;
    }
    std::this_thread::sleep_for(std::chrono::microseconds(250));
  }
  return true;
}

}  // namespace wavematch
