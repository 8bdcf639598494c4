#pragma once

#include <functional>
#include <future>

#include "app/plugin/engine.h"
#include "app/plugin/parameters.h"
#include "app/plugin/sound_loader.h"
#include "core/play/ring.h"

namespace wavematch::plugin {

/// What a format passes on to its host.
class HostLink {
 public:
  HostLink() = default;
  HostLink(const HostLink&) = delete;
  HostLink& operator=(const HostLink&) = delete;
  virtual ~HostLink() = default;

  // On the main thread, as the user takes hold of a control, moves it and lets it go.
  virtual void beginEdit(Control control) = 0;
  virtual void edit(Control control, double value) = 0;
  virtual void endEdit(Control control) = 0;
  /// The song needs saving. On any thread but the audio thread.
  virtual void songChanged() = 0;
  /// There is something for `Instance::run` to do. On the main thread.
  virtual void wake() = 0;
};

/// All that the window shows of a slot.
struct SlotStatus {
  Path file{};  ///< What was chosen. Empty for the built-in sound, and for no second sound.
  /// Of what plays. Null for no second sound, and until the first has been read.
  std::shared_ptr<const SoundSummary> sound{};
  std::optional<LoadProgress> loading{};
  std::string failure{};               ///< Of the last thing that was asked of the slot. It names the file.
  std::vector<std::string> remarks{};  ///< What the last match left out or warned of.

  bool operator==(const SlotStatus&) const = default;
};

/// One plug-in with a window, as CLAP and VST3 have it. Unlike LV2, they give it neither a worker nor its
/// controls, and may restore a song while it plays.
class Instance {
 public:
  explicit Instance(HostLink& host);
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;
  ~Instance() = default;

  // For the window, on the main thread. None waits for a file.

  double value(Control control) const { return values_.at(static_cast<std::size_t>(control)); }
  void beginEdit(Control control) { host_->beginEdit(control); }
  /// Only between `beginEdit` and `endEdit`.
  void edit(Control control, double value);
  void endEdit(Control control) { host_->endEdit(control); }
  /// As the control or controller 16 has last set it.
  double heardMorph() const { return heardMorph_; }

  SlotStatus status(SoundSlot slot) const;
  /// A project, an instrument, a recording, an SFZ file or a folder. No file means the built-in sound, or no
  /// second sound. It replaces what the slot was loading.
  void choose(SoundSlot slot, const Path& file);
  /// Reads its file again, if it has one.
  void reload(SoundSlot slot);
  void cancel(SoundSlot slot);
  /// A sound that has no file of its own is first saved as one, which becomes the slot's file.
  void openInEditor(SoundSlot slot);
  void dismissMessages(SoundSlot slot) { engine_.sounds().tell(slot, {}); }

  /// Those that a finger or a pedal holds.
  KeySet heldKeys() const;
  /// A key of the window. A velocity of 0 lets it go.
  void playKey(int key, int velocity);
  void silence();

  // For the format, on the main thread.

  /// Prepares the sounds. Returns false for a rate that cannot be played. Never while `run` runs.
  bool activate(double sampleRate);
  /// What the audio thread is to play from its next block on.
  void setValue(Control control, double value);
  /// For a value that the audio thread gets from the host by itself.
  void showValue(Control control, double value);
  std::string save();
  /// Returns false if the bytes are damaged. Then the sound stays, and if it is only the built-in one, `save`
  /// gives those bytes back.
  bool restore(std::string bytes);

  /// The next block forgets all sound. Any thread may ask.
  void reset() { resetAsked_ = true; }

  // For the audio thread. They never allocate, free or lock, and wait only in an export.

  /// `playEvents(cursor)` advances the cursor to each event, and calls `obey` or `automate`.
  template <typename PlayEvents>
  void run(const Engine::Output& output, bool offline, PlayEvents playEvents) {
    takeUpValues(offline);
    engine_.run(controls_, output, [&](BlockCursor& cursor) {
      takeUpKeys();
      playEvents(cursor);
    });
    publish();
  }
  void obey(MidiMessage message) { engine_.obey(message); }
  void automate(Control control, double value);

 private:
  using KeyWords = std::array<std::atomic<std::uint64_t>, 2>;

  void tidyUntil(const std::future<void>& closing);
  void takeUpValues(bool offline);
  void takeUpKeys();
  void publish();

  HostLink* host_;
  std::array<std::atomic<float>, kControlCount> values_{};  ///< What is shown and saved.
  std::atomic<std::uint32_t> changedValues_ = 0;            ///< A bit for each that `run` is to take up.
  Ring<MidiMessage> windowKeys_;
  std::atomic<bool> silenceAsked_ = false;
  std::atomic<bool> resetAsked_ = false;
  std::atomic<bool> soundsRetired_ = false;
  std::atomic<bool> setupChanged_ = false;
  KeyWords heldKeys_{};
  std::atomic<double> heardMorph_ = 0;
  std::mutex unreadMutex_;
  std::string unreadSong_;  ///< Damaged bytes, which are saved again until a sound is chosen.
  ControlValues controls_;  ///< The audio thread's.
  Engine engine_;
  std::jthread tidier_;         ///< It frees old sounds, and tells the host of what MIDI has changed.
  std::promise<void> closing_;  ///< After the tidier, which ends when this is destroyed.
};

}  // namespace wavematch::plugin
