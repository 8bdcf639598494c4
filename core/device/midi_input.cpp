#include "core/device/midi_input.h"

#include <string_view>
#include <utility>

namespace wavematch {
namespace {

/// ALSA ends a name with numbers that change with the order of plugging in.
std::string_view withoutAddress(std::string_view name) {
  return name.starts_with(kAlsaSourcePrefix) ? name.substr(0, name.rfind(' ')) : name;
}

}  // namespace

std::string bestMidiSource(const std::vector<MidiSource>& sources, const std::string& wanted,
                           const std::string& present) {
  const auto isWanted = [&](const MidiSource& source) {
    return withoutAddress(source.name) == withoutAddress(wanted);
  };
  const auto best = std::ranges::max_element(sources, {}, [&](const MidiSource& source) {
    return std::tuple(source.name == wanted, isWanted(source), source.isKeyboard, source.name == present);
  });
  return best != sources.end() && (isWanted(*best) || best->isKeyboard) ? best->name : std::string();
}

MidiInput::MidiInput(std::string wantedSource, MidiMerger::Receive receive) : merger_(std::move(receive)) {
  choose(std::move(wantedSource));
}

void MidiInput::choose(std::string wantedSource) {
  wanted_ = std::move(wantedSource);
  openMissingPorts();
  source_ = bestMidiSource(sources(), wanted_, {});
  for (MidiPort* port : ports()) {
    port->listenTo(source_);
  }
  listSenders();
}

void MidiInput::setChannels(ChannelSet channels) {
  const std::scoped_lock held(merger_);
  merger_.setChannels(channels);
}

void MidiInput::poll() {
  dropEndedJack();
  // Most users have no JACK, so it is awaited only with a reason.
  if (!jack_ && (awaitingJack_ || wanted_.starts_with(kJackSourcePrefix))) {
    jack_ = openJackMidiPort(merger_);
  }
  const std::string best = bestMidiSource(sources(), wanted_, source_);
  const std::string last = std::exchange(source_, yielding_ && best != wanted_ ? "" : best);
  for (MidiPort* port : ports()) {
    if (source_ != last || port->needsConnecting()) {
      port->listenTo(source_);
    }
  }
  listSenders();
}

void MidiInput::listSenders() {
  const bool refused = std::ranges::any_of(ports(), &MidiPort::isRefused);
  senders_.assign(source_.empty() ? 0 : 1, refused ? source_ + " is in use by another program" : source_);
  for (const MidiPort* port : ports()) {
    std::ranges::copy_if(port->guests(), std::back_inserter(senders_),
                         [this](const std::string& name) { return name != source_; });
  }
}

std::vector<std::string> MidiInput::findSources() {
  openMissingPorts();
  std::vector<std::string> names;
  std::ranges::transform(sources(), std::back_inserter(names), &MidiSource::name);
  return names;
}

void MidiInput::dropEndedJack() {
  if (jack_ && !jack_->poll()) {
    jack_.reset();
    awaitingJack_ = true;
    source_ = source_.starts_with(kJackSourcePrefix) ? "" : source_;
  }
}

void MidiInput::openMissingPorts() {
  dropEndedJack();
  jack_ = jack_ ? std::move(jack_) : openJackMidiPort(merger_);
  system_ = system_ ? std::move(system_) : openSystemMidiPort(merger_);
}

std::vector<MidiPort*> MidiInput::ports() const {
  std::vector open{jack_.get(), system_.get()};
  std::erase(open, nullptr);
  return open;
}

std::vector<MidiSource> MidiInput::sources() const {
  std::vector<MidiSource> all;
  for (const MidiPort* port : ports()) {
    std::ranges::move(port->sources(), std::back_inserter(all));
  }
  return all;
}

}  // namespace wavematch
