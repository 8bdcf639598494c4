#pragma once

#include <lilv/lilv.h>
#include <lv2/atom/forge.h>
#include <lv2/log/log.h>
#include <lv2/worker/worker.h>

#include <deque>
#include <map>
#include <mutex>
#include <optional>

#include "core/dsp/sound.h"
#include "core/io/files.h"
#include "core/model/midi.h"
#include "core/play/ring.h"

namespace wavematch::test {

/// What the instances of a host share: the plug-in that was built, and the numbers of URIs.
class PluginWorld {
 public:
  PluginWorld();

  LilvWorld* world() const { return world_.get(); }
  const LilvPlugin* plugin() const { return plugin_; }
  LV2_URID idOf(const std::string& uri);

  LV2_URID_Map map;
  LV2_URID_Unmap unmap;

 private:
  std::unique_ptr<LilvWorld, void (*)(LilvWorld*)> world_;
  const LilvPlugin* plugin_ = nullptr;
  std::mutex mutex_;
  std::deque<std::string> uris_;
};

enum class FileProperty : std::uint8_t { First, Second };

/// An instance in a small host. It finds the ports by their symbols, as a real one does.
class HostedPlugin {
 public:
  static constexpr Frames kLongestBlock = 8192;

  explicit HostedPlugin(PluginWorld& world, double sampleRate = 48000);
  HostedPlugin(const HostedPlugin&) = delete;
  HostedPlugin& operator=(const HostedPlugin&) = delete;
  ~HostedPlugin();

  float& control(const std::string& symbol) { return controls_.at(symbol); }
  LilvInstance* instance() const { return instance_; }

  /// Each adds to the events of the next block.
  void send(MidiMessage message, Frames frame = 0);
  void sendAtom(const std::string& type, std::string_view body);
  void choose(const Path& file, FileProperty property = FileProperty::First);
  void askForFile();

  /// Runs one block and delivers the worker's responses. Unless it `worksAtOnce`, it never allocates or
  /// locks.
  void runBlock(Frames frames);
  /// Does the jobs that wait. One other thread may call it.
  void work();
  /// Runs blocks of 256 frames, and works between them.
  Sound hear(Seconds duration);
  std::span<const float> left() const { return std::span(left_).first(lastFrames_); }
  std::span<const float> right() const { return std::span(right_).first(lastFrames_); }

  /// Deactivates it and activates it again, as a bypass does.
  void bypass();

  /// Into a folder, as a song is saved, and back.
  void save(const Path& folder);
  void restore(const Path& folder);

  bool worksAtOnce = false;  ///< Within `run`, as in an offline render.
  std::string log;
  std::optional<Path> shownFile;  ///< By the replies that `hear` has seen.
  std::optional<Path> shownSecondFile;
  int changesTold = 0;

 private:
  struct Parcel {
    std::uint32_t size = 0;
    std::array<char, 4200> bytes{};
  };

  static LV2_Worker_Status post(Ring<Parcel>& ring, std::uint32_t size, const void* data);
  void doJob(std::uint32_t size, const void* data);
  void connectPorts();
  void clearEvents();
  void readReplies();

  PluginWorld* world_;
  double sampleRate_;
  LV2_Worker_Schedule schedule_;
  LV2_Log_Log logger_;
  LilvInstance* instance_ = nullptr;
  const LV2_Worker_Interface* worker_ = nullptr;
  Ring<Parcel> jobs_{64};
  Ring<Parcel> responses_{64};
  std::map<std::string, float> controls_;
  std::vector<std::uint64_t> events_;
  std::vector<std::uint64_t> replies_;
  LV2_URID midiEvent_;
  LV2_Atom_Forge forge_{};
  LV2_Atom_Forge_Frame sequence_{};
  std::vector<float> left_;
  std::vector<float> right_;
  Frames lastFrames_ = 0;
};

}  // namespace wavematch::test
