#include <wavematch/measure.h>

#include "core/analysis/measures/stereo_measures.h"

namespace wavematch {

Closeness closenessOf(const Sound& recording, const Sound& other) {
  const Measures measures = compareChannels(recording, other);
  return {measures.match, measures.toneError, measures.levelError,
          FineChannelsMeasure(recording).errorOf(other)};
}

}  // namespace wavematch
