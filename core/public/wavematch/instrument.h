#pragma once

#include "core/dsp/progress.h"
#include "core/io/project/instrument_file.h"

/// Making an instrument of many notes, as `wavematch-cli instrument` does. `loadInstrument(path)` and
/// `saveInstrument(path, instrument)` open and save one.
namespace wavematch {

struct InstrumentChoices {
  Layers layers = Layers::Full;
  Channel channel = kBothChannels;  ///< Or one channel, counted from 1, or `std::nullopt` for their mean.
  Progress* progress =
      nullptr;  ///< Another thread may watch it, or cancel it. The work then throws `Cancelled`.
};

struct InstrumentFromFiles {
  Instrument instrument{};
  std::vector<std::string> leftOut{};   ///< Each names a file that gave no note, and says why.
  std::vector<std::string> warnings{};  ///< Each names its file.
};

/// Each input is a recording, a project, a folder of those, or an SFZ file. The notes are matched, and placed
/// by key and dynamic.
InstrumentFromFiles makeInstrument(const std::vector<Path>& inputs, const InstrumentChoices& choices = {});

}  // namespace wavematch
