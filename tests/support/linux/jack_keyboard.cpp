#include "tests/support/linux/jack_keyboard.h"

#include <jack/jack.h>
#include <jack/midiport.h>

#include <atomic>

#include "tests/support/linux/sound_server.h"

namespace wavematch::test {

struct JackKeyboard::Client {
  jack_client_t* jack = nullptr;
  std::atomic<jack_port_t*> port = nullptr;
  std::vector<std::uint8_t> message;
  std::atomic<bool> pending = false;
  std::atomic<int> cycles = 0;

  static int onCycle(jack_nframes_t frames, void* user) {
    Client& self = *static_cast<Client*>(user);
    void* buffer = jack_port_get_buffer(self.port, frames);
    jack_midi_clear_buffer(buffer);
    if (self.pending) {
      jack_midi_event_write(buffer, 0, self.message.data(), self.message.size());
      self.pending = false;
    }
    ++self.cycles;
    return 0;
  }
};

JackKeyboard::JackKeyboard(const std::string& name, Kind kind) : client_(std::make_unique<Client>()) {
  client_->jack = jack_client_open(name.c_str(), JackNoStartServer, nullptr);
  if (client_->jack == nullptr) {
    throw std::runtime_error("there is no JACK server");
  }
  const unsigned physical = kind == Kind::Hardware ? unsigned{JackPortIsPhysical} : 0;
  client_->port =
      jack_port_register(client_->jack, "out", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput | physical, 0);
  jack_set_process_callback(client_->jack, Client::onCycle, client_.get());
  jack_activate(client_->jack);
}

JackKeyboard::~JackKeyboard() {
  jack_client_close(client_->jack);
}

void JackKeyboard::send(std::vector<std::uint8_t> bytes) {
  // A new connection holds from the next whole cycle on.
  waitUntil([this, ready = client_->cycles + 2] { return client_->cycles >= ready; });
  client_->message = std::move(bytes);
  client_->pending = true;
  waitUntil([this] { return !client_->pending; });
}

}  // namespace wavematch::test
