#include "core/adjust/morph/lining_up.h"

#include <numeric>
#include <utility>

#include "core/adjust/morph/layer_powers.h"
#include "core/adjust/morph/stereo_image.h"
#include "core/adjust/morph/thinning.h"
#include "core/adjust/timing.h"
#include "core/model/cycle_course.h"
#include "core/model/edits/retiming.h"
#include "core/model/edits/splicing.h"
#include "core/model/folding.h"
#include "core/model/level_curves.h"
#include "core/model/outline.h"
#include "core/model/part_layout.h"

namespace wavematch {
namespace {

constexpr Seconds kShortestFittedRelease = 0.06;
constexpr Seconds kLongestQuickRelease = 0.4;  // Any release may be stretched to this.
constexpr double kMostStretchOfRelease = 3;    // A voice's closing drop would become a slow glide.
constexpr Seconds kEdgeOfStart = 0.001;
constexpr Seconds kEdgeOfEnd = 0.02;
constexpr double kUnheardEdge = 0.01;  // Of the amplitude's peak.

/// The other note, and the stretches of it that follow one another.
struct Layout {
  Note source;
  std::vector<Piece> pieces;
};

/// A curve holds its end values, but a note is silent beyond its ends. Nor may a cut through it click.
Curve withSilentEnds(const Curve& amplitude, TimeRange sounding, bool cutAtStart, bool cutAtEnd) {
  const double unheard = kUnheardEdge * std::ranges::max(amplitude.points(), {}, &Point::value).value;
  Curve faded = amplitude;
  const auto fade = [&](Seconds silent, Seconds whole) {
    const auto [first, last] = std::minmax(silent, whole);
    faded = withValues(withPointsAt(faded, std::array{first, last}), [&](const Point& point) {
      return point.value * std::clamp((point.time - silent) / (whole - silent), 0.0, 1.0);
    });
  };
  if (cutAtStart && amplitude.valueAt(sounding.start) > unheard) {
    fade(sounding.start, sounding.start + kEdgeOfStart);
  }
  if (cutAtEnd && amplitude.valueAt(sounding.end) > unheard) {
    fade(sounding.end, sounding.end - kEdgeOfEnd);
  }
  return faded;
}

TimeRange releaseOf(const Note& note, const Timing& timing, Seconds shortest) {
  return {timing.decay.start, std::max(outlineWithoutLoop(note).audible.end, timing.decay.start + shortest)};
}

Layout layoutOfHeld(const Note& other, const Note& note, TimeRange given, TimeRange own, Seconds delay) {
  // A recording that is cut off has no release. It gets a short fade for one.
  given.end = std::min(given.end, other.duration());
  if (given.length() < kEdgeOfEnd || other.meanGainAt(given.end) > other.meanGainAt(given.start) / 2) {
    given.start = given.end - kEdgeOfEnd;
  }
  const Seconds length =
      std::min(own.length(), std::max(kLongestQuickRelease, kMostStretchOfRelease * given.length()));
  const Seconds growth = own.start - delay - given.start;
  const TimeRange release{given.start + growth, given.end + growth};
  const Seconds rest = std::max(kEdgeOfEnd, note.duration() - own.start - length);
  Note source = withDuration(other, std::min(kLongestSound, other.duration() + growth));
  changeAmplitude(source, [&](const Curve& amplitude) {
    return withSilentEnds(amplitude, {0, source.duration()}, false, true);
  });
  return {
      source,
      {{{-delay, release.start}, own.start}, {release, length}, {{release.end, release.end + rest}, rest}}};
}

Layout layoutOf(const Note& other, const Note& note, Pace pace) {
  const Timing own = timingOf(note);
  const Timing given = timingOf(other);
  const Seconds delay = own.attack.start - given.attack.start;
  // With less room, the other note would lose its attack to its release.
  if (pace == Pace::Fitted && own.isSustained() && given.isSustained() &&
      own.decay.start - delay > outlineWithoutLoop(other).attackEnd + kShortestSustain) {
    return layoutOfHeld(other, note, releaseOf(other, given, kEdgeOfEnd),
                        releaseOf(note, own, kShortestFittedRelease), delay);
  }
  const Seconds end = note.duration() - delay;
  return {pace == Pace::Fitted ? withDuration(other, std::min(kLongestSound, end)) : other,
          {{{-delay, end}, note.duration()}}};
}

Note laidOut(const Layout& layout, const Note& note) {
  const Seconds delay = -layout.pieces.front().source.start;
  const Seconds spare = layout.source.duration() - layout.pieces.back().source.end;
  const Seconds length = std::transform_reduce(layout.pieces.begin(), layout.pieces.end(), 0.0, std::plus(),
                                               [](const Piece& piece) { return piece.length; });
  const bool asItIs = layout.pieces.size() == 1 && delay == 0;
  Note result = asItIs ? layout.source : withEachSide(layout.source, [&](Note channel, Side) {
    return splicedChannel(std::move(channel), layout.pieces);
  });
  const Seconds end = length + spare;
  changeAmplitude(result, [&](const Curve& amplitude) {
    return withSilentEnds(amplitude, {std::max(0.0, delay), std::min(end, note.duration())}, delay != 0,
                          std::abs(end - note.duration()) > kEdgeOfStart);
  });
  result.sampleRate = note.sampleRate;
  result.frames = note.frames;
  result.sustain = {};
  return result;
}

/// At a higher pitch, much of a low note lies above half the sample rate.
Note withoutUnheard(Note channel) {
  const Hertz highest = channel.sampleRate / 2.0;
  const auto count =
      static_cast<std::size_t>(std::min<double>(highest / channel.cycle.frequency, kMostHarmonics));
  const auto cut = [count](Harmonics& harmonics) { harmonics.resize(std::min(harmonics.size(), count)); };
  cut(channel.cycle.harmonics);
  channel.cyclePoints = withEachPoint(channel.cyclePoints, [&](CyclePoint& point) { cut(point.harmonics); });
  std::erase_if(channel.overtones,
                [count](const Overtone& overtone) { return std::cmp_greater(overtone.harmonic, count); });
  std::erase_if(channel.resonances,
                [highest](const Resonance& resonance) { return resonance.frequency > highest; });
  return channel;
}

/// The same sound, with its cycles counted from another place of the wave.
Note withWaveShifted(Note channel, Index steps) {
  const Cycles shift = static_cast<double>(steps) / kPulseSteps;
  const auto shiftAll = [shift](Harmonics& harmonics) {
    for (Index k = 1; k <= std::ssize(harmonics); ++k) {
      harmonics[k - 1].phase += kTwoPi * k * shift;
    }
  };
  shiftAll(channel.cycle.harmonics);
  channel.cyclePoints =
      withEachPoint(channel.cyclePoints, [&](CyclePoint& point) { shiftAll(point.harmonics); });
  for (Overtone& overtone : channel.overtones) {
    overtone.phase = withTurn(overtone.phase, kTwoPi * overtone.ratio * shift);
  }
  for (NoiseBand& band : channel.noise.bands) {
    if (!band.pulse.empty()) {
      std::ranges::rotate(band.pulse, band.pulse.begin() + (steps + kPulseSteps) % kPulseSteps);
    }
  }
  return channel;
}

}  // namespace

Note linedUp(const Note& other, const Note& note, Pace pace, bool withItsOwnImage) {
  Note given =
      laidOut(layoutOf(isStereo(note) && withItsOwnImage ? other : foldedNote(other), note, pace), note);
  given = withPitch(std::move(given), note.cycle.frequency);
  given.cycle.frequency = note.cycle.frequency;
  if (isStereo(note) && !isStereo(given)) {
    given = withItsOwnImage ? stereoOf(given, given) : withImageOf(given, note);
  }
  const Seconds settled = outlineWithoutLoop(note).attackEnd;
  const Index steps =
      nearestWhole(kPulseSteps * bestShift(harmonicsAt(given, settled), harmonicsAt(note, settled)));
  given = withEachSide(std::move(given), [steps](Note channel, Side) {
    return withPointsThinned(withWaveShifted(withoutUnheard(std::move(channel)), steps));
  });

  const double own = typicalLayerLevelOf(note);
  const double its = typicalLayerLevelOf(given);
  const double gain = own > 0 && its > 0 ? std::clamp(own / its, 1 / kHighestGain, kHighestGain) : 1;
  given = withEachSide(withCyclesScaled(std::move(given), gain), [gain](Note channel, Side) {
    forEachPart(channel, [gain](auto& part, Index) { part.level = withGain(part.level, gain); });
    return channel;
  });
  changeAmplitude(given, [gain](const Curve& amplitude) { return withGain(amplitude, 1 / gain); });
  return given;
}

}  // namespace wavematch
