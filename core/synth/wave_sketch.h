#pragma once

#include "core/synth/wave_tiles.h"

namespace wavematch {

/// A quick likeness of the stale part of a note's waves, for a picture too wide to show single periods.
/// It renders one period here and there, so its cost does not grow with the note.
class WaveSketch {
 public:
  WaveSketch() = default;
  /// Of what is stale within `frames`. `budget` counts as `WaveTiles::staleCostIn` does.
  WaveSketch(const WaveTiles& tiles, FrameSpan frames, double budget);

  bool covers(FrameSpan frames) const { return frames_.overlaps(frames); }
  /// Of the synthetic wave or the difference, over frames that it covers.
  Extent extent(Wave wave, FrameSpan frames) const;

 private:
  struct Probe {
    Extent carrier;
    Extent difference;
  };

  Note note_;
  FrameSpan frames_;
  Frames stride_ = 1;
  std::vector<Probe> probes_;
};

}  // namespace wavematch
