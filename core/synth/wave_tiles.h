#pragma once

#include <chrono>
#include <cstdint>

#include "core/dsp/peaks.h"
#include "core/model/note.h"
#include "core/synth/note_change.h"

namespace wavematch {

enum class Wave : std::uint8_t { Recording, Synthetic, Difference };

/// A note's waves, ready to plot, rendered a short tile at a time and only when asked for.
///
/// An edit marks the tiles that it touches as stale; they keep their old samples until they are renewed.
/// Tiles are immutable and shared, so a copy is cheap: another thread renews a copy, and `adopt` takes in its
/// work.
class WaveTiles {
 public:
  WaveTiles() = default;
  /// `recording` may be null.
  WaveTiles(const Note& note, std::shared_ptr<const PeakedSamples> recording);

  const Note& note() const { return note_; }
  /// `note` must have the length and rate of the first.
  void setNote(const Note& note);

  FrameSpan whole() const { return {0, note_.frames}; }
  /// In whole tiles.
  Frames staleFramesIn(FrameSpan frames) const;
  /// From the first stale tile to the last; empty if there is none.
  FrameSpan staleSpanIn(FrameSpan frames) const;
  /// About how much work `renew` has: as much as rendering so many frames of one cycle.
  double staleCostIn(FrameSpan frames) const;
  bool isFresh(FrameSpan frames) const { return staleFramesIn(frames) == 0; }
  /// Renders stale tiles within `frames`, the oldest first, on all cores. It begins none after `patience`,
  /// but for the first.
  void renew(FrameSpan frames, std::chrono::milliseconds patience = std::chrono::hours(1));
  /// Takes the newer tiles from a copy of this object, even if they have gone stale again since.
  void adopt(const WaveTiles& copy);

  /// Over the frames that exist and have been rendered.
  Extent extent(Wave wave, FrameSpan frames) const;
  /// The wave before the amplitude curves. False unless all of it is at hand and fresh.
  bool copyCarrier(Frames first, std::span<float> out) const;
  std::span<const float> recording() const { return recording_->samples(); }
  /// Renews all that is stale, and joins the tiles.
  Signal signalOf(Wave wave);

 private:
  /// Counts the notes that were set, from 1.
  using Version = std::uint64_t;

  struct Tile {
    Version version = 0;
    std::shared_ptr<const std::vector<float>> carrier;
    std::shared_ptr<const std::vector<float>> background;  ///< Null if the note has none.
    PeakedSamples synthetic;
    PeakedSamples difference;
    Extent wholeSynthetic{};
    Extent wholeDifference{};

    const PeakedSamples& of(Wave wave) const { return wave == Wave::Difference ? difference : synthetic; }
  };

  struct Slot {
    std::shared_ptr<const Tile> tile;
    Version carrierChanged = 1;
    Version soundChanged = 1;

    Version version() const { return tile ? tile->version : 0; }
    bool isFresh() const { return version() >= soundChanged; }
    bool hasFreshCarrier() const { return version() >= carrierChanged; }
  };

  /// The indices of the slots that hold any of the frames.
  FrameSpan slotsOf(FrameSpan frames) const;

  Note note_;
  Version version_ = 1;
  Version backgroundChanged_ = 1;
  std::shared_ptr<const PeakedSamples> recording_ = std::make_shared<const PeakedSamples>();
  std::vector<Slot> slots_;
};

}  // namespace wavematch
