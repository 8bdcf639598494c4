#include "core/device/midi_input.h"

#include <RtMidi.h>

#include <string_view>

#include "core/device/sound_systems.h"

namespace wavematch {

/// A connection to one MIDI system. RtMidi throws for some failures, and only reports others.
class MidiClient {
 public:
  explicit MidiClient(RtMidi::Api api) {
    if (api == RtMidi::UNIX_JACK) {
      jack_.emplace();
    }
    try {
      in_ = std::make_unique<RtMidiIn>(api, "Wavematch");
    } catch (const RtMidiError&) {
      return;
    }
    in_->setErrorCallback([](RtMidiError::Type, const std::string&,
                             void* self) { static_cast<MidiClient*>(self)->failed_ = true; },
                          this);
    for (unsigned port = 0, count = in_->getPortCount(); port < count; ++port) {
      sources_.push_back(RtMidi::getApiDisplayName(api) + ": " + in_->getPortName(port));
    }
  }

  bool works() const { return in_ && !failed_; }
  bool lost() const { return jack_ && jack_->serverEnded(); }
  const std::vector<std::string>& sources() const { return sources_; }

  /// With no such source, it opens a port that waits.
  void open(const std::string& source, MidiInput::Receive& receive) {
    const auto onMessage = [](double, std::vector<unsigned char>* bytes, void* target) {
      // Channel pressure has only two bytes.
      if (bytes->size() == 2 || bytes->size() == 3) {
        (*static_cast<MidiInput::Receive*>(target))({bytes->front(), (*bytes)[1], bytes->back()});
      }
    };
    in_->setCallback(onMessage, &receive);
    const auto found = std::ranges::find(sources_, source);
    found == sources_.end() ? in_->openVirtualPort("in") : in_->openPort(found - sources_.begin(), "in");
  }

 private:
  std::optional<JackWatch> jack_;
  std::atomic<bool> failed_ = false;
  std::vector<std::string> sources_;
  std::unique_ptr<RtMidiIn> in_;
};

namespace {

/// ALSA ends a name with numbers that change with the order of plugging in.
std::string_view withoutAddress(std::string_view name) {
  return name.starts_with("ALSA") ? name.substr(0, name.rfind(' ')) : name;
}

/// JACK first.
std::vector<std::unique_ptr<MidiClient>> workingClients() {
  std::vector<RtMidi::Api> apis;
  RtMidi::getCompiledApi(apis);
  // RtMidi would complain on the terminal of a system that is not running.
  std::erase_if(apis, [](RtMidi::Api api) {
    return api == RtMidi::UNIX_JACK ? !jackCards() : api != RtMidi::LINUX_ALSA || !alsaSequencerIsThere();
  });
  std::ranges::stable_partition(apis, [](RtMidi::Api api) { return api == RtMidi::UNIX_JACK; });
  std::vector<std::unique_ptr<MidiClient>> clients;
  for (const RtMidi::Api api : apis) {
    if (auto client = std::make_unique<MidiClient>(api); client->works()) {
      clients.push_back(std::move(client));
    }
  }
  return clients;
}

}  // namespace

class MidiInput::Port {
 public:
  std::unique_ptr<MidiClient> client;
};

std::vector<std::string> midiSourceNames() {
  std::vector<std::string> names;
  for (const auto& client : workingClients()) {
    names.insert(names.end(), client->sources().begin(), client->sources().end());
  }
  return names;
}

MidiInput::MidiInput(const std::string& sourceName, Receive receive)
    : receive_(std::move(receive)), port_(std::make_unique<Port>()) {
  std::vector<std::unique_ptr<MidiClient>> clients = workingClients();
  if (clients.empty()) {
    throw AudioError("neither JACK nor the ALSA sequencer is running");
  }
  const auto fitnessOf = [&](const std::string& source) {
    // Linux always has a loop-back port, which is no keyboard.
    return std::tuple(source == sourceName, withoutAddress(source) == withoutAddress(sourceName),
                      source.find("Through") == std::string::npos);
  };
  std::size_t chosen = 0;
  std::tuple<bool, bool, bool> best;
  for (std::size_t i = 0; i < clients.size(); ++i) {
    for (const std::string& source : clients[i]->sources()) {
      if (fitnessOf(source) > best) {
        best = fitnessOf(source);
        chosen = i;
        sourceName_ = source;
      }
    }
  }
  port_->client = std::move(clients[chosen]);
  clients.clear();
  port_->client->open(sourceName_, receive_);
  if (!port_->client->works()) {
    throw AudioError("the MIDI port could not be opened");
  }
}

MidiInput::~MidiInput() = default;

bool MidiInput::lost() const {
  return port_->client->lost();
}

bool jackIsRunning() {
  return jackCards().has_value();
}

}  // namespace wavematch
