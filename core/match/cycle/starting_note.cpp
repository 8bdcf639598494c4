#include "core/match/cycle/starting_note.h"

#include "core/analysis/leading_side.h"
#include "core/analysis/stereo_recording.h"
#include "core/dsp/wide.h"
#include "core/model/cycle_course.h"
#include "core/model/edits/edits.h"
#include "core/model/edits/noise_edits.h"
#include "core/model/stereo.h"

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

/// The note with the recording's period around `time` as the cycle of each channel, and nothing else changed.
Note withPeriodsAt(Note note, const Recording& recording, Seconds time) {
  return withEachSide(std::move(note), [&](Note channel, Side side) {
    channel.cycle.harmonics =
        cycleAround(recordedOn(recording, side).signal, time, recording.course.pitchAt(time));
    return channel;
  });
}

/// All channels move alike, so that the delay between them stays.
Note withCyclesShifted(Note note, Cycles shift) {
  return withEachSide(std::move(note), [shift](Note channel, Side) {
    channel.cycle.harmonics = shifted(std::move(channel.cycle.harmonics), shift);
    return channel;
  });
}

}  // namespace

Seconds steadyTimeOf(const Recording& recording) {
  const HarmonicFrames& frames = recordedOn(recording, leadingSideOf(recording)).frames;
  const Index count = std::min(frames.harmonics, kTellingHarmonics);
  // The real and imaginary parts in turn, so that their likeness takes in the phases.
  const auto valuesOf = [&](Index frame) {
    return std::span(reinterpret_cast<const float*>(frames.values(frame).data()), 2 * count);
  };
  std::vector<float> levels(count);
  const auto levelsOf = [&](Index frame) {
    vectorised<findLevels>(valuesOf(frame), levels);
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
  Note note;
  note.sampleRate = signal.sampleRate;
  note.frames = signal.frames();
  note.cycle = {recording.pitch, {}, source};
  note = withPeriodsAt(recording.right ? stereoOf(note, note) : note, recording, source);
  if (cycleLevelOf(note) == 0) {
    note = withEachSide(std::move(note), [](Note channel, Side) {
      channel.cycle.harmonics.front().level = 1;
      return channel;
    });
  }
  note = withCyclesShifted(withCyclesScaled(note, 1.0 / cyclePeakOf(note)), -recording.pitch * source);
  const double loudness = std::sqrt(recordedEnergyOf(recording, note) /
                                    std::max<Frames>(1, note.frames * std::ssize(sidesOf(note))));
  const double gain = std::min(kHighestGain, loudness / cycleLevelOf(note));
  note.amplitude = note.frames > 0 ? Curve({{0, gain}, {note.duration(), gain}}) : Curve::constant(gain);
  return note;
}

Note withCycleFrom(Note note, const Recording& recording, Seconds time) {
  time = usableTime(recording, time);
  Note taken = withPeriodsAt(upToLayer(note, Layers::Cycle), recording, time);
  const double level = cycleLevelOf(taken);
  if (level == 0) {
    return note;
  }
  if (cycleLevelOf(note) > 0) {
    const Side lead = leadingSideOf(recording, note);
    taken = withCyclesShifted(taken, bestShift(harmonicsOn(taken, lead), harmonicsOn(note, lead)));
    taken = withCyclesScaled(taken, cycleLevelOf(note) / level);
  }
  note = withEachSide(withoutCyclePoints(std::move(note)), [&](Note channel, Side side) {
    return withHarmonics(std::move(channel), harmonicsOn(taken, side));
  });
  note.cycle.sourceTime = time;
  return note;
}

Note withCycle(Note note, const Harmonics& cycle) {
  note = withEachSide(withoutCyclePoints(std::move(note)), [&](const Note& channel, Side) {
    return withHarmonics(channel, fittedInPlaceOf(cycle, channel.cycle.harmonics));
  });
  note.cycle.sourceTime.reset();
  return note;
}

Note withPitchOf(const Note& note, const Recording& recording, double ratio) {
  Note result = withoutCyclePoints(withPitchScaled(note, ratio));
  result.overtones.clear();  // They were harmonics of another pitch.
  if (result.right) {
    result.right->overtones.clear();
  }
  result.noise = withSpeedScaled(note.noise, NoiseFollows::Pitch, 1 / ratio);
  if (const auto source = note.cycle.sourceTime) {
    const Note taken = withPeriodsAt(result, recording, *source);
    if (cycleLevelOf(taken) > 0 && cycleLevelOf(note) > 0) {
      result = withCyclesShifted(withCyclesScaled(taken, cycleLevelOf(note) / cycleLevelOf(taken)),
                                 -result.cyclesAt(*source));
    }
  }
  return result;
}

}  // namespace wavematch
