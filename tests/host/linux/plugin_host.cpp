#include "tests/host/linux/plugin_host.h"

#include <lv2/midi/midi.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>

#include <cstdarg>
#include <cstdio>
#include <cstring>

namespace wavematch::test {
namespace {

constexpr const char* kHostedUri = "urn:wavematch:instrument";
constexpr const char* kHostedFile = "urn:wavematch:instrument#file";
constexpr const char* kHostedSecondFile = "urn:wavematch:instrument#secondFile";
constexpr std::size_t kAtomWords = 4096;

using Node = std::unique_ptr<LilvNode, void (*)(LilvNode*)>;
using State = std::unique_ptr<LilvState, void (*)(LilvState*)>;

int logList(LV2_Log_Handle handle, LV2_URID /*type*/, const char* format, va_list values) {
  std::array<char, 8192> line{};
  const int size = std::vsnprintf(line.data(), line.size(), format, values);
  static_cast<HostedPlugin*>(handle)->log += line.data();
  return size;
}

int logLine(LV2_Log_Handle handle, LV2_URID type, const char* format, ...) {
  va_list values;
  va_start(values, format);
  const int size = logList(handle, type, format, values);
  va_end(values);
  return size;
}

}  // namespace

PluginWorld::PluginWorld()
    : map{this, [](LV2_URID_Map_Handle self,
                   const char* uri) { return static_cast<PluginWorld*>(self)->idOf(uri); }},
      unmap{this,
            [](LV2_URID_Unmap_Handle handle, LV2_URID id) {
              auto& self = *static_cast<PluginWorld*>(handle);
              const std::scoped_lock lock(self.mutex_);
              return id == 0 || id > self.uris_.size() ? nullptr : self.uris_[id - 1].c_str();
            }},
      world_(lilv_world_new(), lilv_world_free) {
  const Path bundle =
      std::filesystem::canonical("/proc/self/exe").parent_path().parent_path() / "lv2/wavematch.lv2/";
  lilv_world_load_bundle(world(),
                         Node(lilv_new_file_uri(world(), nullptr, bundle.c_str()), lilv_node_free).get());
  plugin_ = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(world()),
                                    Node(lilv_new_uri(world(), kHostedUri), lilv_node_free).get());
  if (plugin_ == nullptr) {
    throw FileError(bundle, "the plug-in is not there");
  }
}

LV2_URID PluginWorld::idOf(const std::string& uri) {
  const std::scoped_lock lock(mutex_);
  const auto index = static_cast<std::size_t>(std::ranges::find(uris_, uri) - uris_.begin());
  if (index == uris_.size()) {
    uris_.push_back(uri);
  }
  return index + 1;
}

HostedPlugin::HostedPlugin(PluginWorld& world, double sampleRate)
    : world_(&world),
      sampleRate_(sampleRate),
      schedule_{this,
                [](LV2_Worker_Schedule_Handle handle, std::uint32_t size, const void* data) {
                  auto& self = *static_cast<HostedPlugin*>(handle);
                  if (self.worksAtOnce) {
                    self.doJob(size, data);
                  }
                  return self.worksAtOnce ? LV2_WORKER_SUCCESS : post(self.jobs_, size, data);
                }},
      logger_{this, logLine, logList},
      events_(kAtomWords),
      replies_(kAtomWords),
      midiEvent_(world.idOf(LV2_MIDI__MidiEvent)),
      left_(kLongestBlock),
      right_(kLongestBlock) {
  const LV2_Feature mapping{LV2_URID__map, &world.map};
  const LV2_Feature working{LV2_WORKER__schedule, &schedule_};
  const LV2_Feature logging{LV2_LOG__log, &logger_};
  instance_ = lilv_plugin_instantiate(world.plugin(), sampleRate,
                                      std::array<const LV2_Feature*, 4>{&mapping, &working, &logging}.data());
  if (instance_ == nullptr) {
    throw std::runtime_error("the plug-in refused to start");
  }
  worker_ = static_cast<const LV2_Worker_Interface*>(
      lilv_instance_get_extension_data(instance_, LV2_WORKER__interface));
  lv2_atom_forge_init(&forge_, &world.map);
  clearEvents();
  connectPorts();
  lilv_instance_activate(instance_);
}

HostedPlugin::~HostedPlugin() {
  lilv_instance_deactivate(instance_);
  lilv_instance_free(instance_);
}

void HostedPlugin::connectPorts() {
  const LilvPlugin* plugin = world_->plugin();
  std::vector<float> defaults(lilv_plugin_get_num_ports(plugin));
  lilv_plugin_get_port_ranges_float(plugin, nullptr, nullptr, defaults.data());
  const std::map<std::string, void*> buffers{{"events", events_.data()},
                                             {"replies", replies_.data()},
                                             {"left", left_.data()},
                                             {"right", right_.data()}};
  for (std::uint32_t i = 0; i < defaults.size(); ++i) {
    const std::string symbol =
        lilv_node_as_string(lilv_port_get_symbol(plugin, lilv_plugin_get_port_by_index(plugin, i)));
    lilv_instance_connect_port(
        instance_, i, buffers.contains(symbol) ? buffers.at(symbol) : &(controls_[symbol] = defaults[i]));
  }
}

void HostedPlugin::clearEvents() {
  lv2_atom_forge_set_buffer(&forge_, reinterpret_cast<std::uint8_t*>(events_.data()),
                            sizeof(std::uint64_t) * events_.size());
  lv2_atom_forge_sequence_head(&forge_, &sequence_, 0);
}

void HostedPlugin::send(MidiMessage message, Frames frame) {
  const std::uint32_t channelSize = (message.status & 0xF0) == 0xD0 ? 2 : 3;
  const std::uint32_t size = message == MidiMessage::systemReset() ? 1 : channelSize;
  lv2_atom_forge_frame_time(&forge_, frame);
  lv2_atom_forge_atom(&forge_, size, midiEvent_);
  lv2_atom_forge_write(&forge_, &message, size);
}

void HostedPlugin::sendAtom(const std::string& type, std::string_view body) {
  lv2_atom_forge_frame_time(&forge_, 0);
  lv2_atom_forge_atom(&forge_, body.size(), world_->idOf(type));
  lv2_atom_forge_write(&forge_, body.data(), body.size());
}

void HostedPlugin::choose(const Path& file, FileProperty property) {
  LV2_Atom_Forge_Frame object{};
  lv2_atom_forge_frame_time(&forge_, 0);
  lv2_atom_forge_object(&forge_, &object, 0, world_->idOf(LV2_PATCH__Set));
  lv2_atom_forge_key(&forge_, world_->idOf(LV2_PATCH__property));
  lv2_atom_forge_urid(&forge_,
                      world_->idOf(property == FileProperty::First ? kHostedFile : kHostedSecondFile));
  lv2_atom_forge_key(&forge_, world_->idOf(LV2_PATCH__value));
  lv2_atom_forge_path(&forge_, file.c_str(), file.native().size());
  lv2_atom_forge_pop(&forge_, &object);
}

void HostedPlugin::askForFile() {
  const LV2_Atom_Object_Body question{0, world_->idOf(LV2_PATCH__Get)};
  sendAtom(LV2_ATOM__Object, {reinterpret_cast<const char*>(&question), sizeof question});
}

LV2_Worker_Status HostedPlugin::post(Ring<Parcel>& ring, std::uint32_t size, const void* data) {
  Parcel parcel{size};
  std::memcpy(parcel.bytes.data(), data, std::min<std::size_t>(size, parcel.bytes.size()));
  return size <= parcel.bytes.size() && ring.push(parcel) ? LV2_WORKER_SUCCESS : LV2_WORKER_ERR_NO_SPACE;
}

void HostedPlugin::doJob(std::uint32_t size, const void* data) {
  const auto respond = [](LV2_Worker_Respond_Handle self, std::uint32_t bytes, const void* response) {
    return post(static_cast<HostedPlugin*>(self)->responses_, bytes, response);
  };
  worker_->work(lilv_instance_get_handle(instance_), respond, this, size, data);
}

void HostedPlugin::work() {
  jobs_.drain([this](const Parcel& job) { doJob(job.size, job.bytes.data()); });
}

void HostedPlugin::runBlock(Frames frames) {
  *reinterpret_cast<LV2_Atom*>(replies_.data()) = {sizeof(std::uint64_t) * (kAtomWords - 1), forge_.Chunk};
  lastFrames_ = frames;
  lilv_instance_run(instance_, frames);
  responses_.drain([this](const Parcel& response) {
    worker_->work_response(lilv_instance_get_handle(instance_), response.size, response.bytes.data());
  });
  clearEvents();
}

void HostedPlugin::readReplies() {
  const auto* sequence = reinterpret_cast<const LV2_Atom_Sequence*>(replies_.data());
  for (const LV2_Atom_Event* event = lv2_atom_sequence_begin(&sequence->body);
       !lv2_atom_sequence_is_end(&sequence->body, sequence->atom.size, event);
       event = lv2_atom_sequence_next(event)) {
    const auto* object = reinterpret_cast<const LV2_Atom_Object*>(&event->body);
    const LV2_Atom* path = nullptr;
    const LV2_Atom* property = nullptr;
    lv2_atom_object_get(object, world_->idOf(LV2_PATCH__value), &path, world_->idOf(LV2_PATCH__property),
                        &property, 0);
    if (object->body.otype == world_->idOf(LV2_PATCH__Set) && path != nullptr && property != nullptr) {
      const bool second =
          reinterpret_cast<const LV2_Atom_URID*>(property)->body == world_->idOf(kHostedSecondFile);
      (second ? shownSecondFile : shownFile) = reinterpret_cast<const char*>(path + 1);
    }
    changesTold += object->body.otype == world_->idOf(LV2_STATE__StateChanged) ? 1 : 0;
  }
}

Sound HostedPlugin::hear(Seconds duration) {
  constexpr Frames kUsualBlock = 256;
  Sound sound = Sound::stereo({{}, static_cast<int>(sampleRate_)}, {{}, static_cast<int>(sampleRate_)});
  while (sound.duration() < duration) {
    runBlock(kUsualBlock);
    readReplies();
    work();
    std::ranges::copy(left(), std::back_inserter(sound.channels.front().samples));
    std::ranges::copy(right(), std::back_inserter(sound.channels.back().samples));
  }
  return sound;
}

void HostedPlugin::bypass() {
  lilv_instance_deactivate(instance_);
  lilv_instance_activate(instance_);
}

void HostedPlugin::save(const Path& folder) {
  const State state(lilv_state_new_from_instance(world_->plugin(), instance_, &world_->map, nullptr,
                                                 folder.c_str(), folder.c_str(), folder.c_str(), nullptr,
                                                 nullptr, LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE, nullptr),
                    lilv_state_free);
  if (!state || lilv_state_save(world_->world(), &world_->map, &world_->unmap, state.get(), nullptr,
                                folder.c_str(), "state.ttl") != 0) {
    throw FileError(folder, "the state could not be saved");
  }
}

void HostedPlugin::restore(const Path& folder) {
  const State state(
      lilv_state_new_from_file(world_->world(), &world_->map, nullptr, (folder / "state.ttl").c_str()),
      lilv_state_free);
  if (!state) {
    throw FileError(folder, "the state could not be read");
  }
  lilv_state_restore(state.get(), instance_, nullptr, nullptr, 0, nullptr);
}

}  // namespace wavematch::test
