#include "core/workflow/partials/partial_survey.h"

#include <algorithm>
#include <cmath>

#include "core/dsp/statistics.h"
#include "core/model/curve_peak.h"
#include "core/model/curve_points.h"
#include "core/model/edits/partial_keys.h"
#include "core/model/part_layout.h"

namespace wavematch {
namespace {

constexpr Index kMostSurveyedOvertones = 600;  // A low piano's harmonics, up to 16 kHz.
constexpr Decibels kFaintestSurveyed = -100;   // Against the note's peak.
constexpr Decibels kFaintestInBox = -75;
constexpr Index kProbesOfTrace = 96;
constexpr Index kStepsOfAttention = 1024;
// A phase curve jumps where its partial beats, so a frequency is the mean over at least so long.
constexpr Seconds kShortestFrequencySpan = 0.04;
// Of a partial's energy, so that a thin box catches a vibrato.
constexpr double kMinShareInBox = 0.25;
constexpr Hertz kWidestBeat = 12;  // Closer partials are heard as one that beats.

constexpr Seconds kSummaryStep = 0.005;
constexpr Index kMinSummaryProbes = 64;
constexpr Index kMaxSummaryProbes = 2000;
constexpr Decibels kFallOfDecayTime = 60;
constexpr Decibels kMeasuredFall = 40;  // Further down, a fit follows the recording's noise.
constexpr Decibels kMinFallOfDecay = 6;
constexpr Decibels kNearPeak = 10;
constexpr Decibels kFallOfKnock = 20;

/// In decibels a second, by the median slope, which neither beats, a gap nor a damper mislead.
double typicalFallOf(const std::vector<Point>& course) {
  const Index lag = std::ssize(course) / 2;
  std::vector<double> rates(course.size() - lag);
  for (Index i = 0; i < std::ssize(rates); ++i) {
    rates[i] = (course[i].value - course[i + lag].value) / (course[i + lag].time - course[i].time);
  }
  return median(std::move(rates));
}

std::optional<Seconds> decayTimeOf(const PartialTrace& trace) {
  const double peak = trace.peak();
  // A held partial may be loudest just before its release, which is no decay.
  const Index first =
      std::ranges::find_if(trace.levels,
                           [&](double level) { return level >= peak * gainOfDecibels(-kNearPeak); }) -
      trace.levels.begin();
  std::vector<Point> course;
  std::vector<Decibels> levels;
  for (Index i = first; i < std::ssize(trace.levels); ++i) {
    const Decibels level = decibelsOfGain(trace.levels[i] / peak);
    if (level >= -kMeasuredFall || i == first + 1) {
      course.push_back({trace.times[i], level});
      levels.push_back(level);
    }
  }
  if (course.size() < 2) {
    return std::nullopt;
  }
  // A knock is soon over, and the faint rest of its curve says nothing of it.
  const auto falls = [&](double rate) {
    return rate * (course.back().time - course.front().time) >= kMinFallOfDecay;
  };
  if (!falls(typicalFallOf(course)) && median(std::move(levels)) < -kFallOfKnock) {
    course.erase(
        std::ranges::find_if(course, [](const Point& point) { return point.value < -kFallOfKnock; }) + 1,
        course.end());
  }
  const double rate = typicalFallOf(course);
  return falls(rate) ? std::optional(kFallOfDecayTime / rate) : std::nullopt;
}

double shareWithin(const PartialTrace& trace, FrequencyRange range) {
  double inside = 0;
  double all = 0;
  for (std::size_t i = 0; i < trace.levels.size(); ++i) {
    all += trace.energies[i];
    inside += trace.frequencies[i] >= range.low && trace.frequencies[i] <= range.high ? trace.energies[i] : 0;
  }
  return all > 0 ? inside / all : 0;
}

/// Half of its rise is even, and half goes by the amplitude's square.
Curve attentionOf(const Note& note) {
  const Seconds step = std::max(note.duration(), kSummaryStep) / kStepsOfAttention;
  std::vector<Point> points(kStepsOfAttention + 1);
  for (Index i = 1; i <= kStepsOfAttention; ++i) {
    points[i] = {i * step, points[i - 1].value + square(note.meanGainAt((i - 0.5) * step))};
  }
  const Point last = points.back();
  return withValues(Curve(std::move(points)), [last](const Point& point) {
    return point.time / last.time + (last.value > 0 ? point.value / last.value : 0);
  });
}

std::vector<double> evenEdgesOf(double from, double to, Index count) {
  std::vector<double> edges(count + 1);
  for (Index i = 0; i <= count; ++i) {
    edges[i] = std::lerp(from, to, static_cast<double>(i) / count);
  }
  return edges;
}

}  // namespace

double PartialTrace::peak() const {
  return std::ranges::max(levels);
}

Hertz PartialTrace::frequency() const {
  constexpr double kWeightOfSilence = 1e-60;
  std::vector<Weighted> items(levels.size());
  std::ranges::transform(frequencies, energies, items.begin(), [](Hertz value, double energy) {
    return Weighted{value, energy + kWeightOfSilence};
  });
  return weightedMedian(std::move(items));
}

PartialSurvey::PartialSurvey(const Note& note)
    : peak_(peakValueOf(note.amplitude) * cycleLevelOf(note)),
      attention_(attentionOf(note)),
      timeOfAttention_(inverseOf(attention_, 1)) {
  const Note listed = withHarmonicsListed(note, kMostSurveyedOvertones);
  for (const Side side : sidesOf(listed)) {
    channels_.push_back(channelOf(listed, side));
  }
  keys_ = partialKeysOf(listed);
  // What lies above half the sample rate is not heard.
  std::erase_if(keys_, [&](PartialKey key) {
    return 2 * frequencyOf(listed, partialWithKey(listed, key).value_or(PartialId{})) >= note.sampleRate;
  });
}

double PartialSurvey::faintest() const {
  return peak_ * gainOfDecibels(kFaintestSurveyed);
}

TimeRange PartialSurvey::orWhole(TimeRange times) const {
  return times.empty() ? TimeRange{0, channels_.front().duration()} : times;
}

PartialTrace PartialSurvey::traceOf(PartialKey key, TimeRange times) const {
  times = orWhole(times);
  return traceBetween(
      key, timeOfAttention_.sampled(
               evenEdgesOf(attention_.valueAt(times.start), attention_.valueAt(times.end), kProbesOfTrace)));
}

PartialTrace PartialSurvey::evenTraceOf(PartialKey key, TimeRange times, Index count) const {
  times = orWhole(times);
  return traceBetween(key, evenEdgesOf(times.start, times.end, count));
}

PartialTrace PartialSurvey::traceBetween(PartialKey key, const std::vector<Seconds>& edges) const {
  const Note& note = channels_.front();
  const PartialId id = partialWithKey(note, key).value_or(PartialId{});
  const std::vector<double> zeros(edges.size() - 1);
  PartialTrace trace{zeros, zeros, zeros, zeros};
  for (std::size_t i = 0; i < zeros.size(); ++i) {
    const Seconds time = trace.times[i] = (edges[i] + edges[i + 1]) / 2;
    const Seconds reach = std::max(kShortestFrequencySpan, edges[i + 1] - edges[i]) / 2;
    const TimeRange span{time - reach, time + reach};
    double power = 0;
    double loudest = -1;
    Radians turn = 0;
    for (const Note& channel : channels_) {
      const double own = square(curveOf(channel, levelCurveOf(id)).valueAt(time));
      power += own;
      if (own > loudest) {
        const Curve& phase = curveOf(channel, phaseCurveOf(id));
        turn = phase.valueAt(span.end) - phase.valueAt(span.start);
        loudest = own;
      }
    }
    const Cycles cycles =
        id.resonance ? frequencyOf(note, id) * span.length()
                     : note.overtones[id.index].ratio * (note.cyclesAt(span.end) - note.cyclesAt(span.start));
    trace.levels[i] = note.meanGainAt(time) * std::sqrt(power / std::ssize(channels_));
    trace.frequencies[i] = std::abs(cycles + turn / kTwoPi) / span.length();
    trace.energies[i] = square(trace.levels[i]) * (edges[i + 1] - edges[i]);
  }
  return trace;
}

std::vector<PartialSummary> PartialSurvey::summaries() const {
  const Note& note = channels_.front();
  const Index probes =
      std::clamp<Index>(nearestWhole(note.duration() / kSummaryStep), kMinSummaryProbes, kMaxSummaryProbes);
  std::vector<PartialSummary> all;
  for (const PartialKey key : keys_) {
    if (const PartialTrace trace = evenTraceOf(key, {}, probes); trace.peak() > faintest()) {
      const Hertz frequency = traceOf(key, {}).frequency();
      all.push_back({key, frequency, frequency / note.cycle.frequency, decibelsOfGain(trace.peak()),
                     decayTimeOf(trace)});
    }
  }
  std::ranges::sort(all, {}, &PartialSummary::frequency);
  return all;
}

PartialKeys PartialSurvey::within(TimeRange times, FrequencyRange frequencies) const {
  PartialKeys found;
  for (const PartialKey key : keys_) {
    const PartialTrace trace = traceOf(key, times);
    if (trace.peak() > peak_ * gainOfDecibels(kFaintestInBox) &&
        shareWithin(trace, frequencies) >= kMinShareInBox) {
      found.insert(key);
    }
  }
  return found;
}

PartialKeys PartialSurvey::lineWithin(TimeRange times, FrequencyRange frequencies) const {
  PartialKeys found = within(times, frequencies);
  if (found.empty()) {
    return found;
  }
  const PartialKey loudest =
      std::ranges::max(found, {}, [&](PartialKey key) { return traceOf(key, times).peak(); });
  const Hertz middle = traceOf(loudest, {}).frequency();
  std::erase_if(
      found, [&](PartialKey key) { return std::abs(traceOf(key, {}).frequency() - middle) > kWidestBeat; });
  return found;
}

}  // namespace wavematch
