#include "app/clap/clap_plugin.h"

#include "app/clap/clap_events.h"
#include "app/plugin/song_bytes.h"

namespace wavematch::plugin::clap {
namespace {

Engine::Output outputOf(const clap_process& block) {
  Engine::Output output{.frames = block.frames_count};
  if (block.audio_outputs_count > 0 && block.audio_outputs != nullptr &&
      block.audio_outputs->data32 != nullptr) {
    block.audio_outputs->constant_mask = 0;
    output =
        Engine::outputInto({block.audio_outputs->data32, block.audio_outputs->channel_count}, output.frames);
  }
  return output;
}

}  // namespace

Plugin::Plugin(const clap_host& host, const clap_plugin& calls)
    : host_(&host), calls_(calls), instance_(*this) {
  calls_.plugin_data = this;
}

void Plugin::init() {
  hostParams_ = static_cast<const clap_host_params*>(host_->get_extension(host_, CLAP_EXT_PARAMS));
  hostState_ = static_cast<const clap_host_state*>(host_->get_extension(host_, CLAP_EXT_STATE));
}

void Plugin::process(const clap_process& block) {
  if (block.out_events != nullptr) {
    edits_.send(*block.out_events);
  }
  instance_.run(outputOf(block), offline_, [&](BlockCursor& cursor) {
    forEachEvent(block.in_events, [&](const clap_event_header& event) { obey(event, cursor); });
  });
}

void Plugin::obey(const clap_event_header& event, BlockCursor& cursor) {
  cursor.advanceTo(event.time);
  if (const std::optional<NewValue> change = newValueIn(event)) {
    instance_.automate(change->control, change->value);
  } else if (const std::optional<Messages> messages = messagesIn(event)) {
    MidiMessage message = messages->first;
    for (int channel = 0; channel < messages->channels; ++channel, ++message.status) {
      instance_.obey(message);
    }
  }
}

void Plugin::flush(const clap_input_events* in, const clap_output_events* out) {
  if (out != nullptr) {
    edits_.send(*out);
  }
  forEachEvent(in, [this](const clap_event_header& event) {
    if (const std::optional<NewValue> change = newValueIn(event)) {
      instance_.setValue(change->control, change->value);
    }
  });
}

void Plugin::onMainThread() {
  if (songChanged_.exchange(false) && hostState_ != nullptr) {
    hostState_->mark_dirty(host_);
  }
}

bool Plugin::save(const clap_ostream& stream) {
  return writeSong(instance_.save(),
                   [&](std::string_view rest) { return stream.write(&stream, rest.data(), rest.size()); });
}

bool Plugin::load(const clap_istream& stream) {
  if (!instance_.restore(
          readSong([&](std::span<char> room) { return stream.read(&stream, room.data(), room.size()); }))) {
    return false;
  }
  if (hostParams_ != nullptr) {
    hostParams_->rescan(host_, CLAP_PARAM_RESCAN_VALUES);
  }
  return true;
}

void Plugin::beginEdit(Control control) {
  edits_.hold(control, true);
  requestFlush();
}

void Plugin::edit(Control control, double value) {
  edits_.move(control, value);
  requestFlush();
}

void Plugin::endEdit(Control control) {
  edits_.hold(control, false);
  requestFlush();
}

void Plugin::requestFlush() {
  if (hostParams_ != nullptr) {
    hostParams_->request_flush(host_);
  }
}

void Plugin::songChanged() {
  songChanged_ = true;
  host_->request_callback(host_);
}

void Plugin::wake() {
  host_->request_process(host_);
}

}  // namespace wavematch::plugin::clap
