#include "core/synth/looped_sample.h"

#include "core/model/background.h"
#include "core/model/edits/levelling.h"
#include "core/model/edits/retiming.h"
#include "core/model/folding.h"
#include "core/model/outline.h"
#include "core/synth/end_fade.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

constexpr Seconds kSeam = 0.03;
constexpr Frames kReadAhead = 32;
constexpr Cycles kNearlyWhole = 0.1;  // A marked loop that lacks only this keeps its last cycle.

/// Whole samples that hold as nearly whole cycles as they can.
TimeRange inWholeCycles(const Note& note, TimeRange loop) {
  const auto onSample = [&](Seconds time) { return std::round(time * note.sampleRate) / note.sampleRate; };
  loop.start = onSample(loop.start);
  const Cycles wanted =
      note.cyclesAt(loop.start) +
      std::max(1.0, std::floor(note.cyclesAt(loop.end) - note.cyclesAt(loop.start) + kNearlyWhole));
  for (int round = 0; round < 4; ++round) {
    loop.end =
        std::clamp(loop.end + (wanted - note.cyclesAt(loop.end)) / std::max(1.0, note.pitchAt(loop.end)),
                   loop.start + 0.01, note.duration());
  }
  return {loop.start, onSample(loop.end)};
}

/// A steady part becomes as even and as loud as a key holds it. A marked loop, and a tremolo, keep their
/// swells.
Note withLoopEvened(const Note& note, const Outline& outline, TimeRange loop) {
  if (!outline.steady) {
    return withLevelsLooped(note, loop);
  }
  return withMeanLevel(withLevelsLooped(withoutSwells(note, loop), loop), loop,
                       meanLevelOver(note, *outline.steady));
}

void fadeCutEnd(Signal& signal, Seconds fade) {
  const Frames count = std::ssize(signal.samples);
  for (Frames i = 0; i < count; ++i) {
    signal.samples[i] *=
        static_cast<float>(gainOfEndFade(static_cast<double>(count - i) / signal.sampleRate, fade));
  }
}

}  // namespace

LoopedChannels loopedChannelsOf(const Note& note) {
  const Outline outline = outlineOf(note);
  const TimeRange loop = outline.loop ? inWholeCycles(note, *outline.loop) : TimeRange{};
  const Note looped = loop.empty() ? note : withPhasesLooped(withLoopEvened(note, outline, loop), loop);
  const auto first = static_cast<Frames>(outline.audible.start * note.sampleRate);
  const Sound sound = renderChannels(withoutBackground(looped));
  const Seconds endFade = endFadeOf(note, outline);
  LoopedChannels channels;
  for (const Signal& channel : sound.channels) {
    LoopedSample sample{excerpt(channel, first, note.frames - first),
                        outline.loop ? meanPitchOver(note, *outline.loop) : outline.pitch};
    sample.namedKey = note.namedKey;
    fadeCutEnd(sample.signal, endFade);
    fadeEnds(sample.signal, first > 0 ? 0.002 : 0, 0.005);
    if (!loop.empty()) {
      sample.loopStart = nearestWhole(loop.start * note.sampleRate) - first;
      sample.loopEnd = nearestWhole(loop.end * note.sampleRate) - first;
      closeSeam(sample);
    }
    channels.push_back(std::move(sample));
  }
  return channels;
}

void closeSeam(LoopedSample& sample) {
  std::vector<float>& samples = sample.signal.samples;
  const Frames length = sample.loopEnd - sample.loopStart;
  const Frames seam =
      std::min({nearestWhole(kSeam * sample.signal.sampleRate), sample.loopStart, length / 2});
  for (Frames i = -seam; i < seam && sample.loopEnd + i < std::ssize(samples); ++i) {
    const double share =
        std::min(1.0, static_cast<double>(seam - std::abs(i)) / std::max<Frames>(1, seam - kReadAhead));
    float& here = samples[sample.loopEnd + i];
    here =
        std::lerp(here, samples[sample.loopStart + i], static_cast<float>(square(std::sin(kPi / 2 * share))));
  }
}

}  // namespace wavematch
