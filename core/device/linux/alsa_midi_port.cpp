#include <alsa/asoundlib.h>
#include <fmt/format.h>
#include <poll.h>

#include <atomic>
#include <map>
#include <thread>

#include "core/device/linux/sound_systems.h"
#include "core/device/midi_port.h"

namespace wavematch {
namespace {

template <typename Object, typename Free>
auto ownedAlsaObject(int (*allocate)(Object**), Free free) {
  Object* object = nullptr;
  if (allocate(&object) < 0) {
    throw std::bad_alloc();
  }
  return std::unique_ptr<Object, Free>(object, free);
}

class AlsaMidiPort : public MidiPort {
 public:
  AlsaMidiPort(snd_seq_t* sequencer, MidiMerger& merger) : sequencer_(sequencer), merger_(&merger) {}

  ~AlsaMidiPort() override {
    reader_ = {};
    snd_seq_close(sequencer_);
    endAll();
  }

  bool start() {
    snd_seq_set_client_name(sequencer_, kMidiClientName);
    snd_seq_set_client_pool_input(sequencer_, kMaxQueuedEvents);
    port_ = snd_seq_create_simple_port(sequencer_, "in", SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_SUBS_WRITE,
                                       SND_SEQ_PORT_TYPE_MIDI_GENERIC | SND_SEQ_PORT_TYPE_APPLICATION);
    if (port_ < 0) {
      return false;
    }
    // The system tells here of each port and each connection that goes.
    const int notices =
        snd_seq_create_simple_port(sequencer_, "notices", SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_NO_EXPORT,
                                   SND_SEQ_PORT_TYPE_APPLICATION);
    snd_seq_connect_from(sequencer_, notices, SND_SEQ_CLIENT_SYSTEM, SND_SEQ_PORT_SYSTEM_ANNOUNCE);
    reader_ = std::jthread([this](const std::stop_token& stop) { readUntil(stop); });
    return true;
  }

  std::vector<MidiSource> sources() const override {
    std::vector<MidiSource> found;
    std::ranges::transform(sourcesByAddress(), std::back_inserter(found),
                           [](const auto& entry) { return entry.second; });
    return found;
  }

  std::vector<std::string> guests() const override {
    const auto query = ownedAlsaObject(snd_seq_query_subscribe_malloc, &snd_seq_query_subscribe_free);
    const auto client = ownedAlsaObject(snd_seq_client_info_malloc, &snd_seq_client_info_free);
    const snd_seq_addr_t own = ownAddress();
    snd_seq_query_subscribe_set_root(query.get(), &own);
    snd_seq_query_subscribe_set_type(query.get(), SND_SEQ_QUERY_SUBS_WRITE);
    std::vector<std::string> names;
    for (int next = 1; snd_seq_query_port_subscribers(sequencer_, query.get()) >= 0; ++next) {
      const snd_seq_addr_t sender = *snd_seq_query_subscribe_get_addr(query.get());
      if (addressOf(sender) != source_ &&
          snd_seq_get_any_client_info(sequencer_, sender.client, client.get()) >= 0) {
        names.push_back(std::string(kAlsaSourcePrefix) + snd_seq_client_info_get_name(client.get()));
      }
      snd_seq_query_subscribe_set_index(query.get(), next);
    }
    return names;
  }

  void listenTo(const std::string& source) override {
    if (const Address last = source_.exchange(kNowhere); last != kNowhere) {
      snd_seq_disconnect_from(sequencer_, port_, last / kPortsOfClient, last % kPortsOfClient);
    }
    needsConnecting_ = false;
    for (const auto& [address, each] : sourcesByAddress()) {
      if (each.name == source) {
        source_ = address;
        if (!connect(address)) {
          needsConnecting_ = true;
        }
      }
    }
  }

  bool needsConnecting() const override { return needsConnecting_; }

 private:
  /// A client and its port.
  using Address = int;
  static constexpr Address kNowhere = -1;
  static constexpr int kPortsOfClient = 256;
  static constexpr int kStopCheckMs = 100;
  static constexpr std::size_t kLongestUsefulMessage = 16;
  static constexpr std::size_t kControlBytes = 3;
  /// The kernel's limit. Its default of 200 is less than a DAW may send as a song starts.
  static constexpr std::size_t kMaxQueuedEvents = 2000;

  static Address addressOf(snd_seq_addr_t address) { return address.client * kPortsOfClient + address.port; }
  static bool isHardware(const snd_seq_port_info_t* port) {
    return (snd_seq_port_info_get_type(port) & SND_SEQ_PORT_TYPE_HARDWARE) != 0;
  }

  snd_seq_addr_t ownAddress() const {
    return {static_cast<std::uint8_t>(snd_seq_client_id(sequencer_)), static_cast<std::uint8_t>(port_)};
  }

  /// Returns false while another program has the source to itself. A patch bay's connection counts as ours.
  bool connect(Address source) {
    const snd_seq_addr_t sender{static_cast<std::uint8_t>(source / kPortsOfClient),
                                static_cast<std::uint8_t>(source % kPortsOfClient)};
    const snd_seq_addr_t own = ownAddress();
    const auto link = ownedAlsaObject(snd_seq_port_subscribe_malloc, &snd_seq_port_subscribe_free);
    snd_seq_port_subscribe_set_sender(link.get(), &sender);
    snd_seq_port_subscribe_set_dest(link.get(), &own);
    return snd_seq_subscribe_port(sequencer_, link.get()) >= 0 ||
           snd_seq_get_port_subscription(sequencer_, link.get()) >= 0;
  }

  std::map<Address, MidiSource> sourcesByAddress() const {
    constexpr unsigned kReadable = SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ;
    const auto client = ownedAlsaObject(snd_seq_client_info_malloc, &snd_seq_client_info_free);
    const auto port = ownedAlsaObject(snd_seq_port_info_malloc, &snd_seq_port_info_free);
    std::map<Address, MidiSource> found;
    // The search begins after the system's own client, which has only the timer and the notices.
    snd_seq_client_info_set_client(client.get(), SND_SEQ_CLIENT_SYSTEM);
    while (snd_seq_query_next_client(sequencer_, client.get()) >= 0) {
      snd_seq_port_info_set_client(port.get(), snd_seq_client_info_get_client(client.get()));
      snd_seq_port_info_set_port(port.get(), -1);
      while (snd_seq_query_next_port(sequencer_, port.get()) >= 0) {
        if ((snd_seq_port_info_get_capability(port.get()) & (kReadable | SND_SEQ_PORT_CAP_NO_EXPORT)) ==
            kReadable) {
          const snd_seq_addr_t address = *snd_seq_port_info_get_addr(port.get());
          found[addressOf(address)] = {
              fmt::format("{}{}:{} {}:{}", kAlsaSourcePrefix, snd_seq_client_info_get_name(client.get()),
                          snd_seq_port_info_get_name(port.get()), address.client, address.port),
              isHardware(port.get())};
        }
      }
    }
    return found;
  }

  void readUntil(const std::stop_token& stop) {
    snd_midi_event_t* decoder = nullptr;
    if (snd_midi_event_new(kLongestUsefulMessage, &decoder) < 0) {
      return;
    }
    snd_midi_event_no_status(decoder, 1);  // No running status.
    pollfd ready{};
    snd_seq_poll_descriptors(sequencer_, &ready, 1, POLLIN);
    while (!stop.stop_requested()) {
      snd_seq_event_t* event = nullptr;
      if (const int result = snd_seq_event_input(sequencer_, &event); result >= 0) {
        const std::scoped_lock held(*merger_);
        take(*event, decoder);
      } else if (result == -ENOSPC) {
        endAll();  // The queue overflowed, and the kernel has dropped all of it, lifts too.
      } else {
        ::poll(&ready, 1, kStopCheckMs);
      }
    }
    snd_midi_event_free(decoder);
  }

  void take(const snd_seq_event_t& event, snd_midi_event_t* decoder) {
    std::array<std::uint8_t, kLongestUsefulMessage> bytes{};
    if (event.type == SND_SEQ_EVENT_PORT_EXIT) {
      end(event.data.addr);
      if (addressOf(event.data.addr) == source_) {
        needsConnecting_ = true;
      }
    } else if (event.type == SND_SEQ_EVENT_PORT_UNSUBSCRIBED) {
      if (event.data.connect.dest.client == snd_seq_client_id(sequencer_)) {
        end(event.data.connect.sender);
      }
    } else if (const auto size = snd_midi_event_decode(decoder, bytes.data(), bytes.size(), &event);
               size > 0) {
      pass(event.source, std::span(bytes).first(size));
    }
  }

  /// One event may stand for several controllers: a registered parameter, or a value of 14 bits.
  void pass(snd_seq_addr_t sender, std::span<const std::uint8_t> bytes) {
    const std::size_t step = MidiMessage{bytes.front()}.isControl() ? kControlBytes : bytes.size();
    for (; bytes.size() >= step; bytes = bytes.subspan(step)) {
      if (const std::optional<MidiMessage> message = midiMessageOf(bytes.first(step))) {
        merger_->pass(senderAt(sender), *message);
      }
    }
  }

  MidiMerger::Sender& senderAt(snd_seq_addr_t address) {
    const auto [entry, isNew] = senders_.try_emplace(addressOf(address));
    if (isNew) {
      const auto port = ownedAlsaObject(snd_seq_port_info_malloc, &snd_seq_port_info_free);
      entry->second.isKeyboard =
          snd_seq_get_any_port_info(sequencer_, address.client, address.port, port.get()) >= 0 &&
          isHardware(port.get());
    }
    return entry->second;
  }

  void end(snd_seq_addr_t address) {
    if (auto entry = senders_.extract(addressOf(address))) {
      merger_->end(entry.mapped());
    }
  }

  void endAll() {
    const std::scoped_lock held(*merger_);
    for (auto& [address, sender] : senders_) {
      merger_->end(sender);
    }
    senders_.clear();
  }

  snd_seq_t* sequencer_;
  MidiMerger* merger_;
  int port_ = -1;
  std::atomic<Address> source_ = kNowhere;
  std::atomic<bool> needsConnecting_ = false;
  std::map<Address, MidiMerger::Sender> senders_;  ///< The reader's.
  std::jthread reader_;
};

}  // namespace

std::unique_ptr<MidiPort> openSystemMidiPort(MidiMerger& merger) {
  silenceSoundLibraries();
  snd_seq_t* sequencer = nullptr;
  if (snd_seq_open(&sequencer, "default", SND_SEQ_OPEN_DUPLEX, SND_SEQ_NONBLOCK) < 0) {
    return nullptr;
  }
  auto port = std::make_unique<AlsaMidiPort>(sequencer, merger);
  return port->start() ? std::move(port) : nullptr;
}

}  // namespace wavematch
