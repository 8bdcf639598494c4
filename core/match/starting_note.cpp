#include "core/match/starting_note.h"

#include "core/dsp/wide.h"
#include "core/model/edits.h"
#include "core/model/noise_edits.h"

namespace wavematch {
namespace {

constexpr Index kTellingHarmonics = 64;

/// Both periods that `cycleAround` reads lie inside the recording, if they can.
Seconds usableTime(const Recording& recording, Seconds time) {
  const Seconds margin = std::min(1 / recording.course.pitchAt(time), recording.signal.duration() / 2);
  return std::clamp(time, margin, recording.signal.duration() - margin);
}

/// The cosine of the angle between two lists.
double likeness(std::span<const float> a, std::span<const float> b) {
  const double powers = static_cast<double>(dot(a, a.data())) * dot(b, b.data());
  return powers > 0 ? dot(a, b.data()) / std::sqrt(powers) : 0;
}

WAVEMATCH_WIDE void findLevels(std::span<const float> parts, std::span<float> levels) {
  for (Index k = 0; k < std::ssize(levels); ++k) {
    levels[k] = std::sqrt(parts[2 * k] * parts[2 * k] + parts[2 * k + 1] * parts[2 * k + 1]);
  }
}

}  // namespace

Seconds steadyTimeOf(const Recording& recording) {
  const HarmonicFrames& frames = recording.frames;
  const Index count = std::min(frames.harmonics, kTellingHarmonics);
  // The real and imaginary parts in turn, so that their likeness takes in the phases.
  const auto valuesOf = [&](Index frame) {
    return std::span(reinterpret_cast<const float*>(frames.values(frame).data()), 2 * count);
  };
  std::vector<float> levels(count);
  const auto levelsOf = [&](Index frame) {
    findLevels(valuesOf(frame), levels);
    return std::span(levels);
  };
  std::vector<float> typical(count);
  for (Index frame = 0; frame < frames.size(); ++frame) {
    const float weight = std::sqrt(frames.powers[frame]);
    std::ranges::transform(levelsOf(frame), typical, typical.begin(),
                           [&](float level, float sum) { return sum + weight * level; });
  }

  const float loudest = peakOf(frames.powers);
  Seconds best = recording.signal.duration() / 2;
  double bestScore = -1e300;
  for (Index frame = 2; frame + 2 < frames.size(); ++frame) {
    if (frames.powers[frame] > 0.03F * loudest) {
      const double score = likeness(levelsOf(frame), typical) +
                           likeness(valuesOf(frame - 1), valuesOf(frame + 1)) +
                           0.01 * std::log(frames.powers[frame] / loudest);
      if (score > bestScore) {
        bestScore = score;
        best = frames.times[frame];
      }
    }
  }
  return usableTime(recording, best);
}

Note startingNote(const Recording& recording) {
  const Signal& signal = recording.signal;
  const Seconds source = steadyTimeOf(recording);
  Harmonics harmonics = cycleAround(signal, source, recording.course.pitchAt(source));
  if (rmsOf(harmonics) == 0) {
    harmonics.front().level = 1;
  }
  const Extent extent = extentOf(harmonics);
  harmonics = shifted(scaled(harmonics, 1.0 / std::max(extent.high, -extent.low)), -recording.pitch * source);

  Note note;
  note.sampleRate = signal.sampleRate;
  note.frames = signal.frames();
  note.cycle = {recording.pitch, harmonics, source};
  const double gain = std::min(kHighestGain, rmsOf(signal.samples) / rmsOf(harmonics));
  note.amplitude = note.frames > 0 ? Curve({{0, gain}, {note.duration(), gain}}) : Curve::constant(gain);
  return note;
}

Note withCycleFrom(Note note, const Recording& recording, Seconds time) {
  time = usableTime(recording, time);
  const Harmonics cycle = cycleAround(recording.signal, time, recording.course.pitchAt(time));
  if (rmsOf(cycle) > 0) {
    note = withCycle(std::move(note), cycle);
    note.cycle.sourceTime = time;
  }
  return note;
}

Note withCycle(Note note, const Harmonics& cycle) {
  note = withHarmonics(note, fittedInPlaceOf(cycle, note.cycle.harmonics));
  note.cycle.sourceTime.reset();
  return note;
}

Note withPitchOf(const Note& note, const Recording& recording, double ratio) {
  Note result = withPitchScaled(note, ratio);
  result.overtones.clear();  // They were harmonics of another pitch.
  result.noise = withSpeedScaled(note.noise, NoiseFollows::Pitch, 1 / ratio);
  if (const auto source = note.cycle.sourceTime) {
    const Harmonics cycle = cycleAround(recording.signal, *source, recording.course.pitchAt(*source));
    if (rmsOf(cycle) > 0 && rmsOf(note.cycle.harmonics) > 0) {
      result.cycle.harmonics =
          shifted(scaled(cycle, rmsOf(note.cycle.harmonics) / rmsOf(cycle)), -result.cyclesAt(*source));
    }
  }
  return result;
}

}  // namespace wavematch
