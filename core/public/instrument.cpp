#include <wavematch/instrument.h>

#include "core/public/checks.h"
#include "core/workflow/instruments/instrument_building.h"

namespace wavematch {

InstrumentFromFiles makeInstrument(const std::vector<Path>& inputs, const InstrumentChoices& choices) {
  requireArgument(!inputs.empty(), "an instrument needs at least one input");
  requireChannel(choices.channel);
  Progress unwatched;
  BuiltInstrument built = buildInstrument(inputs, {.layers = choices.layers, .channel = choices.channel},
                                          choices.progress != nullptr ? *choices.progress : unwatched);
  return {std::move(built.instrument), std::move(built.leftOut), std::move(built.warnings)};
}

}  // namespace wavematch
