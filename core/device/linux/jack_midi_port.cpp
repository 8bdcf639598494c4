#include <jack/jack.h>
#include <jack/midiport.h>

#include <atomic>

#include "core/device/linux/sound_systems.h"
#include "core/device/midi_port.h"
#include "core/play/callback_gate.h"
#include "core/play/ring.h"

namespace wavematch {
namespace {

/// JACK mixes all that is connected to a port. So the chosen source has a port of its own, and only the
/// programs that share the other cannot be told apart.
class JackMidiPort : public MidiPort {
 public:
  JackMidiPort(jack_client_t* client, MidiMerger& merger) : client_(client), merger_(&merger) {}

  ~JackMidiPort() override {
    link_->gate.close();
    // Once the server has ended, JACK 2 frees the client itself, when the next one is opened.
    if (!link_->ended) {
      jack_client_close(client_);
    }
    const std::scoped_lock held(*merger_);
    merger_->end(shared_.sender);
    merger_->end(chosen_.sender);
  }

  bool start() {
    link_->port = this;
    shared_.port = registerInput("in");
    chosen_.port = registerInput("keyboard");
    jack_on_shutdown(client_, [](void* link) { static_cast<Link*>(link)->ended = true; }, link_);
    jack_set_process_callback(client_, onCycle, link_);
    jack_set_port_connect_callback(client_, onConnection, link_);
    jack_set_port_registration_callback(client_, onRegistration, link_);
    return shared_.port != nullptr && chosen_.port != nullptr && jack_activate(client_) == 0;
  }

  std::vector<MidiSource> sources() const override {
    const std::vector<std::string> names =
        jackNamesOf(jack_get_ports(client_, nullptr, JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput));
    std::vector<MidiSource> found(names.size());
    std::ranges::transform(names, found.begin(), [this](const std::string& name) {
      return MidiSource{std::string(kJackSourcePrefix) + name, isKeyboard(name)};
    });
    return found;
  }

  std::vector<std::string> guests() const override {
    std::vector<std::string> names = feedersOf(shared_);
    for (std::string& name : names) {
      name.insert(0, kJackSourcePrefix);
    }
    return names;
  }

  void listenTo(const std::string& source) override {
    jack_port_disconnect(client_, chosen_.port);
    sourceName_ = source.starts_with(kJackSourcePrefix) ? source.substr(kJackSourcePrefix.size()) : "";
    source_ = sourceName_.empty() ? nullptr : jack_port_by_name(client_, sourceName_.c_str());
    chosen_.isKeyboard = isKeyboard(sourceName_);
    sourceLeft_ = false;
    if (!sourceName_.empty() && !feeds(shared_) &&
        jack_connect(client_, sourceName_.c_str(), jack_port_name(chosen_.port)) != 0) {
      sourceLeft_ = !feeds(chosen_);
    }
  }

  bool needsConnecting() const override { return sourceLeft_; }

  bool poll() override {
    if (link_->ended) {
      return false;
    }
    // A patch bay may connect the chosen source too, and each key would sound twice.
    if (feeds(shared_) && feeds(chosen_)) {
      jack_port_disconnect(client_, chosen_.port);
    }
    const std::vector<std::string> others = feedersOf(shared_);
    shared_.isKeyboard =
        !others.empty() && std::ranges::all_of(others, [this](const auto& name) { return isKeyboard(name); });
    return true;
  }

 private:
  static constexpr std::size_t kMostWaitingMessages = 4096;

  struct Inlet {
    jack_port_t* port = nullptr;
    std::atomic<bool> isKeyboard = false;
    std::atomic<bool> cut = false;  ///< A connection has ended.
    Ring<MidiMessage> waiting{kMostWaitingMessages};
    MidiMerger::Sender sender{};
  };
  /// All that a callback touches before it has passed the gate.
  struct Link {
    CallbackGate gate;
    std::atomic<bool> ended = false;
    JackMidiPort* port = nullptr;
  };

  std::vector<std::string> feedersOf(const Inlet& inlet) const {
    return jackNamesOf(jack_port_get_all_connections(client_, inlet.port));
  }
  bool feeds(const Inlet& inlet) const { return std::ranges::count(feedersOf(inlet), sourceName_) > 0; }

  /// JACK renames the client if the sound's has opened first. The port then still answers to its usual name.
  jack_port_t* registerInput(const std::string& name) const {
    jack_port_t* port = jack_port_register(client_, name.c_str(), JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0);
    const std::string usual = kMidiClientName + (':' + name);
    if (port != nullptr && jack_port_by_name(client_, usual.c_str()) == nullptr) {
      jack_port_set_alias(port, usual.c_str());
    }
    return port;
  }

  bool isKeyboard(const std::string& name) const {
    const jack_port_t* port = name.empty() ? nullptr : jack_port_by_name(client_, name.c_str());
    if (port == nullptr || (jack_port_flags(port) & JackPortIsPhysical) == 0) {
      return false;
    }
    // The bridges from ALSA call its loop-back port physical. One of them names it only in an alias.
    std::string first(jack_port_name_size(), '\0');
    std::string second = first;
    const std::array aliases{first.data(), second.data()};
    jack_port_get_aliases(port, aliases.data());
    return (name + first + second).find("Through") == std::string::npos;
  }

  void read(Inlet& inlet, jack_nframes_t frames) {
    void* buffer = jack_port_get_buffer(inlet.port, frames);
    jack_midi_event_t event{};
    for (std::uint32_t i = 0, count = jack_midi_get_event_count(buffer); i < count; ++i) {
      if (jack_midi_event_get(&event, buffer, i) != 0) {
        break;
      }
      if (const std::optional<MidiMessage> message = midiMessageOf({event.buffer, event.size})) {
        inlet.waiting.push(*message);
      }
    }
    // This thread must not wait. If the merger is busy, the next cycle will do.
    if (const std::unique_lock held(*merger_, std::try_to_lock); held) {
      inlet.sender.isKeyboard = inlet.isKeyboard;
      inlet.waiting.drain([&](MidiMessage message) { merger_->pass(inlet.sender, message); });
      if (inlet.cut.exchange(false)) {
        merger_->end(inlet.sender);
      }
    }
  }

  static int onCycle(jack_nframes_t frames, void* user) {
    Link& link = *static_cast<Link*>(user);
    link.gate.pass([&] {
      link.port->read(link.port->shared_, frames);
      link.port->read(link.port->chosen_, frames);
    });
    return 0;
  }

  static void onConnection(jack_port_id_t one, jack_port_id_t other, int connected, void* user) {
    Link& link = *static_cast<Link*>(user);
    link.gate.pass([&] {
      JackMidiPort& self = *link.port;
      for (Inlet* inlet : {&self.shared_, &self.chosen_}) {
        if (connected == 0 && (jack_port_by_id(self.client_, one) == inlet->port ||
                               jack_port_by_id(self.client_, other) == inlet->port)) {
          inlet->cut = true;
        }
      }
    });
  }

  static void onRegistration(jack_port_id_t id, int registered, void* user) {
    Link& link = *static_cast<Link*>(user);
    link.gate.pass([&] {
      JackMidiPort& self = *link.port;
      if (const jack_port_t* source = self.source_;
          registered == 0 && source != nullptr && jack_port_by_id(self.client_, id) == source) {
        self.chosen_.cut = true;
        self.sourceLeft_ = true;
      }
    });
  }

  jack_client_t* client_;
  MidiMerger* merger_;
  Link* link_ = &neverFreed<Link>();
  Inlet shared_;
  Inlet chosen_;
  std::string sourceName_;
  std::atomic<const jack_port_t*> source_ = nullptr;
  std::atomic<bool> sourceLeft_ = false;
};

}  // namespace

std::unique_ptr<MidiPort> openJackMidiPort(MidiMerger& merger) {
  silenceSoundLibraries();
  jack_client_t* client = jack_client_open(kMidiClientName, JackNoStartServer, nullptr);
  auto port = client != nullptr ? std::make_unique<JackMidiPort>(client, merger) : nullptr;
  return port && port->start() ? std::move(port) : nullptr;
}

}  // namespace wavematch
