#pragma once

#include <atomic>
#include <cstdint>

#include "core/play/shared_sound.h"
#include "core/synth/synth.h"

namespace wavematch {

enum class Source : std::uint8_t { Recording, Synthetic, Difference };

/// All that decides what is heard, at the device's rate. Immutable once handed over.
struct PlaybackPlan {
  std::shared_ptr<const Synth> synth{};       ///< May be null: silence.
  std::shared_ptr<const Synth> rightSynth{};  ///< Null in mono.
  SharedSound recording{};
  Frames frames = 0;  ///< The sound's length.
  Source source = Source::Synthetic;
  bool playing = false;
  bool looping = false;
  Frames begin = 0;  ///< The stretch that is played or looped.
  Frames end = 0;
  Frames cueFrame = 0;    ///< Where to jump to...
  std::uint64_t cue = 0;  ///< ...whenever this number changes.
};

/// Turns plans into samples, cross-fading at every change, seam, start and stop.
///
/// One control thread calls `submit`; one audio thread calls `mix`. `mix` never allocates, frees,
/// locks or waits: plans that it has finished with are freed by a later `submit`.
class Mixer {
 public:
  explicit Mixer(int sampleRate);

  void submit(PlaybackPlan plan);
  /// Fills both channels, or without `right` only the left.
  void mix(std::span<float> left, std::span<float> right = {});

  /// The next frame to be mixed, once the audio thread has acted on `cue`.
  std::optional<Frames> position(std::uint64_t cue) const;
  /// Whether the playing that began with `cue` has reached its end.
  bool finished(std::uint64_t cue) const { return finishedCue_.load() == cue; }

  /// How long a cross-fade lasts, and the fade at each end of the sound.
  Frames fadeFrames() const { return std::ssize(fadeIn_); }
  Frames edgeFrames() const { return edgeFrames_; }

 private:
  static constexpr Index kBlock = 128;

  struct Entry {
    PlaybackPlan plan;
    std::uint64_t serial = 0;
  };

  struct Voice {
    const Entry* entry = nullptr;
    Frames position = 0;
    bool sounding = false;

    bool isStereo() const { return sounding && (entry->plan.rightSynth || entry->plan.recording.right); }
  };

  void takeUpChanges();
  void mixBlock(std::span<float> left, std::span<float> right);
  void mixChannel(Side side, std::span<float> out) const;
  void play(const Voice& voice, Side side, std::span<float> out) const;

  // The control thread's.
  std::vector<std::unique_ptr<Entry>> entries_;
  std::uint64_t submitted_ = 0;

  // Shared.
  std::atomic<const Entry*> pending_ = nullptr;
  std::atomic<std::uint64_t> oldestInUse_ = 0;
  std::atomic<Frames> position_ = 0;
  std::atomic<std::uint64_t> startedCue_ = 0;
  std::atomic<std::uint64_t> finishedCue_ = 0;

  // The audio thread's.
  std::vector<float> fadeIn_;
  Frames edgeFrames_;
  Voice incoming_;
  Voice outgoing_;
  Frames faded_;
  bool incomingFades_ = true;
};

}  // namespace wavematch
