#include "core/synth/wave_cache.h"

#include "core/dsp/parallel.h"
#include "core/model/layers.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

// Small enough that every pass over a stretch finds it in the processor's cache. A multiple of
// the peaks' block, so that threads never share one.
constexpr Frames kStretch = 2048;

TimeRange hull(TimeRange a, TimeRange b) {
  if (a.empty() || b.empty()) {
    return a.empty() ? b : a;
  }
  return {std::min(a.start, b.start), std::max(a.end, b.end)};
}

TimeRange carrierChange(const Note& before, const Note& after) {
  const auto sameOvertone = [](const Overtone& a, const Overtone& b) {
    return a.harmonic == b.harmonic && a.ratio == b.ratio;
  };
  if (before.cycle != after.cycle || before.noise != after.noise ||
      !std::ranges::equal(before.overtones, after.overtones, sameOvertone) ||
      !std::ranges::equal(before.resonances, after.resonances, {}, &Resonance::frequency,
                          &Resonance::frequency)) {
    return {0, after.duration()};
  }
  TimeRange range = rangeOfChange(before.frequency, after.frequency);
  for (const PartialId partial : partialsOf(after)) {
    for (const CurveId id : {levelCurveOf(partial), phaseCurveOf(partial)}) {
      range = hull(range, rangeOfChange(curveOf(before, id), curveOf(after, id)));
    }
  }
  return range;
}

std::pair<Frames, Frames> framesOf(TimeRange range, const Note& note) {
  if (range.empty()) {
    return {0, 0};
  }
  const auto clamped = [&](double frame) {
    return static_cast<Frames>(std::clamp<double>(frame, 0, note.frames));
  };
  return {clamped(range.start * note.sampleRate - 1), clamped(range.end * note.sampleRate + 2)};
}

}  // namespace

WaveCache::WaveCache(const Note& note, std::span<const float> recording)
    : note_(note), carrier_(note.frames), synthetic_(carrier_), difference_(carrier_) {
  std::vector<float> padded(note.frames);
  copyPadded(recording, 0, padded);
  recording_ = PeakedSamples(std::move(padded));
  renew({0, note.duration()}, {0, note.duration()});
}

void WaveCache::update(const Note& note) {
  const TimeRange carrierRange = carrierChange(note_, note);
  TimeRange soundRange = carrierRange;
  for (const CurveId id : {CurveId::Amplitude, CurveId::LowerAmplitude}) {
    soundRange = hull(soundRange, rangeOfChange(curveOf(note_, id), curveOf(note, id)));
  }
  note_ = note;
  renew(carrierRange, soundRange);
}

void WaveCache::renew(TimeRange carrierRange, TimeRange soundRange) {
  const Synth synth(note_);
  const std::pair<Frames, Frames> carrierFrames = framesOf(carrierRange, note_);
  const auto [soundBegin, soundEnd] = framesOf(soundRange, note_);
  const Index first = soundBegin / kStretch;
  const Index count = soundEnd > soundBegin ? (soundEnd - 1) / kStretch + 1 - first : 0;
  const auto renewStretch = [&](Index index) {
    const Frames begin = (first + index) * kStretch;
    const Frames end = std::min(begin + kStretch, note_.frames);
    const std::span<float> carrier = std::span(carrier_).subspan(begin, end - begin);
    if (begin < carrierFrames.second && end > carrierFrames.first) {
      synth.renderCarrier(begin, carrier);
    }
    synthetic_.rewrite(begin, end, [&](std::span<float> out) { synth.applyAmplitude(begin, carrier, out); });
    difference_.rewrite(begin, end, [&](std::span<float> out) {
      std::transform(recording_.samples().begin() + begin, recording_.samples().begin() + end,
                     synthetic_.samples().begin() + begin, out.begin(), std::minus());
    });
  };
  const bool slow = count > 64 || !note_.overtones.empty();
  forEachInParallel(count, renewStretch, slow ? 0 : 1);
}

}  // namespace wavematch
