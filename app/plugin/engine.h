#pragma once

#include <chrono>

#include "app/plugin/controls.h"
#include "app/plugin/kept_setup.h"
#include "app/plugin/sound_loader.h"
#include "core/play/block_cursor.h"
#include "core/play/limiter.h"
#include "core/play/part_budget.h"

namespace wavematch::plugin {

inline bool isPlayableRate(double sampleRate) {
  return sampleRate >= kLowestSampleRate && sampleRate <= kHighestSampleRate;
}

/// One instance, without what belongs to a plug-in format.
class Engine {
 public:
  /// Either side is empty if the host takes none.
  struct Output {
    std::span<float> left{};
    std::span<float> right{};
    Frames frames = 0;
  };

  /// The first two of a host's buffers. There may be fewer, and any may be null.
  static Output outputInto(std::span<float* const> channels, Frames frames);

  /// What a song keeps, beside the controls.
  struct State {
    PerSlot<StoredSound> sounds{};
    std::string setup{};      ///< See `formatSetup`.
    PerSlot<Path> awaited{};  ///< Files that were chosen, and are still being matched or read.
  };

  /// The rate may be 0 until it is known. `loaded` is as for `SoundLoader`.
  Engine(int sampleRate, std::function<void(SoundSlot)> loaded);

  SoundStore& sounds() { return sounds_; }
  const SoundStore& sounds() const { return sounds_; }
  SoundLoader& loader() { return loader_; }
  const SoundLoader& loader() const { return loader_; }

  /// Never while `run` runs.
  void setSampleRate(int sampleRate);
  /// Any thread but the audio thread may ask, also while `run` runs.
  State state();
  /// Likewise, but one at a time. Returns a message for each part that cannot be read.
  std::vector<std::string> restore(const State& state);

  // For the audio thread. They never allocate, free or lock, and wait only in an export.

  /// Forgets all sound and all controllers, but not the MIDI setup. Between blocks.
  void reset();
  /// Fills the output. `playEvents(cursor)` advances the cursor to each event, and has it obeyed.
  template <typename PlayEvents>
  void run(const ControlValues& controls, const Output& output, PlayEvents playEvents) {
    const Clock::time_point began = Clock::now();
    const Index mostParts = controls.isOn(Control::Freewheel) ? Performer::kAllParts : budget_.parts();
    beginBlock(controls, output);
    BlockCursor cursor(performer_, output.left, output.right, mostParts);
    playEvents(cursor);
    const Index parts = cursor.finish();
    endBlock(output);
    if (mostParts != Performer::kAllParts && output.frames > 0 && sampleRate_ > 0) {
      budget_.learn(parts, std::chrono::duration<Seconds>(Clock::now() - began).count(),
                    static_cast<double>(output.frames) / sampleRate_);
    }
  }
  // These take effect where the cursor stands.
  void obey(MidiMessage message, Origin origin = Origin::Midi) { performer_.obey(message, origin); }
  void setControls(const ControlValues& controls);
  void silence() { performer_.silence(); }

  const Performer& performer() const { return performer_; }
  /// The next key plays what was loaded last. Each block begins with this.
  void takeUpSounds() { relay_.takeUp(performer_); }
  /// Returns whether `SoundStore::freeFinished` has more to free.
  bool retireSounds() { return relay_.retireUnused(performer_); }
  /// After each block. Returns whether MIDI has changed what the song keeps.
  bool publishSetup() { return setup_.publish(performer_.setup()); }

 private:
  using Clock = std::chrono::steady_clock;

  void takeUpRestoredSetup();
  void beginBlock(const ControlValues& controls, const Output& output);
  void endBlock(const Output& output);

  int sampleRate_;
  InstrumentRelay relay_;
  SoundStore sounds_;
  SharedSetup setup_;
  SharedSetup restoredSetup_;
  std::atomic<std::uint32_t> setupsRestored_ = 0;
  std::atomic<std::uint32_t> setupsTakenUp_ = 0;

  // The audio thread's.
  Performer performer_;
  PartBudget budget_;
  Limiter limiter_;
  Trigger silence_;
  Trigger export_;

  SoundLoader loader_;  ///< Last, so that its threads end first.
};

}  // namespace wavematch::plugin
