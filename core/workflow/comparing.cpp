#include "core/workflow/comparing.h"

namespace wavematch {

Comparison comparisonOf(const Sound& recording, const Sound& other, const std::optional<Note>& note) {
  const bool knowsPitch =
      note && note->pitched && isUsablePitch(note->cycle.frequency, recording.sampleRate());
  const Side lead = louderSideOf(recording);
  const Recording analysed =
      analyseRecording(recording.on(lead), knowsPitch ? std::optional(note->cycle.frequency) : std::nullopt);
  // The analysis has done half of the work, unless it has left out a channel or hum, which count here.
  const bool reusable = !recording.isStereo() && !analysed.hum;
  return {reusable ? compareChannels(analysed, other) : compareChannels(recording, other),
          (reusable ? FineChannelsMeasure::of(analysed) : FineChannelsMeasure(recording)).errorOf(other),
          hasOneChannelOnly(recording) && !other.isStereo() ? std::nullopt
                                                            : std::optional(sideErrorOf(recording, other)),
          note ? pitchGapOf(analysed, *note, other.on(lead)) : pitchGapOf(analysed, other.on(lead))};
}

}  // namespace wavematch
