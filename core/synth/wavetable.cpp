#include "core/synth/wavetable.h"

#include "core/model/folding.h"
#include "core/model/outline.h"

namespace wavematch {
namespace {

Harmonics shapeAt(const Note& note, Seconds time, Index length) {
  Harmonics harmonics = harmonicsAt(note, time);
  if (note.lowerAmplitude && note.meanGainAt(time) > 0) {
    const auto upper = static_cast<float>(note.amplitude.valueAt(time));
    const auto lower = static_cast<float>(note.lowerAmplitude->valueAt(time));
    std::vector<float> period = periodOf(harmonics, 4 * length);
    for (float& sample : period) {
      sample *= sample >= 0 ? upper : lower;
    }
    harmonics = harmonicsOfPeriod(period);
  }
  harmonics.resize(length / 2);
  return harmonics;
}

}  // namespace

std::vector<float> wavetableOf(const Note& note, Index frames, Index length) {
  const Note mono = foldedNote(note);
  const Outline outline = outlineOf(mono);
  const Harmonics settled = shapeAt(mono, outline.attackEnd, length);
  std::vector<float> table;
  for (Index frame = 0; frame < frames; ++frame) {
    Harmonics shape =
        shapeAt(mono, outline.audible.start + (frame + 0.5) / frames * outline.audible.length(), length);
    shape = rmsOf(shape) > 0 ? shape : settled;
    const double rms = std::max(rmsOf(shape), 1e-30);
    for (std::size_t k = 0; k < shape.size(); ++k) {
      shape[k] = {std::abs(shape[k].level) / rms, std::arg(settled[k].phasor())};
    }
    std::ranges::copy(periodOf(shape, length), std::back_inserter(table));
  }
  amplify(table, 1 / std::max(peakOf(table), 1e-30F));
  return table;
}

}  // namespace wavematch
