#pragma once

#include <chrono>

#include "core/play/instrument_relay.h"
#include "core/play/limiter.h"
#include "core/play/part_budget.h"
#include "core/play/ring.h"

namespace wavematch {

/// A `Performer` for a sound device. It keeps within the time that a block has, and never clips.
///
/// One control thread calls `setInstrument`, `setControls`, `setMorph`, `play` and `silence`, one MIDI thread
/// `receive`, and one audio thread `addTo`. The last two never allocate, free, lock or wait.
class LivePerformer {
 public:
  using Clock = std::chrono::steady_clock;

  /// For the keys pressed from now on; those that sound keep the one that they began with. May be null.
  void setInstrument(std::shared_ptr<const PlayableInstrument> instrument) {
    relay_.offer(std::move(instrument));
  }
  /// The last that was set, unless `reset` has dropped it.
  std::shared_ptr<const PlayableInstrument> instrument() const { return relay_.latest(); }
  /// It takes effect at the start of the next block. A press may name its `take`.
  void play(MidiMessage message, std::optional<Index> take = std::nullopt, Origin origin = Origin::Screen) {
    fromControl_.push({message, take, origin});
  }
  /// These too take effect at the start of the next block.
  void setControls(const PlayControls& controls) {
    controls_ = controls;
    fromControl_.push({.controls = controls});
  }
  void setMorph(double morph) {
    controls_.morph = morph;
    fromControl_.push({.morph = morph});
  }
  void silence() { fromControl_.push({.silences = true}); }
  /// It takes effect one block after it arrived, so that a rhythm stays even.
  void receive(MidiMessage message, Clock::time_point arrived = Clock::now()) {
    fromMidi_.push({message, arrived});
  }
  /// Forgets all sound and waiting messages, and an instrument of another rate. The keyboard's setup stays.
  /// Only while no audio thread runs.
  void reset(int sampleRate);

  /// To both channels, or without `right` only to the left.
  void addTo(std::span<float> left, std::span<float> right = {}, Clock::time_point now = Clock::now());

  /// Whether a key or the pedal holds that key's sound, as of the last block.
  bool isHeld(int key) const { return held_.at(key).load(); }
  /// As in `Performer`, as of the last block.
  double morph() const { return morph_.load(); }

 private:
  struct Request {
    MidiMessage message{};
    std::optional<Index> take{};
    Origin origin = Origin::Screen;
    std::optional<PlayControls> controls{};
    std::optional<double> morph{};
    bool silences = false;
  };
  struct Arrival {
    MidiMessage message{};
    Clock::time_point time{};
  };

  PlayControls controls_;  ///< The control thread's.

  // Shared.

  InstrumentRelay relay_;
  Ring<Request> fromControl_{1024};
  Ring<Arrival> fromMidi_{4096};
  std::array<std::atomic<bool>, kHighestKey + 1> held_{};
  std::atomic<double> morph_ = 0;

  // The audio thread's.

  Performer performer_;
  PartBudget budget_;
  Limiter limiter_{1};
};

}  // namespace wavematch
