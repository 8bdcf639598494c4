#include "core/model/edits/amp_envelope.h"

#include "core/model/curve_points.h"
#include "core/model/edits/retiming.h"

namespace wavematch {
namespace {

constexpr double kNepersOfDecay = 9;
constexpr double kSilentSustain = 0.003;  // −50 dB.
constexpr Seconds kUnheardAttack = 0.003;
constexpr Seconds kLongestUnrolledNote = 20;
constexpr Seconds kShortestEnvelopeDecay = 0.005;
constexpr Seconds kFadeOfUnrolledNote = 0.1;  // Of its length.
constexpr Seconds kLatestLoopStart = 5;
constexpr double kUnheardFall = 1.4;  // 3 dB.
constexpr int kStepsOfEnvelopeStage = 16;

double gainOfEnvelopeAt(const AmpEnvelope& envelope, Seconds time) {
  const Seconds decayed = time - envelope.attack - envelope.hold;
  return time < envelope.attack
             ? time / envelope.attack
             : std::clamp(std::exp(-kNepersOfDecay * std::max(0.0, decayed) / envelope.decay),
                          envelope.sustain, 1.0);
}

Seconds timeOfFallTo(const AmpEnvelope& envelope, double gain) {
  return envelope.attack + envelope.hold - envelope.decay * std::log(gain) / kNepersOfDecay;
}

/// With as many laps before its loop as it takes to reach `time`.
Note withLoopPutOff(Note note, Seconds time) {
  const TimeRange loop = note.sustain.loop;
  if (time <= loop.start || note.sustain.held == false) {
    return note;
  }
  const Seconds added = loop.length() * std::ceil((time - loop.start) / loop.length());
  note = withDuration(note, std::min(note.duration() + added, kLongestSound));
  note.sustain = {true, {loop.start + added, loop.end + added}};
  return note;
}

}  // namespace

Note underEnvelope(Note note, AmpEnvelope envelope) {
  envelope = {envelope.attack > kUnheardAttack ? envelope.attack : 0, envelope.hold,
              std::max(envelope.decay, kShortestEnvelopeDecay), std::clamp(envelope.sustain, 0.0, 1.0)};
  if (envelope.attack == 0 && envelope.sustain == 1) {
    return note;
  }
  const Seconds settled = timeOfFallTo(envelope, std::max(envelope.sustain, kSilentSustain));
  Seconds frozen = kLongestSound;
  TimeRange fade{kLongestSound, 2 * kLongestSound};
  if (envelope.sustain < kSilentSustain) {
    const Seconds length = std::min(settled, kLongestUnrolledNote);
    if (!note.sustain.loop.empty() && length > note.sustain.loop.end) {
      note.sustain.held = true;
      // The recording's own ending is never reached.
      note = withDuration(note, std::min(length + note.duration(), kLongestSound));
      note.frames = std::llround(length * note.sampleRate);
      fade = {(1 - kFadeOfUnrolledNote) * length, length};
    }
    note.sustain = {.held = false};
  } else if (!note.sustain.loop.empty()) {
    // What is left of a decay may pass, but not a swell.
    const bool falls = gainOfEnvelopeAt(envelope, std::max(note.sustain.loop.start, envelope.attack)) >
                       kUnheardFall * envelope.sustain;
    note = withLoopPutOff(std::move(note), falls && settled < kLatestLoopStart
                                               ? settled
                                               : std::min(envelope.attack, kLongestUnrolledNote));
    frozen = note.sustain.loop.start;
  }
  std::vector<Seconds> times;
  for (const TimeRange stage :
       {TimeRange{0, envelope.attack}, {envelope.attack + envelope.hold, std::min(settled, frozen)}, fade}) {
    for (int step = 0; !stage.empty() && stage.start < note.duration() && step <= kStepsOfEnvelopeStage;
         ++step) {
      times.push_back(
          std::lerp(stage.start, std::min(stage.end, note.duration()), 1.0 * step / kStepsOfEnvelopeStage));
    }
  }
  std::ranges::sort(times);
  times.erase(std::ranges::unique(times).begin(), times.end());
  const auto shaped = [&](const Curve& amplitude) {
    return withValues(withPointsAt(amplitude, times), [&](const Point& point) {
      return point.value * gainOfEnvelopeAt(envelope, std::clamp(point.time, 0.0, frozen)) *
             std::clamp((fade.end - point.time) / fade.length(), 0.0, 1.0);
    });
  };
  note.amplitude = shaped(note.amplitude);
  if (note.lowerAmplitude) {
    note.lowerAmplitude = shaped(*note.lowerAmplitude);
  }
  return note;
}

}  // namespace wavematch
