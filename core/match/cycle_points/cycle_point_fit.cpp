#include "core/match/cycle_points/cycle_point_fit.h"

#include "core/analysis/measures/stereo_measures.h"
#include "core/dsp/parallel.h"
#include "core/match/cycle/fitting.h"
#include "core/match/cycle_points/point_times.h"
#include "core/match/cycle_points/point_waves.h"
#include "core/model/cycle_course.h"
#include "core/model/edits/cycle_edits.h"
#include "core/model/stereo.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

constexpr double kLeastHeardGainOfCycle = 0.002;  // Mean squared nepers of the bands' powers.
constexpr double kShareForChosenCount =
    0.1;  // A number that the user has chosen is spent on finer detail too.
constexpr Seconds kEasingOfRange = 0.1;
constexpr Index kFewestBlocks = 4;

// Cycle points must better one measure by the first figure, and worsen none by more than the second.
constexpr std::pair<Decibels, Decibels> kToneMargins{0.1, 0.05};
constexpr std::pair<Decibels, Decibels> kMatchMargins{0.5, 3};
constexpr Decibels kLevelMargin = 0.1;
constexpr double kLevelMarginPerToneGain = 0.1;

std::vector<CycleBlocks> pooledChannelsOf(const Recording& recording, const Note& note) {
  const std::vector<Index> edges = blockEdgesOf(recording, note);
  if (std::ssize(edges) <= kFewestBlocks || isSilent(recording) || cycleLevelOf(note) == 0) {
    return {};
  }
  std::vector<CycleBlocks> channels(sidesOf(note).size());
  forEachInParallel(std::ssize(channels), [&](Index i) {
    const Side side = sidesOf(note)[i];
    channels[i] = cycleBlocksOf(recordedOn(recording, side), channelOf(note, side), edges);
  });
  return channels;
}

/// Fitted points with the `kept` ones in their places. The others take on the whole turns by which those
/// differ from the fit, so that no harmonic spins to meet them.
CyclePoints pointsAmong(const std::vector<CyclePoint>& kept, std::span<const Seconds> times,
                        std::vector<Harmonics> waves) {
  std::vector<CyclePoint> offsets = kept;
  std::vector<CyclePoint> points(times.size());
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (const auto own = std::ranges::find(offsets, times[i], &CyclePoint::time); own != offsets.end()) {
      points[i] = *own;
      own->harmonics.resize(waves[i].size());
      for (std::size_t k = 0; k < waves[i].size(); ++k) {
        own->harmonics[k].phase -= waves[i][k].phase;
      }
    }
  }
  const CyclePoints course(std::move(offsets));
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (std::ranges::count(kept, times[i], &CyclePoint::time) == 0) {
      const Harmonics offset = course.empty() ? Harmonics() : cycleAt(course, times[i]);
      for (std::size_t k = 0; k < offset.size(); ++k) {
        waves[i][k].phase += unwrappedNear(offset[k].phase, 0);
      }
      points[i] = {times[i], std::move(waves[i]), false, true};
    }
  }
  return CyclePoints(std::move(points));
}

template <typename Keeps>
std::vector<CyclePoint> pointsThat(const CyclePoints& points, Keeps keeps) {
  std::vector<CyclePoint> kept;
  std::ranges::copy_if(points.points(), std::back_inserter(kept), keeps);
  return kept;
}

std::vector<Seconds> timesOfPoints(std::span<const CyclePoint> points) {
  std::vector<Seconds> times(points.size());
  std::ranges::transform(points, times.begin(), &CyclePoint::time);
  return times;
}

/// The ends of the range that lie within the note. The wave must stay as it is there.
std::vector<Seconds> pinsOf(TimeRange range, const Note& note) {
  std::vector pins{range.start, range.end};
  std::erase_if(pins, [&](Seconds time) { return time <= 0 || time >= note.duration(); });
  return pins;
}

/// A fitted point lies just inside each pin, so that the wave soon leaves what it must be there.
TimesBudget budgetBeside(std::vector<Seconds> kept, std::span<const Seconds> pins, TimeRange range,
                         Index points) {
  const Seconds easing = std::min(kEasingOfRange, range.length() / 4);
  for (const Seconds pin : pins) {
    const Seconds inside = pin == range.start ? pin + easing : pin - easing;
    if (const auto place = std::ranges::lower_bound(kept, inside); place == kept.end() || *place != inside) {
      kept.insert(place, inside);
    }
  }
  const bool chooses = points == kCyclePointsAsNeeded;
  const Index spent = std::ranges::count_if(kept, [range](Seconds time) { return range.contains(time); });
  return {std::min((chooses ? kUsualCyclePoints : points) - spent, kMostCyclePoints - std::ssize(kept)),
          kLeastHeardGainOfCycle * (chooses ? 1 : kShareForChosenCount), kept, range};
}

bool comesCloser(const Recording& recording, const Note& pointed, const Note& plain, Aim aim) {
  const auto measuresOf = [&](const Note& note) {
    return compareChannels(recording, renderChannels(upToLayer(note, Layers::Cycle)));
  };
  Measures with;
  Measures without;
  bothInParallel([&] { with = measuresOf(pointed); }, [&] { without = measuresOf(plain); });
  const Decibels tone = without.toneError - with.toneError;
  const Decibels match = with.match - without.match;
  if (aim == Aim::Waveform) {
    return match > 0;
  }
  return (tone > kToneMargins.first || match > kMatchMargins.first) && tone > -kToneMargins.second &&
         match > -kMatchMargins.second &&
         with.levelError < without.levelError + kLevelMargin + kLevelMarginPerToneGain * tone;
}

}  // namespace

Note withCyclePointsFitted(const Recording& recording, const Note& note, const MatchOptions& options,
                           Index points) {
  const TimeRange range = options.range.empty() ? TimeRange{0, note.duration()} : options.range;
  const std::vector<Seconds> pins = pinsOf(range, note);
  const Note pinned = pins.empty() ? note : withCyclePointsAt(withCycleAsPoint(note, pins.front()), pins);
  const auto stays = [&](const CyclePoint& point) {
    return point.locked || (range.start > 0 && point.time <= range.start) ||
           (range.end < note.duration() && point.time >= range.end);
  };
  const std::vector<CyclePoint> kept = pointsThat(pinned.cyclePoints, stays);
  const TimesBudget budget = budgetBeside(timesOfPoints(kept), pins, range, points);
  const std::vector<CycleBlocks> channels = points > 1 || points == kCyclePointsAsNeeded
                                                ? pooledChannelsOf(recording, note)
                                                : std::vector<CycleBlocks>();
  const std::vector<Seconds> times =
      channels.empty() ? timesOfPoints(kept) : bestTimesOf(channels, options.aim, budget);
  const Note fitted = withEachSide(pinned, [&](Note channel, Side side) {
    const std::vector<CyclePoint> own = pointsThat(channel.cyclePoints, stays);
    if (times.size() == own.size()) {
      channel.cyclePoints = CyclePoints(own);
      return channel;
    }
    const CycleBlocks& pooled = channels[side == Side::Right ? 1 : 0];
    std::vector<Harmonics> waves = wavesWithBestPhases(pooled, times, channel.cycle.harmonics);
    if (const double rms = rmsOf(channel.cycle.harmonics); rms > kFaintestCycleLevel) {
      fitWaveLevels(pooled, times, options.aim, rms, waves);
      // Points that stay cannot slide along.
      if (options.aim == Aim::Sound && own.empty()) {
        steadyPitch(pooled, times, channel.cycle.frequency, waves);
      }
    } else {
      std::ranges::fill(waves, asCyclePoint(channel.cycle.harmonics));  // A silent channel.
    }
    channel.cyclePoints = pointsAmong(own, times, std::move(waves));
    return channel;
  });
  if (times.size() == kept.size()) {
    return pins.empty() ? fitted : note;
  }
  Fitting fitting(recording, fitted, options);
  fitting.improveAmplitude(true);
  const Note pointed = fitting.finish();
  const Note plain = withoutCyclePoints(note);
  return !kept.empty() || comesCloser(recording, pointed, plain, options.aim) ? pointed : plain;
}

Note withCyclePointsRealigned(const Recording& recording, const Note& note) {
  const std::vector<CycleBlocks> channels =
      note.cyclePoints.empty() ? std::vector<CycleBlocks>() : pooledChannelsOf(recording, note);
  if (channels.empty()) {
    return note;
  }
  const std::vector<Seconds> times = timesOfPoints(note.cyclePoints.points());
  return withEachSide(note, [&](Note channel, Side side) {
    std::vector<Harmonics> waves =
        wavesWithBestPhases(channels[side == Side::Right ? 1 : 0], times, channel.cycle.harmonics);
    for (Index i = 0; i < std::ssize(waves); ++i) {
      for (Index k = 0; k < std::ssize(waves[i]); ++k) {
        waves[i][k].level = flooredHarmonic(channel.cyclePoints[i].harmonics, k).level;
      }
    }
    const auto stays = [](const CyclePoint& point) { return point.locked || !point.recorded; };
    channel.cyclePoints = pointsAmong(pointsThat(channel.cyclePoints, stays), times, std::move(waves));
    return channel;
  });
}

}  // namespace wavematch
