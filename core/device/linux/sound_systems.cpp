#include "core/device/linux/sound_systems.h"

#include <alsa/asoundlib.h>
#include <dlfcn.h>
#include <jack/jack.h>

#include <algorithm>
#include <string_view>

#include "core/device/linux/real_time.h"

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

std::vector<std::string> jackNamesOf(const char** list) {
  std::vector<std::string> names;
  if (list != nullptr) {
    for (const char** name = list; *name != nullptr; ++name) {
      names.emplace_back(*name);
    }
    jack_free(static_cast<void*>(list));
  }
  return names;
}

std::optional<std::vector<std::string>> jackCards() {
  silenceSoundLibraries();
  jack_client_t* client = jack_client_open("Wavematch probe", JackNoStartServer, nullptr);
  if (client == nullptr) {
    return std::nullopt;
  }
  std::vector<std::string> cards =
      jackNamesOf(jack_get_ports(client, nullptr, JACK_DEFAULT_AUDIO_TYPE, JackPortIsPhysical));
  for (std::string& name : cards) {
    name.resize(std::min(name.find(':'), name.size()));
  }
  jack_client_close(client);
  return cards;
}

bool jackIsPipeWire() {
  // Looked up, because JACK 1 lacks it.
  const auto version = reinterpret_cast<const char* (*)()>(::dlsym(RTLD_DEFAULT, "jack_get_version_string"));
  return version != nullptr && std::string_view(version()).find("PipeWire") != std::string_view::npos;
}

void beginAudioThread(SoundSystem system) {
  // JACK sets its threads' priority itself. RtAudio's own option prints a line.
  system == SoundSystem::Jack ? enlistAudioThread() : askForRealTime();
}

}  // namespace wavematch
