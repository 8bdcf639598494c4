#include "core/analysis/hum.h"

#include "core/analysis/mains_hum.h"

namespace wavematch {

std::optional<Hertz> removeHum(Signal& signal) {
  constexpr Decibels kFaintestMisleadingHum = -42;  // Just beyond what the level error counts.
  const MainsHum hum = mainsHumOf(signal, kFaintestMisleadingHum);
  hum.subtractFrom(signal);
  return hum.lines.empty() ? std::nullopt : std::optional(hum.mains);
}

}  // namespace wavematch
