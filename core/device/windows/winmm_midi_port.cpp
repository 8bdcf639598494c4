#include <RtMidi.h>
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/device/midi_port.h"
#include "core/dsp/text.h"

namespace wavematch {
namespace {

/// Windows does not tell hardware from the cables that carry MIDI between programs.
bool isVirtualCable(const std::string& name) {
  const std::string plain = lowerCaseOf(name);
  return plain.find("loop") != std::string::npos || plain.find("through") != std::string::npos ||
         plain.find("virtual") != std::string::npos;
}

std::unique_ptr<RtMidiIn> makeWinmmInput() {
  auto input = std::make_unique<RtMidiIn>(RtMidi::WINDOWS_MM, kMidiClientName);
  input->setErrorCallback([](RtMidiError::Type /*type*/, const std::string& /*text*/, void* /*user*/) {});
  // We take no system-exclusive messages, and RtMidi frees their buffers twice when a keyboard is pulled out.
  input->setBufferSize(0, 0);
  return input;
}

/// Windows has no ports that others could connect to, and gives a source to one program at a time.
class WinmmMidiPort : public MidiPort {
 public:
  explicit WinmmMidiPort(MidiMerger& merger) : merger_(&merger) {}
  ~WinmmMidiPort() override { disconnect(); }

  std::vector<MidiSource> sources() const override {
    std::vector<MidiSource> found;
    std::ranges::transform(names(), std::back_inserter(found),
                           [](const std::string& name) { return MidiSource{name, !isVirtualCable(name)}; });
    return found;
  }

  std::vector<std::string> guests() const override { return {}; }

  void listenTo(const std::string& source) override {
    disconnect();
    const std::vector<std::string> all = names();
    const auto found = std::ranges::find(all, source);
    if (found == all.end()) {
      return;
    }
    sender_ = {.isKeyboard = !isVirtualCable(source)};
    input_ = makeWinmmInput();
    input_->setCallback(onMessage, this);
    input_->openPort(static_cast<unsigned>(found - all.begin()));
  }

  bool needsConnecting() const override { return isRefused(); }
  bool isRefused() const override { return input_ && !input_->isPortOpen(); }

 private:
  /// Without RtMidi's numbers, which change with the order of plugging in.
  std::vector<std::string> names() const {
    std::vector<std::string> all(lister_->getPortCount());
    std::map<std::string, int> twins;
    for (unsigned port = 0; port < all.size(); ++port) {
      const std::string numbered = lister_->getPortName(port);
      const std::string name = numbered.substr(0, numbered.rfind(' '));
      all[port] = ++twins[name] == 1 ? name : fmt::format("{} ({})", name, twins[name]);
    }
    return all;
  }

  // NOLINTNEXTLINE(readability-non-const-parameter): RtMidi's signature.
  static void onMessage(double /*delay*/, std::vector<unsigned char>* bytes, void* user) {
    auto& port = *static_cast<WinmmMidiPort*>(user);
    if (const std::optional<MidiMessage> message = midiMessageOf(*bytes)) {
      const std::scoped_lock held(*port.merger_);
      port.merger_->pass(port.sender_, *message);
    }
  }

  void disconnect() {
    input_.reset();
    const std::scoped_lock held(*merger_);
    merger_->end(sender_);
  }

  MidiMerger* merger_;
  MidiMerger::Sender sender_;
  std::unique_ptr<RtMidiIn> lister_ = makeWinmmInput();
  std::unique_ptr<RtMidiIn> input_;
};

}  // namespace

std::unique_ptr<MidiPort> openJackMidiPort(MidiMerger& /*merger*/) {
  return nullptr;
}

std::unique_ptr<MidiPort> openSystemMidiPort(MidiMerger& merger) {
  return std::make_unique<WinmmMidiPort>(merger);
}

}  // namespace wavematch
