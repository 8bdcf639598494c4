#pragma once

#include "core/dsp/peaks.h"
#include "core/model/note.h"

namespace wavematch {

struct NoteChange;

/// The recording, the synthetic wave and their difference, ready to plot. An edit costs what it
/// touches: only the changed stretch is rendered again, and an amplitude edit reuses the carrier.
/// Kept for released programs. `Synth` renders any stretch by itself.
class WaveCache {
 public:
  WaveCache() = default;
  /// `recording` is cut or padded to the note's length; it may be empty.
  WaveCache(const Note& note, std::span<const float> recording);

  /// `note` must have the length and rate of the first.
  void update(const Note& note);

  const PeakedSamples& recording() const { return recording_; }
  const PeakedSamples& synthetic() const { return synthetic_; }
  const PeakedSamples& difference() const { return difference_; }

 private:
  void renew(const NoteChange& change);

  Note note_;
  std::vector<float> carrier_;
  PeakedSamples recording_;
  PeakedSamples synthetic_;
  PeakedSamples difference_;
};

}  // namespace wavematch
