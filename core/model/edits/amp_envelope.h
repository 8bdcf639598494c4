#pragma once

#include "core/model/note.h"

namespace wavematch {

/// What a sampler does to the level of a sample while its key is down.
struct AmpEnvelope {
  Seconds attack = 0;
  Seconds hold = 0;
  Seconds decay = 0;  ///< In this time it would fall by 78 dB, if the sustain did not stop it.
  double sustain = 1;

  bool operator==(const AmpEnvelope&) const = default;
};

/// The note under the envelope. If that dies away, a note with a marked loop goes on until it has, and is no
/// longer held. Otherwise its loop is put off until the envelope has about settled.
Note underEnvelope(Note note, AmpEnvelope envelope);

}  // namespace wavematch
