#include "core/match/cycle_points/taken_cycle.h"

#include "core/analysis/leading_side.h"
#include "core/analysis/stereo_recording.h"
#include "core/dsp/statistics.h"
#include "core/match/cycle/starting_note.h"
#include "core/model/cycle_course.h"
#include "core/model/edits/cycle_edits.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr double kAveragedShare = 0.12;  // Of the time since the onset, to each side.
constexpr Seconds kLongestAverage = 0.06;
constexpr double kPowerOfOnset = 1e-3;  // Of the loudest frame's.
constexpr Index kFramesOfRun = 12;
constexpr Index kMostRuns = 32;
constexpr double kSteadyRun = 0.8;          // The likeness of neighbouring frames. That of noise is 0.2.
constexpr double kLeastSteadyShare = 0.25;  // Of the runs.
constexpr Cycles kInStepShift = 0.03;

Index frameNear(const HarmonicFrames& frames, Seconds time) {
  return std::min(std::ranges::lower_bound(frames.times, time) - frames.times.begin(), frames.size() - 1);
}

/// How far each harmonic turns between two times, beyond what the pitch explains. It is 0 for one that is
/// mostly noise there.
std::vector<Radians> ownDriftsOf(const HarmonicFrames& frames, Seconds from, Seconds to) {
  const auto [first, last] = std::minmax({frameNear(frames, from), frameNear(frames, to)});
  std::vector<Radians> drifts(frames.harmonics);
  std::vector<double> steadyFrames(frames.harmonics);
  double seenFrames = 0;
  const Index stride = std::max(kFramesOfRun, (last - first) / kMostRuns);
  for (Index begin = first; begin < last; begin += stride) {
    const Index end = std::min(begin + kFramesOfRun, last);
    std::vector<Complex> products(frames.harmonics);
    std::vector<float> powers(frames.harmonics);
    for (Index i = begin; i < end; ++i) {
      const std::span<const Complex> now = frames.values(i);
      const std::span<const Complex> next = frames.values(i + 1);
      for (Index k = 0; k < frames.harmonics; ++k) {
        products[k] += next[k] * std::conj(now[k]);
        powers[k] += (powerOf(now[k]) + powerOf(next[k])) / 2;
      }
    }
    for (Index k = 0; k < frames.harmonics; ++k) {
      if (powerOf(products[k]) > square(kSteadyRun * powers[k])) {
        drifts[k] += std::arg(products[k]) * (end - begin);
        steadyFrames[k] += end - begin;
      }
    }
    seenFrames += end - begin;
  }
  std::vector<Weighted> slips;
  for (Index k = 0; k < frames.harmonics; ++k) {
    steadyFrames[k] = steadyFrames[k] > kLeastSteadyShare * seenFrames ? steadyFrames[k] : 0;
    if (steadyFrames[k] > 0) {
      drifts[k] *= (to > from ? last - first : first - last) / steadyFrames[k];
      slips.push_back(
          {drifts[k] / (k + 1), std::abs(frames.values(first)[k]) * std::abs(frames.values(last)[k])});
    }
  }
  const Radians slip = slips.empty() ? 0 : weightedMedian(std::move(slips));
  for (Index k = 0; k < frames.harmonics; ++k) {
    drifts[k] = steadyFrames[k] > 0 ? drifts[k] - (k + 1) * slip : 0;
  }
  return drifts;
}

/// What the `others` give at `time`, with each phase turned by as much as the recording's strays from a
/// straight line there.
Harmonics expectedWaveAt(const CyclePoints& others, const HarmonicFrames& frames, Seconds time) {
  Harmonics wave = cycleAt(others, time);
  wave.resize(std::max(std::ssize(wave), frames.harmonics));
  const Index next = others.times().countUpTo(time);
  const Seconds from = others[std::max<Index>(0, next - 1)].time;
  const Seconds to = others[std::min(next, others.size() - 1)].time;
  const std::vector<Radians> before = ownDriftsOf(frames, from, time);
  const std::vector<Radians> after =
      from == to ? std::vector<Radians>(before.size()) : ownDriftsOf(frames, time, to);
  const double share = from == to ? 0 : (time - from) / (to - from);
  for (Index k = 0; k < frames.harmonics; ++k) {
    const bool known = from == to || (before[k] != 0 && after[k] != 0);
    wave[k].phase += known ? (1 - share) * before[k] - share * after[k] : 0;
  }
  return wave;
}

/// Gives point `index` the recording's wave. `others` has all the rest.
Note withWaveTaken(const Note& note, const Note& others, const Recording& recording, Index index) {
  const Seconds time = note.cyclePoints[index].time;
  std::array<Harmonics, 2> recorded;
  std::array<Harmonics, 2> expected;
  for (const Side side : sidesOf(note)) {
    const Note channel = channelOf(others, side);
    const auto at = static_cast<std::size_t>(side);
    recorded.at(at) = recordedWaveAt(recordedOn(recording, side), note, time);
    expected.at(at) = channel.cyclePoints.empty()
                          ? channel.cycle.harmonics
                          : expectedWaveAt(channel.cyclePoints, recordedOn(recording, side).frames, time);
  }
  const auto lead = static_cast<std::size_t>(leadingSideOf(recording, note));
  const Cycles shift = bestShift(expected.at(lead), recorded.at(lead));
  const bool unheard = std::abs(shift) <= note.cycle.frequency * (ratioOfCents(kUnheardBend) - 1) *
                                              gapToNeighbours(others.cyclePoints, time);
  return withEachSide(note, [&](Note channel, Side side) {
    const auto at = static_cast<std::size_t>(side);
    Harmonics wave = shifted(recorded.at(at), unheard ? 0 : -shift);
    if (wave.empty()) {
      return channel;
    }
    for (Index k = 0; k < std::ssize(wave); ++k) {
      const Radians near =
          flooredHarmonic(expected.at(at), k).phase + (unheard ? kTwoPi * (k + 1) * shift : 0);
      wave[k].phase = unwrappedNear(near, wave[k].phase);
    }
    std::vector<CyclePoint> points = channel.cyclePoints.copyOfPoints();
    points[index].harmonics =
        asCyclePoint(scaled(wave, (rmsOf(channel.cycle.harmonics) + 1e-30) / rmsOf(wave)));
    points[index].recorded = true;
    channel.cyclePoints = CyclePoints(std::move(points));
    return channel;
  });
}

}  // namespace

Harmonics recordedWaveAt(const Recording& recorded, const Note& note, Seconds time) {
  const HarmonicFrames& frames = recorded.frames;
  const Seconds duration = recorded.signal.duration();
  const Hertz pitch = recorded.course.pitchAt(time);
  const Seconds margin = std::min(1 / pitch, duration / 2);
  const Seconds seen = std::clamp(time, margin, duration - margin);
  Harmonics wave = shifted(cycleAround(recorded.signal, seen, pitch), -note.cyclesAt(seen));
  if (time > duration || rmsOf(wave) == 0) {
    return {};
  }
  const float audible = static_cast<float>(kPowerOfOnset) * peakOf(frames.powers);
  const Index onset =
      std::ranges::find_if(frames.powers, [audible](float power) { return power >= audible; }) -
      frames.powers.begin();
  const Seconds reach = std::clamp(kAveragedShare * (seen - frames.times[onset]), 0.0, kLongestAverage);
  const Index first = frameNear(frames, seen - reach);
  const Index end = frameNear(frames, seen + reach);
  for (Index k = 0; k < std::min(std::ssize(wave), frames.harmonics) && end > first + 1; ++k) {
    double power = 0;
    for (Index i = first; i < end; ++i) {
      power += powerOf(frames.values(i)[k]) / (end - first);
    }
    wave[k].level = std::sqrt(power);
  }
  return rmsOf(wave) > 0 ? wave : Harmonics();
}

Insertion withCycleTakenAt(const Note& note, const Recording& recording, Seconds time) {
  const bool needsPlace = note.cyclePoints.empty() && !note.cycle.sourceTime;
  const Insertion added =
      withCyclePointAt(withCycleAsPoint(note, needsPlace ? steadyTimeOf(recording) : 0), time);
  return {withWaveTaken(added.note, withoutPoints(added.note, {added.point}), recording, added.point.index),
          added.point};
}

Note withCycleRetakenAt(const Note& note, const Recording& recording, Index index, Seconds time) {
  const PointIds chosen{{CurveId::Cycle, index}};
  const Note moved = withPointsMoved(note, chosen, time - note.cyclePoints[index].time, 0);
  return moved == note ? note : withWaveTaken(moved, withoutPoints(note, chosen), recording, index);
}

bool isInStepAt(const Note& note, const Recording& recording, Seconds time) {
  const Side lead = leadingSideOf(recording, note);
  const Harmonics recorded = recordedWaveAt(recordedOn(recording, lead), note, time);
  return recorded.empty() ||
         std::abs(bestShift(soundingCycleAt(channelOf(note, lead), time), recorded)) < kInStepShift;
}

}  // namespace wavematch
