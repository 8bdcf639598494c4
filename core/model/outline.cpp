#include "core/model/outline.h"

#include "core/dsp/spline.h"
#include "core/dsp/statistics.h"
#include "core/model/cycle_course.h"
#include "core/model/steadiness.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr Index kMostSteps = 4000;
constexpr Index kLoopEnds = 300;

constexpr Seconds kLoopEndsWithin = 2;  // Of the ends of the steady part.
// A longer loop is always better, so the ideal lies out of reach.
constexpr Seconds kLeastIdealLoop = 1;
constexpr double kIdealLoopInSteadyParts = 2.5;
constexpr Seconds kShortestWander = 0.4;  // Less than two swings of a vibrato has too few places to turn.

// Levels count from the note's peak.
constexpr Decibels kAudible = -40;
constexpr Decibels kBody = -30;             // The part whose fifths tell whether the note dies away.
constexpr Decibels kNearPeak = -2;          // A struck note is this loud...
constexpr Seconds kSuddenAttack = 0.12;     // ...within this of its start.
constexpr Decibels kSteadyFall = -0.7;      // Each fifth lies at least this far under the one before; or...
constexpr Decibels kBeatingRise = 1;        // ...none rises by more than this,
constexpr Decibels kFadedFourthFifth = -6;  // and the fourth has sunk to this; or...
constexpr Decibels kFadedSecondFifth = -9;  // ...already the second has sunk to this.

// A brief held note in a hall has faded by its fourth fifth too, but its second is still level and loud.
constexpr Decibels kPlateau = -1.5;
constexpr Decibels kFallOfPlateau = -0.3;

// A held note may begin with an accent, and may sag as the breath runs out. From its second fifth to its
// fourth it then falls more slowly than a string can ring, and it does not sink far.
struct Sag {
  double slope;  ///< Decibels in a second.
  Decibels fourthFifth;
};
constexpr std::array<Sag, 2> kDeepestSags{{{-0.5, -10}, {-1, -5}}};

// A bell whose modes beat may reach its first crest late. It still sounds at once, and its crests fall.
constexpr Decibels kShallowestBeat = 4;
constexpr std::size_t kFewestCrests = 3;
constexpr Decibels kStrike = -20;
constexpr Seconds kLongestStrike = 0.05;
constexpr double kSlowestRinging = -1;  // Decibels in a second.
constexpr Decibels kLeastFallOfCrests = 6;
constexpr Decibels kMostOverEvenFall = 3;  // A held note in a hall stays loud for a while, and then falls.

// A staccato note is soon past its loud part, goes on falling at that pace, and has no flat top.
constexpr Decibels kLoudPart = -6;
constexpr Seconds kLongestStaccato = 0.7;
constexpr Decibels kTop = -3;
constexpr double kFlatTop = 0.5;  // Of the body's length.

constexpr Decibels kFaintestLoop = -12;
constexpr Decibels kLargestLoopStep = 4;
// Where a recording is cut off, the analysis sees a fade and a click, and the curves follow that.
constexpr Seconds kCutEdge = 0.05;
constexpr Seconds kCutEdgeOfLevel = 0.01;

constexpr Decibels kSounding = -20;    // The typical level is taken over this part.
constexpr Decibels kReleasedBy = -12;  // From the typical level: the release's pace is taken down to here.
// A hall's level strays by several decibels, so the player may have stopped 6 dB before the sound is 3 dB
// down. That is this share of the time that it takes from there to `kReleasedBy`.
constexpr double kFallOfRelease = 6.0 / 9;
constexpr Seconds kShortestHall = 0.12;  // Any less is only the note's own release.
constexpr int kMostNarrowings = 8;

/// A note's level at even steps.
struct LevelTrace {
  Seconds step = 0;
  std::vector<Decibels> levels;  ///< From the peak.

  Seconds duration() const { return (std::ssize(levels) - 1) * step; }
  Decibels at(Seconds time) const { return valueBetween(levels, time / step); }
  /// From the first to the last time at which it reaches `level`.
  TimeRange above(Decibels level) const {
    const auto reaches = [level](Decibels here) { return here >= level; };
    const Index first = std::ranges::find_if(levels, reaches) - levels.begin();
    Index last = std::ssize(levels) - 1;
    while (last > 0 && !reaches(levels[last])) {
      --last;
    }
    return {first * step, last * step};
  }
  Decibels medianOver(TimeRange range) const {
    return median({levels.begin() + nearestWhole(range.start / step),
                   levels.begin() + nearestWhole(range.end / step) + 1});
  }
};

LevelTrace traceLevel(const Note& note) {
  const Index steps = std::clamp<Index>(nearestWhole(note.duration() / 0.005), 1, kMostSteps);
  LevelTrace trace{note.duration() / steps, {}};
  std::vector<Seconds> times(steps + 1);
  for (Index i = 0; i <= steps; ++i) {
    times[i] = i * trace.step;
  }
  trace.levels = levelsOf(note, times);
  const Decibels peak = decibelsOfGain(std::ranges::max(trace.levels));
  for (double& level : trace.levels) {
    level = decibelsOfGain(level) - peak;
  }
  return trace;
}

bool isStaccato(const LevelTrace& trace) {
  const TimeRange body = trace.above(kBody);
  return trace.above(kLoudPart).end - body.start < kLongestStaccato &&
         trace.above(2 * kLoudPart).end - body.start < 2 * kLongestStaccato &&
         trace.above(kTop).length() < kFlatTop * body.length();
}

/// The loudest moment, and each later top of the body that follows a dip.
std::vector<Point> crestsOf(const LevelTrace& trace) {
  const Index peak = std::ranges::max_element(trace.levels) - trace.levels.begin();
  std::vector<Point> crests{{peak * trace.step, 0}};
  Decibels lowest = 0;
  for (Index i = peak; i < std::ssize(trace.levels); ++i) {
    const Point here{i * trace.step, trace.levels[i]};
    lowest = std::min(lowest, here.value);
    if (here.value > kBody && std::min(here.value, crests.back().value) - lowest > kShallowestBeat) {
      crests.push_back(here);
      lowest = here.value;
    } else if (here.value > crests.back().value) {
      crests.back() = here;
      lowest = here.value;
    }
  }
  return crests;
}

bool beatsAsItRings(const LevelTrace& trace) {
  const std::vector<Point> crests = crestsOf(trace);
  if (crests.size() < kFewestCrests) {
    return false;
  }
  const Seconds onset = trace.above(kBody).start;
  const Seconds peak = crests.front().time;
  const double slope = crests.back().value / (crests.back().time - peak);
  const bool fallsEvenly = std::ranges::all_of(crests, [&](const Point& crest) {
    return crest.value < slope * (crest.time - peak) + kMostOverEvenFall;
  });
  const bool rises = std::ranges::adjacent_find(crests, [](const Point& crest, const Point& next) {
                       return next.value > crest.value + kBeatingRise;
                     }) != crests.end();
  return trace.above(kStrike).start - onset < kLongestStrike && peak - onset < crests[1].time - peak &&
         slope < kSlowestRinging && crests.back().value < -kLeastFallOfCrests && fallsEvenly && !rises;
}

/// A struck or plucked note is loudest at once, and each part of it is quieter than the one before.
bool isStruck(const LevelTrace& trace) {
  const TimeRange body = trace.above(kBody);
  const Seconds length = body.length() / 5;
  const auto fifth = [&](int number) {
    return trace.medianOver({body.start + number * length, body.start + (number + 1) * length});
  };
  const bool sudden = trace.above(kNearPeak).start - body.start < kSuddenAttack;
  const Decibels mostRise = std::max({fifth(1) - fifth(0), fifth(2) - fifth(1), fifth(3) - fifth(2)});
  const bool falling = mostRise < kSteadyFall || (mostRise < kBeatingRise && fifth(3) < kFadedFourthFifth);
  const bool onlySags = std::ranges::any_of(kDeepestSags, [&](const Sag& sag) {
    return fifth(3) - fifth(1) > sag.slope * 2 * length && fifth(3) > sag.fourthFifth;
  });
  const bool plateau = fifth(1) > kPlateau && fifth(1) - fifth(0) > kFallOfPlateau;
  return (sudden && !onlySags && !plateau && (falling || fifth(1) < kFadedSecondFifth)) ||
         beatsAsItRings(trace);
}

/// Many programs mark the whole of any file as a loop, and piano libraries loop a faint tail. So a file's
/// loop shows a held note only if it is loud, and as loud at both ends.
bool isSteadyLoop(const LevelTrace& trace, TimeRange loop) {
  const Decibels atStart = trace.at(std::max(loop.start, kCutEdgeOfLevel));
  const Decibels atEnd = trace.at(std::min(loop.end, trace.duration() - kCutEdgeOfLevel));
  return !loop.empty() && atEnd > kFaintestLoop && std::abs(atEnd - atStart) < kLargestLoopStep;
}

/// Bowed, blown or sung, for however short a time.
bool isDriven(const Note& note, const LevelTrace& trace) {
  return note.sustain.held.value_or(isSteadyLoop(trace, note.sustain.loop) || !isStruck(trace));
}

bool isHeld(const Note& note, const LevelTrace& trace) {
  return note.sustain.held.value_or(isSteadyLoop(trace, note.sustain.loop) ||
                                    !(isStruck(trace) || isStaccato(trace)));
}

/// Where the player stops. A hall rings on for long after that, and would pull the typical level down, so
/// the part that is looked at is narrowed until it stays.
Seconds endOfHolding(const LevelTrace& trace) {
  TimeRange held = trace.above(kSounding);
  Decibels typical = 0;
  for (int round = 0; round < kMostNarrowings; ++round) {
    typical = trace.medianOver(held);
    held.end = trace.above(typical + kTop).end;
  }
  return held.end - kFallOfRelease * (trace.above(typical + kReleasedBy).end - held.end);
}

/// It should be long and in tune, and its ends should agree in level and in the place of a tremolo or a
/// vibrato.
TimeRange bestLoop(const Note& note, const LevelTrace& trace, TimeRange steady) {
  struct End {
    Seconds time;
    Decibels level;
    Decibels rise;
    Cents before;
    Cents after;
    Cycles cycles;
  };
  const auto centsOver = [&](TimeRange range) {
    return centsBetween(note.cycle.frequency, meanPitchOver(note, range));
  };
  std::vector<End> ends(kLoopEnds + 1);
  for (Index i = 0; i <= kLoopEnds; ++i) {
    const Seconds step = std::min(steady.length(), 2 * kLoopEndsWithin) / kLoopEnds;
    const Seconds time = 2 * i < kLoopEnds ? steady.start + i * step : steady.end - (kLoopEnds - i) * step;
    ends[i] = {time,
               trace.at(time),
               trace.at(time + 0.04) - trace.at(time - 0.04),
               centsOver({time - 0.04, time}),
               centsOver({time, time + 0.04}),
               note.cyclesAt(time)};
  }
  const Decibels typical = trace.medianOver(steady);
  const Seconds ideal = std::max(kLeastIdealLoop, kIdealLoopInSteadyParts * steady.length());
  TimeRange best = steady;
  double least = 1e300;
  for (const End& from : ends) {
    Decibels worstLevel = 0;
    for (const End& to : std::span(ends).subspan(&from - ends.data())) {
      const TimeRange loop{from.time, to.time};
      worstLevel = std::max(worstLevel, std::abs(to.level - typical));
      if (loop.length() < 0.9 * kShortestLoop) {
        continue;
      }
      const Cents mistuning = centsBetween(note.cycle.frequency, (to.cycles - from.cycles) / loop.length());
      const double cost = square(to.level - from.level) + square(to.rise - from.rise) +
                          square(worstLevel / 4) + square((to.before - from.before) / 4) +
                          square((to.after - from.after) / 4) + square(mistuning / 2) +
                          2 * square(std::log(loop.length() / ideal));
      if (cost < least) {
        least = cost;
        best = loop;
      }
    }
  }
  return best;
}

Outline stagesOf(const Note& note, const LevelTrace& trace) {
  const TimeRange audible = trace.above(kAudible);
  Outline outline{
      {std::max(0.0, audible.start - trace.step), std::min(note.duration(), audible.end + trace.step)},
      0,
      note.duration(),
      {},
      note.cycle.frequency};
  const bool driven = isDriven(note, trace);
  const TimeRange loud = trace.above(driven ? trace.medianOver(trace.above(kSounding)) + kTop : -1);
  // The timbre settles a little later than the level does.
  outline.attackEnd = std::min(loud.start + 0.1, (loud.start + outline.audible.end) / 2);
  if (driven) {
    outline.releaseStart = std::max(outline.attackEnd, loud.end - 0.05);
  }
  return outline;
}

/// What leads up to a loop's start is like what leads up to its end. So it may move back, and keep its
/// length.
TimeRange clearOfCutEdges(TimeRange loop, Seconds duration) {
  const Seconds edge = std::min(kCutEdge, loop.length() / 4);
  const Seconds back = std::max(0.0, loop.end - (duration - edge));
  return {std::max(edge, loop.start - back), loop.end - back};
}

std::optional<TimeRange> markedLoopOf(const Note& note, const LevelTrace& trace, const Outline& stages) {
  const auto& [held, marked] = note.sustain;
  TimeRange loop{std::max(marked.start, stages.audible.start), std::min(marked.end, note.duration())};
  // A loop of a few cycles would freeze the note, so it needs to be asked for.
  const bool brief = loop.length() < 0.9 * kShortestLoop;
  if (loop.empty() || (!held && (brief || !isSteadyLoop(trace, loop)))) {
    return std::nullopt;
  }
  if (brief) {
    // So short a stretch of the curves is mostly chance. The attack stays out.
    loop.start =
        std::min(loop.start, std::max(loop.end - kShortestLoop, (stages.audible.start + loop.end) / 2));
  }
  return clearOfCutEdges(loop, note.duration());
}

std::optional<TimeRange> steadyPartOf(const Note& note, const LevelTrace& trace, const Outline& stages) {
  const auto steadyUpTo = [&](Seconds end) {
    const Seconds margin = std::min(0.2, (end - stages.attackEnd) / 8);
    return TimeRange{stages.attackEnd + margin, end - margin};
  };
  TimeRange steady = steadyUpTo(stages.releaseStart);
  if (const Seconds end = std::max(endOfHolding(trace), stages.attackEnd + kLeastSteady);
      end < stages.releaseStart - kShortestHall) {
    steady = steadyUpTo(end);
  }
  if (steady.length() < kShortestLoop && note.sustain.held) {
    // It is to be held, although it has no steady part.
    steady = trace.above(kSounding);
  }
  return steady.length() >= kShortestLoop ? std::optional(steady) : std::nullopt;
}

std::vector<double> levelsInChannel(const Note& note, std::span<const Seconds> times) {
  std::vector<double> levels(times.size());
  const auto addPower = [&](const Curve& curve) {
    std::ranges::transform(curve.sampled(times), levels, levels.begin(),
                           [](double level, double sum) { return sum + square(level) / 2; });
  };
  for (const Overtone& overtone : note.overtones) {
    addPower(overtone.level);
  }
  for (const Resonance& resonance : note.resonances) {
    addPower(resonance.level);
  }
  const std::vector<double> plainPowers = powerOfPlainHarmonics(note).sampled(times);
  for (std::size_t i = 0; i < times.size(); ++i) {
    levels[i] = note.meanGainAt(times[i]) * std::sqrt(levels[i] + plainPowers[i]);
  }
  return levels;
}

}  // namespace

Harmonics harmonicsAt(const Note& note, Seconds time) {
  Harmonics harmonics = soundingCycleAt(note, time);
  for (const Overtone& overtone : note.overtones) {
    harmonics.resize(std::max<std::size_t>(harmonics.size(), overtone.harmonic));
    harmonics[overtone.harmonic - 1] = {0, 0};
  }
  // Two reeds give a harmonic two overtones.
  for (const Overtone& overtone : note.overtones) {
    const Radians phase =
        overtone.phase.valueAt(time) + kTwoPi * (overtone.ratio - overtone.harmonic) * note.cyclesAt(time);
    harmonics[overtone.harmonic - 1] = Harmonic::fromPhasor(
        harmonics[overtone.harmonic - 1].phasor() + Harmonic{overtone.level.valueAt(time), phase}.phasor());
  }
  return harmonics;
}

std::vector<double> levelsOf(const Note& note, std::span<const Seconds> times) {
  std::vector<double> levels = levelsInChannel(note, times);
  if (isStereo(note)) {
    std::ranges::transform(
        levels, levelsInChannel(channelOf(note, Side::Right), times), levels.begin(),
        [](double left, double right) { return std::sqrt((square(left) + square(right)) / 2); });
  }
  return levels;
}

Hertz meanPitchOver(const Note& note, TimeRange range) {
  return (note.cyclesAt(range.end) - note.cyclesAt(range.start)) / range.length();
}

Outline outlineOf(const Note& note) {
  if (note.frames == 0) {
    return {.audible = {}, .pitch = note.cycle.frequency};
  }
  const LevelTrace trace = traceLevel(note);
  Outline outline = stagesOf(note, trace);
  if (!isHeld(note, trace)) {
    return outline;
  }
  outline.loop = markedLoopOf(note, trace, outline);
  if (const std::optional<TimeRange> part =
          outline.loop ? std::nullopt : steadyPartOf(note, trace, outline)) {
    const bool loops = part->length() < kShortestWander || pulsesRegularly(note, *part);
    outline.steady = loops ? std::nullopt : std::optional(steadiestOf(note, *part));
    outline.loop = bestLoop(note, trace, outline.steady.value_or(*part));
  }
  if (const std::optional<TimeRange> held = outline.heldPart()) {
    outline.pitch = meanPitchOver(note, *held);
  }
  return outline;
}

Outline outlineWithoutLoop(const Note& note) {
  return note.frames == 0 ? outlineOf(note) : stagesOf(note, traceLevel(note));
}

}  // namespace wavematch
