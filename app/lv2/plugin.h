#pragma once

#include "app/lv2/patch_messages.h"
#include "app/lv2/ports.h"
#include "app/lv2/song_state.h"
#include "app/plugin/engine.h"

namespace wavematch::plugin::lv2 {

/// One instance. `run` and `takeResponse` never allocate, free, lock or wait. Whatever takes time goes to the
/// host's worker.
class Plugin {
 public:
  Plugin(int sampleRate, const LV2_Feature* const* features);

  Ports& ports() { return ports_; }

  void activate();
  void run(Frames frames);

  /// Does a job that `run` has asked for. Returns the response for `takeResponse`, if there is one.
  std::optional<std::string> work(std::string_view request);
  void takeResponse(std::string_view response);

  LV2_State_Status save(LV2_State_Store_Function store, LV2_State_Handle handle,
                        const LV2_Feature* const* features);
  /// Never while `run` runs. It needs no worker, since some hosts have none yet.
  LV2_State_Status restore(LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle,
                           const LV2_Feature* const* features);

 private:
  enum class RequestKind : std::uint8_t { Load, Reload, Report, Free };
  /// A path follows it.
  struct WorkerRequest {
    std::uint32_t song = 0;
    RequestKind kind = RequestKind::Load;
    SoundSlot slot = SoundSlot::First;
    bool succeeded = false;
  };

  /// The file that the host is to show.
  struct ShownFile {
    std::array<char, kPathRoom> path{};
    bool owed = false;
  };

  void ask(RequestKind kind, SoundSlot slot = SoundSlot::First, std::string_view path = {});
  void playEvents(BlockCursor& cursor);
  void obey(const LV2_Atom& message);
  void show(SoundSlot slot, std::string_view file);
  void reply();

  Host host_;
  Ports ports_;
  PerSlot<std::atomic<bool>> matched_;  ///< A match has ended, and the host has not been told.

  // The audio thread's.
  PatchMessages messages_;
  Trigger reload_;
  PerSlot<ShownFile> shown_;
  bool owesChange_ = false;

  Engine engine_;  ///< Last, since its threads set `matched_`.
};

}  // namespace wavematch::plugin::lv2
