#include <alsa/asoundlib.h>
#include <fmt/format.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "core/device/midi_port.h"
#include "tests/support/linux/sound_server.h"

namespace wavematch::test {
namespace {

/// A client of the real sequencer. It addresses each event to this process's own input, so nothing else on
/// the machine hears it.
class SequencerClient {
 public:
  explicit SequencerClient(const char* name, unsigned type = SND_SEQ_PORT_TYPE_APPLICATION) : name_(name) {
    if (snd_seq_open(&sequencer_, "default", SND_SEQ_OPEN_OUTPUT, 0) < 0) {
      throw std::runtime_error("cannot open the ALSA sequencer");
    }
    snd_seq_set_client_name(sequencer_, name);
    own_.client = snd_seq_client_id(sequencer_);
    own_.port = snd_seq_create_simple_port(sequencer_, "out",
                                           SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ, type);
    input_.client = inputOfThisProcess();
  }
  SequencerClient(const SequencerClient&) = delete;
  SequencerClient& operator=(const SequencerClient&) = delete;
  ~SequencerClient() { snd_seq_close(sequencer_); }

  std::string sourceName() const { return fmt::format("ALSA: {}:out {}:{}", name_, own_.client, own_.port); }
  bool connect() { return snd_seq_subscribe_port(sequencer_, linkTo(input_).get()) >= 0; }
  bool disconnect() { return snd_seq_unsubscribe_port(sequencer_, linkTo(input_).get()) >= 0; }
  bool isConnected() { return snd_seq_get_port_subscription(sequencer_, linkTo(input_).get()) >= 0; }

  /// Keeps all others from connecting, until `release`.
  bool reserve() {
    sink_ = {own_.client, static_cast<std::uint8_t>(snd_seq_create_simple_port(
                              sequencer_, "sink", SND_SEQ_PORT_CAP_WRITE, SND_SEQ_PORT_TYPE_APPLICATION))};
    const Link link = linkTo(sink_);
    snd_seq_port_subscribe_set_exclusive(link.get(), 1);
    return snd_seq_subscribe_port(sequencer_, link.get()) >= 0;
  }
  void release() { snd_seq_delete_simple_port(sequencer_, sink_.port); }

  /// Returns false if the input has no room for it.
  bool sendEvent(snd_seq_event_t event) {
    event.source = own_;
    event.dest = input_;
    event.queue = SND_SEQ_QUEUE_DIRECT;
    return snd_seq_event_output_direct(sequencer_, &event) >= 0;
  }
  bool send(const std::vector<std::uint8_t>& bytes) {
    snd_midi_event_t* encoder = nullptr;
    snd_midi_event_new(bytes.size() + 3, &encoder);
    snd_seq_event_t event{};
    snd_midi_event_encode(encoder, bytes.data(), std::ssize(bytes), &event);
    const bool sent = sendEvent(event);
    snd_midi_event_free(encoder);
    return sent;
  }

 private:
  using Link = std::unique_ptr<snd_seq_port_subscribe_t, decltype(&snd_seq_port_subscribe_free)>;

  Link linkTo(snd_seq_addr_t destination) const {
    snd_seq_port_subscribe_t* link = nullptr;
    snd_seq_port_subscribe_malloc(&link);
    snd_seq_port_subscribe_set_sender(link, &own_);
    snd_seq_port_subscribe_set_dest(link, &destination);
    return {link, &snd_seq_port_subscribe_free};
  }

  /// The user's own editor may be running under the same name.
  int inputOfThisProcess() const {
    snd_seq_client_info_t* client = nullptr;
    snd_seq_client_info_malloc(&client);
    const std::unique_ptr<snd_seq_client_info_t, decltype(&snd_seq_client_info_free)> owner(
        client, &snd_seq_client_info_free);
    while (snd_seq_query_next_client(sequencer_, client) >= 0) {
      if (snd_seq_client_info_get_pid(client) == ::getpid() &&
          std::string_view(snd_seq_client_info_get_name(client)) == kMidiClientName) {
        return snd_seq_client_info_get_client(client);
      }
    }
    throw std::runtime_error("this process has no MIDI input");
  }

  std::string name_;
  snd_seq_t* sequencer_ = nullptr;
  snd_seq_addr_t own_{};
  snd_seq_addr_t input_{};
  snd_seq_addr_t sink_{};
};

/// It opens the port alone, because a MidiInput would connect to the user's own keyboard.
class AlsaMidi : public testing::Test {
 protected:
  using Heard = std::vector<MidiMessage>;

  void SetUp() override {
    if (::access("/dev/snd/seq", R_OK | W_OK) != 0) {
      GTEST_SKIP() << "There is no ALSA sequencer here: /dev/snd/seq cannot be opened";
    }
    isolateFromSoundServers(folder_.path());
    std::ofstream(std::getenv("ALSA_CONFIG_PATH")) << "seq.default { type hw }\n";
    port = openSystemMidiPort(merger);
    ASSERT_TRUE(port);
  }

  /// All that has come since the last call, once that is `count` messages.
  Heard next(std::size_t count) {
    waitUntil([&] {
      const std::scoped_lock held(merger);
      return heard_.size() >= count;
    });
    const std::scoped_lock held(merger);
    return std::exchange(heard_, {});
  }

  /// Whether the port offers it as a keyboard. Nothing if it does not offer it.
  std::optional<bool> isKeyboard(const std::string& name) const {
    const std::vector<MidiSource> sources = port->sources();
    const auto found = std::ranges::find(sources, name, &MidiSource::name);
    return found != sources.end() ? std::optional(found->isKeyboard) : std::nullopt;
  }

 private:
  ScratchFolder folder_;
  Heard heard_;

 protected:
  MidiMerger merger{[this](MidiMessage message) { heard_.push_back(message); }};
  std::unique_ptr<MidiPort> port;
};

TEST_F(AlsaMidi, ChannelMessagesAndResetsArriveAndTheRestDoesNot) {
  SequencerClient daw("daw");
  ASSERT_TRUE(daw.connect());
  const Heard played{{0x93, 60, 100}, {0xB3, 64, 127}, {0xE3, 0, 0},   {0xE3, 127, 127}, {0xE3, 1, 64},
                     {0xA3, 60, 33},  {0xB3, 101, 0},  {0xB3, 100, 0}, {0xB3, 6, 12},    {0x83, 60, 40}};
  for (const MidiMessage& message : played) {
    daw.send({message.status, message.first, message.second});
  }
  EXPECT_EQ(next(played.size()), played);

  std::vector<std::uint8_t> dump(300, 0x11);
  dump.front() = 0xF0;
  dump.back() = 0xF7;
  daw.send(dump);
  daw.send({0xF8});
  daw.send({0xFE});
  daw.send({0xF2, 1, 2});
  daw.send({0xF0, 0x7E, 0x7F, 0x09, 0x01, 0xF7});
  daw.send({0xF0, 0x41, 0x10, 0x42, 0x12, 0x40, 0x00, 0x7F, 0x00, 0x41, 0xF7});
  daw.send({0xF0, 0x43, 0x10, 0x4C, 0x00, 0x00, 0x7E, 0x00, 0xF7});
  daw.send({0xFF});
  daw.send({0xD2, 77});
  const MidiMessage reset = MidiMessage::systemReset();
  EXPECT_EQ(next(5), (Heard{reset, reset, reset, reset, {0xD2, 77, 0}}));
}

TEST_F(AlsaMidi, AnEventThatStandsForSeveralControllersArrivesAsAllOfThem) {
  SequencerClient daw("daw");
  const auto send = [&](snd_seq_event_type_t type, unsigned parameter, int high, int low) {
    snd_seq_event_t event{};
    snd_seq_ev_set_controller(&event, 2, parameter, high * 128 + low);
    event.type = type;
    daw.sendEvent(event);
  };
  send(SND_SEQ_EVENT_REGPARAM, 1, 70, 5);
  EXPECT_EQ(next(4), (Heard{{0xB2, 101, 0}, {0xB2, 100, 1}, {0xB2, 6, 70}, {0xB2, 38, 5}}));
  send(SND_SEQ_EVENT_CONTROL14, 7, 90, 3);
  EXPECT_EQ(next(2), (Heard{{0xB2, 7, 90}, {0xB2, 39, 3}}));
}

TEST_F(AlsaMidi, AnUnpluggedKeyboardEndsOnlyItsOwnKeysAndPlaysWhenItIsBack) {
  SequencerClient daw("daw");
  ASSERT_TRUE(daw.connect());
  auto piano = std::make_unique<SequencerClient>("piano", SND_SEQ_PORT_TYPE_HARDWARE);
  const std::string name = piano->sourceName();
  EXPECT_EQ(isKeyboard(name), true);
  EXPECT_EQ(isKeyboard(daw.sourceName()), false);
  port->listenTo(name);
  EXPECT_TRUE(piano->isConnected());
  EXPECT_EQ(port->guests(), std::vector<std::string>{"ALSA: daw"});
  daw.send({0x90, 40, 100});
  piano->send({0x90, 60, 100});
  piano->send({0xB0, 64, 127});
  ASSERT_EQ(next(3).size(), 3U);

  piano.reset();
  EXPECT_EQ(next(2), (Heard{{0x80, 60, 0}, MidiMessage::control(0, Controller::Reset)}));
  EXPECT_TRUE(waitUntil([this] { return port->needsConnecting(); }));
  EXPECT_EQ(isKeyboard(name), std::nullopt);

  piano = std::make_unique<SequencerClient>("piano", SND_SEQ_PORT_TYPE_HARDWARE);
  port->listenTo(piano->sourceName());
  EXPECT_TRUE(piano->isConnected());
  EXPECT_FALSE(port->needsConnecting());
  piano->send({0x90, 62, 100});
  piano->send({0x90, 62, 80});
  EXPECT_EQ(next(3), (Heard{{0x90, 62, 100}, {0x80, 62, 0}, {0x90, 62, 80}}));
}

TEST_F(AlsaMidi, KeysEndWhenAnotherSourceIsChosenTheConnectionIsCutOrThePortCloses) {
  SequencerClient piano("piano");
  SequencerClient daw("daw");
  port->listenTo(piano.sourceName());
  piano.send({0x90, 60, 100});
  port->listenTo(daw.sourceName());
  EXPECT_EQ(next(2), (Heard{{0x90, 60, 100}, MidiMessage::allNotesOff(0)}));
  EXPECT_FALSE(piano.isConnected());

  daw.send({0x95, 40, 100});
  ASSERT_TRUE(daw.disconnect());
  EXPECT_EQ(next(2), (Heard{{0x95, 40, 100}, MidiMessage::allNotesOff(5)}));
  EXPECT_FALSE(port->needsConnecting());

  ASSERT_TRUE(piano.connect());
  piano.send({0x91, 50, 100});
  ASSERT_EQ(next(1).size(), 1U);
  port.reset();
  EXPECT_EQ(next(1), Heard{MidiMessage::allNotesOff(1)});
}

TEST_F(AlsaMidi, AKeyboardThatIsInUseIsAwaited) {
  SequencerClient piano("piano");
  if (!piano.reserve()) {
    GTEST_SKIP() << "Another program connects itself to each new port";
  }
  port->listenTo(piano.sourceName());
  EXPECT_TRUE(port->needsConnecting());
  piano.release();
  port->listenTo(piano.sourceName());
  EXPECT_TRUE(piano.isConnected());
  EXPECT_FALSE(port->needsConnecting());
}

TEST_F(AlsaMidi, AKeyboardThatAPatchBayHasConnectedNeedsNoConnecting) {
  SequencerClient piano("piano");
  ASSERT_TRUE(piano.connect());
  port->listenTo(piano.sourceName());
  EXPECT_FALSE(port->needsConnecting());
  EXPECT_TRUE(port->guests().empty());
}

TEST_F(AlsaMidi, ABurstOfControllersForAllChannelsArrivesWhole) {
  constexpr int kBurst = kMidiChannels * 100;
  SequencerClient daw("daw");
  {
    const std::scoped_lock stalled(merger);
    for (int i = 0; i < kBurst; ++i) {
      ASSERT_TRUE(daw.send({0xB0, 7, 100})) << i;
    }
  }
  EXPECT_EQ(std::ssize(next(kBurst)), kBurst);
}

TEST_F(AlsaMidi, AKeyWhoseLiftIsLostInAFloodEnds) {
  SequencerClient daw("daw");
  daw.send({0x90, 60, 100});
  ASSERT_EQ(next(1).size(), 1U);
  {
    const std::scoped_lock stalled(merger);
    // The reader may take some before it stalls.
    for (int i = 0; i < 10000; ++i) {
      daw.send({0xF8});
    }
    ASSERT_FALSE(daw.send({0x80, 60, 0}));
  }
  EXPECT_EQ(next(1), Heard{MidiMessage::allNotesOff(0)});
}

}  // namespace
}  // namespace wavematch::test
