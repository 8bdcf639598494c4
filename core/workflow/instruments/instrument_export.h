#pragma once

#include "core/dsp/progress.h"
#include "core/io/audio/wav_writer.h"
#include "core/model/instrument.h"

namespace wavematch {

struct SfzOptions {
  SampleFormat format = SampleFormat::Pcm24;
  /// A sample for each key between the lowest and the highest note, from the blend of its neighbours.
  bool everyKey = false;
};

/// An SFZ file at `path` with its samples, in layers and takes. Throws Cancelled.
std::vector<OutputFile> sfzOf(const Instrument& instrument, const Path& path, const SfzOptions& options,
                              Progress& progress);

/// Only the notes that have a say in a key at this pitch, so that it is soon ready to play.
Instrument notesAround(Instrument instrument, Hertz pitch);

/// Each note without the layers above `layers`, and folded if it is to be `mono`.
Instrument withLayersOnly(Instrument instrument, Layers layers, bool mono);

}  // namespace wavematch
