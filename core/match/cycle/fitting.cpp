#include "core/match/cycle/fitting.h"

#include "core/analysis/leading_side.h"
#include "core/dsp/parallel.h"
#include "core/match/curves/channel_targets.h"
#include "core/match/curves/curve_refiner.h"
#include "core/match/curves/shared_budget.h"
#include "core/match/cycle/pitch_targets.h"
#include "core/match/cycle/sound_targets.h"
#include "core/match/cycle/waveform_targets.h"
#include "core/model/layers.h"

namespace wavematch {
namespace {

// A point must win back this share of the recording's energy, or this many nepers a frame of level.
constexpr double kLeastEnergyShare = 1e-6;
constexpr double kLeastLevelGain = 2e-5;
constexpr int kRefiningSteps = 4;

template <typename Locked>
Curve withLocks(const Curve& curve, Locked isLocked) {
  std::vector<Point> points = curve.copyOfPoints();
  for (Point& point : points) {
    point.locked = isLocked(point);
  }
  return Curve(std::move(points), curve.shape());
}

/// The note as it sounds from the range's start, for as long as the range.
Note excerptOfCurves(Note note, Frames first, Frames count) {
  for (const CurveId id : curvesOf(note)) {
    std::vector<Point> points = curveOf(note, id).copyOfPoints();
    if (points.empty()) {
      points.emplace_back();
    }
    for (Point& point : points) {
      point.time -= static_cast<double>(first) / note.sampleRate;
    }
    note = withCurve(note, id, Curve(std::move(points), curveOf(note, id).shape()));
  }
  note.frames = count;
  return upToLayer(note, Layers::Cycle);
}

Harmonics cycleFor(Aim aim, const Recording& recording, const Note& note) {
  Note bare = upToLayer(note, Layers::Cycle);
  bare.cycle.harmonics.resize(recording.frames.harmonics);
  Harmonics best;
  Harmonics toned;
  const auto fitWaveform = [&] {
    best = leastSquaresCycle(recording.signal, bare, recording.frames.harmonics);
  };
  // The tone is all but blind to the phases, so it need not wait for them.
  // In a glide, a harmonic stays in no band, so the typical levels stand.
  const auto fitTone = [&] {
    toned = recording.course.gliding ? bare.cycle.harmonics : withToneCorrected(recording, bare);
  };
  aim == Aim::Waveform ? fitWaveform() : bothInParallel(fitWaveform, fitTone);
  if (rmsOf(best) == 0) {
    return note.cycle.harmonics;
  }
  for (std::size_t k = 0; k < std::min(best.size(), toned.size()); ++k) {
    best[k].level = toned[k].level;
  }
  return best;
}

}  // namespace

Fitting::Fitting(const Recording& recording, const Note& start, const MatchOptions& options)
    : recording_(&recording),
      start_(start),
      options_(options),
      parts_(options.parts),
      mostPoints_(options.points),
      lead_(leadingSideOf(recording, start)),
      holdsPitch_(options.aim == Aim::Sound),
      energy_(recordedEnergyOf(recording, start)),
      note_(start) {
  // Overtones and cycle points stand in for the harmonics that matter.
  parts_.cycle = parts_.cycle && start.overtones.empty() && start.cyclePoints.empty();
  const TimeRange range = options.range;
  if (choosesPoints()) {
    mostPoints_ = mostPointsFor(range.empty() ? start.duration() : range.length());
  }
  if (range.empty()) {
    return;
  }
  parts_.cycle = parts_.cycle && !parts_.amplitude && !parts_.frequency;
  for (const CurveId id : curvesOf(note_)) {
    setCurve(id, withLocks(curveOf(note_, id), [range](const Point& point) {
               return point.locked || !range.contains(point.time);
             }));
  }
}

void Fitting::setCycle(Harmonics harmonics) {
  (lead_ == Side::Right && note_.right ? note_.right->harmonics : note_.cycle.harmonics) =
      std::move(harmonics);
}

void Fitting::takeTypicalLevels() {
  if (parts_.cycle) {
    note_ = withTypicalBalance(*recording_, withCycles(*recording_, note_, withTypicalLevels));
  }
}

std::vector<CurveId> Fitting::amplitudeCurves() const {
  if (!parts_.amplitude) {
    return {};
  }
  return note_.lowerAmplitude ? std::vector{CurveId::Amplitude, CurveId::LowerAmplitude}
                              : std::vector{CurveId::Amplitude};
}

void Fitting::anchorRange() {
  const TimeRange range = options_.range;
  std::vector<CurveId> curves = amplitudeCurves();
  if (parts_.frequency) {
    curves.push_back(CurveId::Frequency);
  }
  for (const CurveId id : curves) {
    for (const Seconds time : {range.start, range.end}) {
      if (!range.empty() && time > 0 && time < note_.duration()) {
        const Insertion anchor = withPointAt(note_, id, time);
        note_ = withPointsLocked(anchor.note, {anchor.point}, true);
      }
    }
  }
}

CurveBudget Fitting::budgetFor(CurveId id, double leastGain) const {
  CurveBudget budget{mostPoints_, {}, std::nullopt, leastGain};
  if (id != CurveId::Frequency && note_.lowerAmplitude) {
    budget.points = halfOfPoints(mostPoints_, id == CurveId::Amplitude);
  }
  if (id != CurveId::Frequency) {
    budget.mayDecay = options_.shape == AmplitudeShape::Any;
    if (options_.shape < AmplitudeShape::Any) {
      budget.shape = static_cast<CurveShape>(options_.shape);
    }
  }
  const Curve& curve = curveOf(note_, id);
  std::ranges::copy_if(curve.points(), std::back_inserter(budget.locked), &Point::locked);
  if (!options_.range.empty()) {
    budget.points += std::ranges::count_if(
        curve.points(), [this](const Point& point) { return !options_.range.contains(point.time); });
    budget.shape = curve.shape();
  }
  return budget;
}

CurveTargets Fitting::confined(CurveTargets targets) const {
  return options_.range.empty() ? std::move(targets) : targets.within(options_.range);
}

CurveTargets Fitting::targetsFor(CurveId id) const {
  return targetsFor(id, note_);
}

CurveTargets Fitting::targetsFor(CurveId id, const Note& note) const {
  if (id == CurveId::Frequency) {
    CurveTargets aligned = overChannels(*recording_, note, alignmentTargets);
    return confined(holdsPitch_ ? withPitchAsSlope(std::move(aligned), leadRecording()) : std::move(aligned));
  }
  const auto gains = [id](const Signal& signal, const Note& channel) {
    return gainTargets(signal, channel, id);
  };
  return confined(options_.aim == Aim::Waveform ? overChannels(*recording_, note, gains)
                                                : levelErrorTargets(*recording_, note, id));
}

double Fitting::leastGainFor(CurveId id) const {
  return id != CurveId::Frequency && options_.aim == Aim::Sound ? kLeastLevelGain * recording_->mel.frames()
                                                                : kLeastEnergyShare * energy_;
}

void Fitting::improveAmplitude(bool trade) {
  // The level error's targets move with the curve, and cost little.
  const int steps = options_.aim == Aim::Sound ? 2 : 1;
  for (int step = 0; step < steps; ++step) {
    for (const CurveId id : amplitudeCurves()) {
      const CurveTargets targets = targetsFor(id);
      const Curve curve = refinedCurve(curveOf(note_, id), targets, kRefiningSteps);
      CurveBudget budget = budgetFor(id, leastGainFor(id));
      budget.points = choosesPoints() ? curve.size() : budget.points;
      setCurve(id, trade ? withPointsTraded(curve, targets, budget, 1) : curve);
    }
  }
}

void Fitting::improveAll(bool trade) {
  if (parts_.cycle && options_.aim == Aim::Waveform) {
    improveCycle();
  }
  // New frequency points already lie on the ridge, which is as close as the ear needs.
  Note aligned = note_;
  bothInParallel([&] { improveAmplitude(trade); },
                 [&] {
                   if (parts_.frequency && (!trade || options_.aim == Aim::Waveform)) {
                     aligned.frequency = refinedCurve(
                         aligned.frequency, targetsFor(CurveId::Frequency, aligned), kRefiningSteps);
                   }
                 });
  note_.frequency = aligned.frequency;
  improveTone();
}

void Fitting::improveTone() {
  if (parts_.cycle && options_.aim == Aim::Sound) {
    if (!parts_.amplitude) {
      note_ = withCyclesScaled(note_, missingGain(*recording_, note_, options_.range));
    }
    improveCycle();
  }
}

void Fitting::improveCycle() {
  if (options_.range.empty()) {
    note_ = withCycles(*recording_, note_, [this](const Recording& recorded, const Note& channel) {
      return cycleFor(options_.aim, recorded, channel);
    });
    return;
  }
  const Frames first = nearestWhole(options_.range.start * note_.sampleRate);
  const Frames count = std::max<Frames>(1, nearestWhole(options_.range.length() * note_.sampleRate));
  note_ = withCycles(*recording_, note_, [&](const Recording& recorded, const Note& channel) {
    const Recording part = analyseRecording(excerpt(recorded.signal, first, count), recorded.pitch);
    return cycleFor(options_.aim, part, excerptOfCurves(channel, first, count));
  });
}

bool Fitting::holdsAmplitude() const {
  const auto anyLocked = [this](CurveId id) {
    return std::ranges::any_of(curveOf(note_, id).points(), &Point::locked);
  };
  return !parts_.amplitude || anyLocked(CurveId::Amplitude) || anyLocked(CurveId::LowerAmplitude) ||
         !note_.overtones.empty() || !note_.resonances.empty();
}

Note Fitting::finish() const {
  Note note = note_;
  const double peak = cyclePeakOf(note);
  if (parts_.cycle) {
    note.cycle.sourceTime.reset();
    note.partLevels.at(static_cast<std::size_t>(Part::Cycle)) = 0;
  }
  if (parts_.cycle && !holdsAmplitude() && peak > 0) {
    note = withCyclesScaled(std::move(note), 1 / peak);
    for (const CurveId id : amplitudeCurves()) {
      note = withCurve(note, id, mapped(curveOf(note, id), [peak](double gain) { return gain * peak; }));
    }
  }
  for (const CurveId id : curvesOf(note)) {
    const Curve& before = curveOf(start_, id);
    note = withCurve(note, id, withLocks(curveOf(note, id), [&](const Point& point) {
                       const Index same = before.countUpTo(point.time) - 1;
                       return point.locked && same >= 0 && before[same].time == point.time &&
                              before[same].locked;
                     }));
  }
  return note;
}

}  // namespace wavematch
