#pragma once

#include <travesty/audio_processor.h>

#include "app/plugin/instance.h"
#include "app/vst3/midi_parameters.h"

namespace wavematch::plugin::vst3 {

/// A host gives a block's notes in one list, and the points of each parameter in a queue of their own. This
/// plays them all in the order of their frames, however many there are. Only the constructor allocates.
class EventMerger {
 public:
  EventMerger();

  void play(const v3_process_data& block, Instance& instance, BlockCursor& cursor);

 private:
  /// The order on one frame is lost in VST3, so it is the one that a player would have sent.
  enum class Stage : std::uint8_t { Control, Exclusive, Controller, Note };

  /// The next item of the list or of a queue.
  struct Head {
    v3_param_value_queue** queue = nullptr;  ///< Null for the list.
    std::uint32_t id = 0;
    std::int32_t next = 0;
    std::int32_t count = 0;

    std::int32_t frame = -1;
    Stage stage = Stage::Note;
    int round = 0;  ///< How many of its queue's points came before it on that frame.
    int rank = 0;
    double normalised = 0;
  };

  /// Each returns false at the end.
  static bool advanceInQueue(Head& head);
  bool advanceInList(Head& head, v3_event_list** list);
  void addQueues(v3_param_changes** changes);
  void obey(const Head& head, Instance& instance) const;

  std::vector<Head> heap_;
  v3_event event_{};  ///< That of the list's head.
};

}  // namespace wavematch::plugin::vst3
