#include "core/synth/wave_sketch.h"

#include "core/model/background.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

constexpr double kPeriodsInProbe = 1.05;
constexpr Frames kShortestProbe = 64;
constexpr double kFewestProbes = 64;  // Across the whole picture, whatever they cost.
constexpr double kMostProbes = 600;

float highestGainIn(const Curve& curve, TimeRange times) {
  double highest = std::max(curve.valueAt(times.start), curve.valueAt(times.end));
  for (Index i = curve.countUpTo(times.start); i < curve.size() && curve[i].time < times.end; ++i) {
    highest = std::max(highest, curve[i].value);
  }
  return static_cast<float>(highest);
}

}  // namespace

WaveSketch::WaveSketch(const WaveTiles& tiles, FrameSpan frames, double budget)
    : note_(tiles.note()), frames_(tiles.staleSpanIn(frames)) {
  const Frames span = frames_.end - frames_.begin;
  if (span == 0) {
    return;
  }
  const double periodFrames =
      std::min<double>(span, kPeriodsInProbe * note_.sampleRate / note_.cycle.frequency);
  const Frames length = std::min(span, std::max<Frames>(kShortestProbe, nearestWhole(periodFrames)));
  const double affordable = budget / tiles.staleCostIn(frames) * span / length;
  const double fewest = std::clamp(kFewestProbes * span / (frames.end - frames.begin), 1.0, kFewestProbes);
  stride_ = std::max<Frames>(length, nearestWhole(span / std::clamp(affordable, fewest, kMostProbes)));

  const Synth synth(withoutBackground(note_));
  std::vector<float> wave(length);
  std::vector<float> recorded(length);
  for (Frames start = frames_.begin; start < frames_.end; start += stride_) {
    const Frames first = std::min(start + (stride_ - length) / 2, frames_.end - length);
    if (!tiles.copyCarrier(first, wave)) {
      synth.renderCarrier(first, wave);
    }
    const Extent carrier = extentOf(wave);
    synth.applyAmplitude(first, wave, wave);
    copyPadded(tiles.recording(), first, recorded);
    std::ranges::transform(recorded, wave, wave.begin(), std::minus());
    probes_.push_back({carrier, extentOf(wave)});
  }
}

Extent WaveSketch::extent(Wave wave, FrameSpan frames) const {
  const auto probeAt = [this](Frames frame) {
    return std::clamp<Index>((frame - frames_.begin) / stride_, 0, std::ssize(probes_) - 1);
  };
  Extent extent;
  for (Index i = probeAt(frames.begin); i <= probeAt(frames.end - 1); ++i) {
    extent.include(wave == Wave::Difference ? probes_[i].difference : probes_[i].carrier);
  }
  if (wave == Wave::Difference || extent.empty()) {
    return extent;
  }
  const double rate = note_.sampleRate;
  const TimeRange times{frames.begin / rate, frames.end / rate};
  const float upper = highestGainIn(note_.amplitude, times);
  const float lower = note_.lowerAmplitude ? highestGainIn(*note_.lowerAmplitude, times) : upper;
  return {std::min(0.0F, extent.low * lower), std::max(0.0F, extent.high * upper)};
}

}  // namespace wavematch
