#pragma once

#include "app/vst3/com.h"
#include "app/vst3/event_merger.h"

namespace wavematch::plugin::vst3 {

/// The part of the plug-in that makes sound.
class Processor {
 public:
  Processor(Object& whole, Instance& instance);

  Interface* audio() { return &audio_; }
  Interface* needs() { return &needs_; }

  v3_result setActive(bool active);

  // The host's calls.
  v3_result setUp(v3_process_setup* setup);
  v3_result setProcessing(v3_bool processing);
  v3_result process(v3_process_data* block);
  std::uint32_t tailFrames();

 private:
  Interface audio_;
  Interface needs_;
  Instance* instance_;
  EventMerger events_;
  std::atomic<double> sampleRate_;
  std::atomic<bool> offline_ = false;  ///< Some hosts say so in the setup alone.
  bool active_ = false;
};

}  // namespace wavematch::plugin::vst3
