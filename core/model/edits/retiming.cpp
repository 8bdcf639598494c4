#include "core/model/edits/retiming.h"

#include "core/model/background.h"
#include "core/model/curve_points.h"
#include "core/model/cycle_course.h"
#include "core/model/edits/cycle_retiming.h"
#include "core/model/edits/edits.h"
#include "core/model/edits/knock.h"
#include "core/model/edits/noise_edits.h"
#include "core/model/edits/splicing.h"
#include "core/model/edits/steady_copies.h"
#include "core/model/level_curves.h"
#include "core/model/outline.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr double kMostStretchOfWalk = 0.05;
constexpr Seconds kLevelReturn = 0.1;  // After a loop, a level is back on its own curve within this.
constexpr Index kProbesOfRise = 200;
constexpr double kLowestFollower = 0.9;  // Of the pitch: a resonance under this belongs to the body.

Piece asItWas(TimeRange source) {
  return {source, source.length()};
}

/// What stays as it is when a note without a loop grows. A brief bowed or blown one is still rising at the
/// end of its outline's attack.
Seconds endOfRise(const Note& note, const Outline& outline) {
  const std::vector<Seconds> times = probesOver(outline.audible, kProbesOfRise);
  const std::vector<double> levels = levelsOf(note, times);
  const Index crest = std::ranges::max_element(levels) - levels.begin();
  return 2 * crest < kProbesOfRise ? std::max(outline.attackEnd, times[crest]) : outline.attackEnd;
}

std::vector<Piece> piecesFor(const Note& note, const Outline& outline, Seconds duration) {
  const TimeRange release{outline.releaseStart, note.duration()};
  Seconds body = duration - release.length();
  if (!outline.loop || body < outline.attackEnd + 2 * kSplice) {
    const bool driven = outline.releaseStart < note.duration();
    const Seconds rise = driven && duration > note.duration() ? endOfRise(note, outline) : outline.attackEnd;
    const Seconds attack = std::min({rise, 0.9 * duration, 0.9 * note.duration()});
    return {asItWas({0, attack}), {{attack, note.duration()}, duration - attack}};
  }
  std::vector<Piece> pieces;
  Seconds from = 0;
  // A marked loop may reach into the release.
  while (body > std::max(release.start, outline.loop->end) - from) {
    pieces.push_back(asItWas({from, outline.loop->end}));
    body -= pieces.back().length;
    from = outline.loop->start;
  }
  pieces.push_back(asItWas({from, from + body}));
  pieces.push_back(asItWas(release));
  return pieces;
}

std::vector<Piece> withoutEmpty(std::vector<Piece> pieces) {
  std::erase_if(pieces, [](const Piece& piece) { return piece.source.length() < kLeastGap; });
  return pieces;
}

Note spliced(Note note, std::vector<Piece> pieces) {
  pieces = withoutEmpty(std::move(pieces));
  return withEachSide(std::move(note),
                      [&](Note channel, Side) { return splicedChannel(std::move(channel), pieces); });
}

/// The whole note, with a walk of `extra` in the middle of its steady part. There is none if a walk of about
/// that length cannot be found.
std::optional<Note> lengthenedByWalk(const Note& note, TimeRange steady, Seconds extra) {
  const SteadyWalk walk(note, steady);
  std::vector<Piece> pieces{asItWas({steady.start, walk.entry()})};
  Seconds walked = steady.length();
  for (const TimeRange leg : walk.roundTrip(extra)) {
    pieces.push_back({leg, leg.length(), true});
    walked += leg.length();
  }
  pieces.push_back(asItWas({walk.entry(), steady.end}));
  // A walk comes in whole swings of the vibrato, so its pace must give a little.
  const double stretch = (steady.length() + extra) / walked;
  if (std::abs(stretch - 1) > kMostStretchOfWalk) {
    return std::nullopt;
  }
  for (Piece& piece : pieces) {
    piece.length *= stretch;
  }
  pieces.insert(pieces.begin(), asItWas({0, steady.start}));
  pieces.push_back(asItWas({steady.end, note.duration()}));
  // A little more length should change the note only a little.
  const double balance = std::min(1.0, extra / steady.length());
  const Note longer = spliced(withoutCyclePoints(withSteadyCopies(note, walk, balance)), std::move(pieces));
  // A note of minutes would need thousands of waves, so the cycle takes its one course more slowly.
  const std::vector<Piece> slower =
      withoutEmpty({asItWas({0, steady.start}), Piece{steady, steady.length() + extra},
                    asItWas({steady.end, note.duration()})});
  return withEachSide(longer, [&](Note channel, Side side) {
    channel.cyclePoints = splicedCyclePoints(channelOf(note, side).cyclePoints, slower);
    return channel;
  });
}

/// The curve with an offset that grows from 0 at the loop's start to `gap` at its end, and then shrinks back
/// to 0 over `fadeOut`.
Curve ramped(const Curve& curve, TimeRange loop, double gap, Seconds fadeOut, double outerSlope = 0) {
  const Seconds first = std::min(loop.start - 1, curve.empty() ? 0 : curve[0].time);
  const Seconds last = std::max(loop.end + 1, curve.empty() ? 0 : curve[curve.size() - 1].time);
  std::vector<Point> points;
  for (const TimeRange part :
       {TimeRange{first, loop.start}, loop, TimeRange{loop.end, loop.end + kLevelReturn},
        TimeRange{loop.end + kLevelReturn, last}}) {
    for (const Seconds time : timesWithin(curve, part)) {
      const double share =
          time <= loop.end ? (time - loop.start) / loop.length() : 1 - (time - loop.end) / fadeOut;
      appendIfLater(points, {time, curve.valueAt(time, outerSlope) + gap * std::max(0.0, share)});
    }
  }
  return Curve(std::move(points), curve.shape());
}

Note channelAtPitch(Note note, Hertz pitch, Seconds pivot) {
  const double ratio = pitch / note.cycle.frequency;
  // A phase's slope is a detuning, which must scale too. The wave keeps its shape at the pivot.
  const auto scaledPhase = [ratio, pivot](const Curve& phase) {
    return mapped(
        phase, [&, fixed = phase.valueAt(pivot)](Radians value) { return fixed + ratio * (value - fixed); });
  };
  for (Overtone& overtone : note.overtones) {
    overtone.phase = scaledPhase(overtone.phase);
  }
  for (Resonance& resonance : note.resonances) {
    if (followsPitch(note, resonance)) {
      resonance = {ratio * resonance.frequency, resonance.level, scaledPhase(resonance.phase)};
    }
  }
  note.cyclePoints = cyclePointsTransposed(note.cyclePoints, ratio, pivot);
  note.noise = withSpeedScaled(std::move(note.noise), NoiseFollows::Key, ratio);
  return withPitchScaled(std::move(note), ratio);
}

Note channelWithLevelsLooped(Note note, TimeRange loop) {
  changeLevels(note, [loop](const Curve& level) {
    const double gap = level.valueAt(loop.start) - level.valueAt(loop.end);
    const double lowest = std::min(0.0, std::ranges::min(level.points(), {}, &Point::value).value);
    return gap == 0 ? level : mapped(ramped(level, loop, gap, kLevelReturn), [lowest](double value) {
      return std::max(value, lowest);
    });
  });
  return withCycleLevelsLooped(std::move(note), loop, kLevelReturn);
}

Note channelWithPhasesLooped(Note note, TimeRange loop) {
  constexpr Seconds kForEver = 1e30;
  const Cycles cycles = note.cyclesAt(loop.end) - note.cyclesAt(loop.start);
  const Cycles whole = std::max(1.0, std::round(cycles));
  note.frequency = ramped(note.frequency, loop, whole - cycles, kForEver, note.cycle.frequency);
  const auto close = [&](Curve& phase, Cycles carried) {
    const Cycles turns = carried + (phase.valueAt(loop.end) - phase.valueAt(loop.start)) / kTwoPi;
    phase = ramped(phase, loop, -kTwoPi * wrapped(turns), kForEver);
  };
  for (Overtone& overtone : note.overtones) {
    close(overtone.phase, overtone.ratio * whole);
  }
  for (Resonance& resonance : note.resonances) {
    close(resonance.phase, resonance.frequency * loop.length());
  }
  return withCyclePhasesLooped(std::move(note), loop);
}

}  // namespace

bool followsPitch(const Note& note, const Resonance& resonance) {
  return resonance.frequency > kLowestFollower * note.cycle.frequency &&
         std::ranges::none_of(resonance.level.points(), &Point::locked);
}

Note withPitch(Note note, Hertz pitch) {
  const Seconds pivot = outlineWithoutLoop(note).attackEnd;
  return withEachSide(withoutBackground(std::move(note)),
                      [&](Note channel, Side) { return channelAtPitch(std::move(channel), pitch, pivot); });
}

Note withDuration(const Note& note, Seconds duration) {
  const Frames frames = std::llround(duration * note.sampleRate);
  if (frames == note.frames || frames == 0 || note.frames == 0) {
    Note same = note;
    same.frames = frames;
    return same;
  }
  const bool grows = frames > note.frames;
  const Seconds length = static_cast<double>(frames) / note.sampleRate;
  const Outline outline = outlineOf(note);
  std::optional<Note> walked = grows && outline.steady
                                   ? lengthenedByWalk(note, *outline.steady, length - note.duration())
                                   : std::nullopt;
  Note result = walked ? std::move(*walked) : spliced(note, piecesFor(note, outline, length));
  result.frames = frames;
  result.sustain.loop = {};
  return grows ? withKnockOf(note, std::move(result)) : result;
}

Note withPitchAndDuration(const Note& note, std::optional<Hertz> pitch, std::optional<Seconds> duration) {
  const Note timed = duration ? withDuration(note, *duration) : note;
  return pitch ? withPitch(timed, *pitch) : timed;
}

Note withLevelsLooped(Note note, TimeRange loop) {
  return withEachSide(std::move(note), [loop](Note channel, Side) {
    return channelWithLevelsLooped(std::move(channel), loop);
  });
}

Note withPhasesLooped(Note note, TimeRange loop) {
  return withEachSide(std::move(note), [loop](Note channel, Side) {
    return channelWithPhasesLooped(std::move(channel), loop);
  });
}

}  // namespace wavematch
