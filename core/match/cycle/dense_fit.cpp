#include "core/match/cycle/dense_fit.h"

#include "core/analysis/measures/measures.h"
#include "core/analysis/notes/sudden_onset.h"
#include "core/dsp/cancellation.h"
#include "core/dsp/infrasound.h"
#include "core/dsp/smoothing.h"
#include "core/dsp/spline.h"
#include "core/match/curves/channel_targets.h"
#include "core/match/cycle/cycle_steps.h"
#include "core/match/cycle/waveform_targets.h"
#include "core/model/layers.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

constexpr Index kUsualSampleTargets = 1500;
constexpr Seconds kShortestSampleBlock = 0.00025;
constexpr Seconds kLongestSampleBlock = 0.002;
constexpr double kDenseDamping = 1e-3;
constexpr Index kFewestFramesToTrim = 5;

struct DenseRound {
  Index guidingHarmonics = 0;
  Index levelEdgeParts = 1;
  Index pitchEdgeParts = 1;
};

// A high harmonic guides the alignment only once it is within a part of its own period. Only then is it safe
// to follow an attack that is far shorter than a period.
constexpr std::array<DenseRound, 5> kDenseRounds{
    {{2, 1, 1}, {4, 1, 1}, {12, 8, 2}, {kMostHarmonics, 8, 2}, {kMostHarmonics, 8, 2}}};

/// `present` plus the broken line with corners at `knots` that brings it closest to the targets.
std::vector<double> correctedValues(std::vector<double> present, const CurveTargets& targets,
                                    std::span<const Seconds> knots) {
  const Index count = std::ssize(knots);
  std::vector<Index> pieces(targets.size());
  std::vector<double> shares(targets.size());
  std::vector<double> diagonal(count, 1e-100);
  std::vector<double> beside(count);
  std::vector<double> right(count);
  for (Index i = 0, piece = 0; i < targets.size(); ++i) {
    while (piece + 2 < count && knots[piece + 1] <= targets.times[i]) {
      ++piece;
    }
    const double share = (targets.times[i] - knots[piece]) / (knots[piece + 1] - knots[piece]);
    const double weight = targets.weights[i];
    const double miss = targets.values[i] - present[i];
    diagonal[piece] += weight * (square(1 - share) + kDenseDamping);
    diagonal[piece + 1] += weight * (square(share) + kDenseDamping);
    beside[piece] += weight * share * (1 - share);
    right[piece] += weight * (1 - share) * miss;
    right[piece + 1] += weight * share * miss;
    pieces[i] = piece;
    shares[i] = share;
  }
  const std::vector<double> steps = solveTridiagonal(std::move(diagonal), beside, std::move(right));
  for (Index i = 0; i < targets.size(); ++i) {
    present[i] += std::lerp(steps[pieces[i]], steps[pieces[i] + 1], shares[i]);
  }
  return present;
}

/// Leaves out the values that a curve of these targets may not have.
Curve denseCurveOf(const CurveTargets& targets, std::span<const double> values) {
  std::vector<Point> points;
  for (Index i = 0; i < targets.size(); ++i) {
    if (points.empty() || targets.outerSlope == 0 || values[i] > points.back().value) {
      points.push_back({targets.times[i], std::max(targets.lowest, values[i])});
    }
  }
  return Curve(std::move(points));
}

/// The same sound from a cycle of that RMS.
Note withLevelKept(Note note, double level) {
  note.amplitude = withGain(note.amplitude, cycleLevelOf(note) / level);
  return withCyclesScaledTo(note, level);
}

}  // namespace

Note withCyclesScaledTo(const Note& note, double level) {
  return cycleLevelOf(note) > 0 ? withCyclesScaled(note, level / cycleLevelOf(note)) : note;
}

DenseFit::DenseFit(const Recording& recording, const Note& note, bool fitsCycle)
    : recording_(&recording),
      wanted_(recordedSoundOf(recording)),
      onset_(recording.course.gliding ? suddenOnsetOf(wanted_) : 0),
      block_(std::clamp(note.duration() / kUsualSampleTargets, kShortestSampleBlock, kLongestSampleBlock)),
      fitsCycle_(fitsCycle) {
  silenceBeforeOnset();
}

void DenseFit::silenceBeforeOnset() {
  for (Signal& channel : wanted_.channels) {
    std::fill_n(channel.samples.begin(), nearestWhole(onset_ * channel.sampleRate), 0.0F);
  }
}

Note DenseFit::denseNote(Note note, const Ridge& ridge) {
  note = alongRidge(upToLayer(std::move(note), Layers::Cycle), ridge);
  const double level = cycleLevelOf(note);
  const auto correct = [&](CurveId id, const CurveTargets& targets, Index edgeParts) {
    const std::vector<double> present = curveOf(note, id).sampled(targets.times, targets.outerSlope);
    note = withCurve(note, id, denseCurveOf(targets, correctedValues(present, targets, knotsOf(edgeParts))));
  };
  for (const DenseRound& round : kDenseRounds) {
    throwIfCancelled();
    note = withLevelKept(withBetterCycle(note), level);
    correct(CurveId::Amplitude, targetsFor(CurveId::Amplitude, note), round.levelEdgeParts);
    restoreInfrasound(note);
    correct(CurveId::Frequency, alignmentByLowHarmonics(note, round.guidingHarmonics), round.pitchEdgeParts);
  }
  return withLevelKept(withBetterCycle(note), level);
}

double DenseFit::restoreInfrasound(const Note& note) {
  double error = 0;
  for (const Side side : sidesOf(note)) {
    const Signal sound = render(channelOf(note, side));
    const Signal miss = differenceOf(recordedOn(*recording_, side).signal, withoutInfrasound(sound));
    Signal& wanted = side == Side::Left ? wanted_.channels.front() : wanted_.channels.back();
    std::ranges::transform(miss.samples, sound.samples, wanted.samples.begin(), std::plus());
    error += energyOf(miss.samples);
  }
  silenceBeforeOnset();
  return error;
}

CurveTargets DenseFit::targetsFor(CurveId id, const Note& note) const {
  return overSides(note, [&](Side side, const Note& channel) {
    return id == CurveId::Frequency ? alignmentTargetsIn(block_, wanted_.on(side), channel)
                                    : gainTargetsIn(block_, wanted_.on(side), channel, id);
  });
}

Note DenseFit::withBetterCycle(const Note& note) const {
  return !fitsCycle_ ? note : withCyclesOfSides(note, [&](Side side, const Note& channel) {
    return cycleStepToward(wanted_.on(side), channel, recording_->frames.harmonics);
  });
}

Note DenseFit::withHeardLevels(const Note& note) const {
  const auto heard = [&](Side side, const Note& channel) {
    return cycleAtTypicalLevels(wanted_.on(side), *recording_, channel);
  };
  return !fitsCycle_ ? note : withCyclesScaledTo(withCyclesOfSides(note, heard), cycleLevelOf(note));
}

Sound DenseFit::restOf(const Note& note) const {
  Sound rest;
  for (const Side side : sidesOf(note)) {
    rest.channels.push_back(differenceOf(wanted_.on(side), render(channelOf(note, side))));
  }
  return rest;
}

std::vector<Seconds> DenseFit::knotsOf(Index edgeParts) const {
  std::vector<Seconds> times = recording_->frames.times;
  times.push_back(recording_->signal.duration());
  std::erase_if(times, [this](Seconds time) { return time <= onset_; });
  times.insert(times.begin(), onset_);
  std::vector<Seconds> knots{0};
  if (onset_ > 2 * block_) {
    knots.insert(knots.end(), {onset_ - block_, onset_ + block_});
  }
  for (Index i = 1; i < std::ssize(times); ++i) {
    const Index parts = i <= 2 || i + 3 >= std::ssize(times) ? edgeParts : 1;
    for (Index part = 1; part <= parts; ++part) {
      const Seconds time = std::lerp(times[i - 1], times[i], static_cast<double>(part) / parts);
      if (time >= knots.back() + 2 * block_) {
        knots.push_back(time);
      }
    }
  }
  knots.resize(std::max<std::size_t>(2, knots.size()));
  knots.back() = times.back();
  return knots;
}

/// The course knows what the pitch does within a frame, and the ridge where the wave lies.
Note DenseFit::alongRidge(Note note, const Ridge& ridge) const {
  const HarmonicFrames& frames = recording_->frames;
  const Curve course = recording_->course.cycles();
  std::vector<Point> leads;
  std::vector<Point> gains;
  const double scale = rmsOf(ridge.cycle) / (cycleLevelOf(note) + 1e-100);
  // The outer frames hang over the recording's ends, and those round a sudden onset over that.
  const Index afterOnset = std::ranges::lower_bound(frames.times, onset_) - frames.times.begin();
  const bool trims = frames.size() - afterOnset >= kFewestFramesToTrim;
  for (Index i = trims ? afterOnset + 1 : 0; i < frames.size() - (trims ? 1 : 0); ++i) {
    leads.push_back({frames.times[i], ridge.cycles[i] - course.valueAt(frames.times[i], recording_->pitch)});
    gains.push_back({frames.times[i], scale * ridge.gains[i]});
  }
  CurveTargets grid = emptyTargets(note, CurveId::Frequency);
  for (Index i = 0; i * block_ < note.duration() + block_; ++i) {
    grid.add(i * block_, 0, 1);
  }
  std::vector<Cycles> cycles = course.sampled(grid.times, recording_->pitch);
  std::ranges::transform(cycles, Curve(std::move(leads)).sampled(grid.times), cycles.begin(), std::plus());
  note.frequency = denseCurveOf(grid, cycles);
  if (trims && onset_ > 0) {
    gains.insert(gains.begin(), {{onset_ - block_, 0}, {onset_, gains.front().value}});
  }
  note.amplitude = Curve(std::move(gains));
  note.lowerAmplitude.reset();
  return note;
}

CurveTargets DenseFit::alignmentByLowHarmonics(const Note& note, Index harmonics) const {
  return overSides(note, [&](Side side, const Note& channel) {
    const Harmonics& cycle = channel.cycle.harmonics;
    const Index count = harmonics + (std::ranges::max_element(cycle, {}, &Harmonic::level) - cycle.begin());
    if (count >= std::ssize(cycle)) {
      return alignmentTargetsIn(block_, wanted_.on(side), channel);
    }
    // Left in the recording, the high ones would pull even a perfect note out of step.
    Note low = channel;
    Note high = channel;
    low.cycle.harmonics.resize(count);
    std::fill_n(high.cycle.harmonics.begin(), count, Harmonic{});
    return alignmentTargetsIn(block_, differenceOf(wanted_.on(side), render(high)), low);
  });
}

}  // namespace wavematch
