#include "core/analysis/pitch/glide.h"

#include <array>
#include <numeric>

#include "core/analysis/pitch/fine_pitch.h"
#include "core/analysis/pitch/period_path.h"
#include "core/analysis/pitch/zero_crossings.h"
#include "core/dsp/spline.h"
#include "core/dsp/statistics.h"

namespace wavematch {
namespace {

constexpr Seconds kLongestGlide = 60;
constexpr Seconds kShortestGlideStep = 0.0005;
constexpr Seconds kLongestGlideStep = 0.005;
constexpr Index kUsualGlideSteps = 2000;

constexpr Cents kLeastGlide = 300;      // Wider than a singer's vibrato.
constexpr double kSpanOutliers = 0.02;  // The share of the energy at either end that a span leaves out.
constexpr double kLostClarity = 0.97;   // A course that is less clear may have missed a glide.
constexpr Cents kLeastClearGlide = 100;
constexpr double kVibratoClarity = 0.96;
constexpr Decibels kFaintestGlide = -50;
constexpr Cents kSteadySpan = 50;
constexpr double kExactClarity = 0.995;
constexpr double kLeastGlideClarity = 0.7;
// A glide may leave this share of what the near course leaves unclear, unless it is clear itself.
constexpr double kMostUnclearShare = 0.6;
constexpr double kClarityMargin = 0.03;
constexpr double kSmoothClarity = 0.85;
// A high harmonic guides the course only once that is within a part of its period. So each round takes more.
constexpr std::array kLockingShares{0.1, 0.3, 0.9, 0.999};  // Of the energy.
constexpr Index kFewestLockingHarmonics = 2;

constexpr double kTrendPeriods = 1.5;
constexpr Seconds kShortestTrend = 0.008;
constexpr double kLongestTrend = 1.5;  // Times the span over which it was measured.
constexpr double kWidestTrend = 1.6;

constexpr Index kMostMultiple = 8;
constexpr double kLeastSubharmonicShare = 0.003;
constexpr double kLeakageOfOneFrame = 0.4;  // An attack spills between the harmonics.
constexpr Index kFewestFramesToHalve = 16;

constexpr Hertz kLowestRestingPitch = 28;  // Under this it is rumble.
constexpr Hertz kHighestRumble = 100;
constexpr double kLoudLevel = 0.5;  // Of the highest.
constexpr Seconds kShortestSteadyNote = 0.15;
constexpr Cents kRestingWidth = 100;
constexpr double kLeastRestingShare = 0.25;

/// The mean clarity, weighted by power.
double loudClarityOf(const PitchCourse& course) {
  double sum = 0;
  double total = 1e-100;
  for (Index i = 0; i < course.size(); ++i) {
    sum += square(course.levels[i]) * course.clarities[i];
    total += square(course.levels[i]);
  }
  return sum / total;
}

/// The clear steps' pitches in cents over 1 Hz, rising, with shares of their levels to the power `exponent`.
std::vector<Weighted> sortedCentsOf(const PitchCourse& course, double exponent) {
  std::vector<Weighted> cents;
  double total = 0;
  for (Index i = 0; i < course.size(); ++i) {
    if (course.isClear(i) && course.levels[i] > 0) {
      cents.push_back({centsBetween(1, course.pitches[i]), std::pow(course.levels[i], exponent)});
      total += cents.back().weight;
    }
  }
  std::ranges::sort(cents, {}, &Weighted::value);
  for (Weighted& one : cents) {
    one.weight /= total;
  }
  return cents;
}

/// The course without the moves that it makes while unclear. Those are leaps from one partial to another.
PitchCourse withoutLeaps(PitchCourse course) {
  const std::vector<Hertz> pitches = course.pitches;
  for (Index i = 1; i < course.size(); ++i) {
    course.pitches[i] =
        course.pitches[i - 1] * (course.clarities[i] >= kSmoothClarity ? pitches[i] / pitches[i - 1] : 1);
  }
  return course;
}

/// Nothing is measured within a period of either end, and a drum is loudest and fastest just there. So
/// beyond `known` the pitch goes on as it was moving, for a little while.
void continueTrend(PitchCourse& course, TimeRange known) {
  const PitchCourse measured = course;
  for (const auto& [edge, inward] : {std::pair{known.start, 1}, {known.end, -1}}) {
    const Hertz pitch = measured.pitchAt(edge);
    const Seconds span = std::max(kShortestTrend, kTrendPeriods / pitch);
    const double trend =
        std::clamp(pitch / measured.pitchAt(edge + inward * span), 1 / kWidestTrend, kWidestTrend);
    for (Index i = 0; i < course.size(); ++i) {
      if (const Seconds beyond = inward * (edge - i * course.step); beyond > 0) {
        course.pitches[i] = pitch * std::pow(trend, std::min(kLongestTrend, beyond / span));
      }
    }
  }
}

/// The part of `within` from the first clear step to the last, less half a period at either end.
TimeRange clearTimesOf(const PitchCourse& course, TimeRange within) {
  TimeRange clear{within.end, within.start};
  for (Index i = 0; i < course.size(); ++i) {
    if (course.isClear(i) && within.contains(i * course.step)) {
      const Seconds margin = std::max(course.step, 0.5 / course.pitches[i]);
      clear = {std::min(clear.start, i * course.step + margin),
               std::max(clear.end, i * course.step - margin)};
    }
  }
  return clear.empty() ? within : clear;
}

/// The slope of `cycles` at each step. Beyond its points the pitch holds.
PitchCourse courseAlong(const Curve& cycles, Seconds duration) {
  const Point first = cycles.points().front();
  const Point last = cycles.points().back();
  const Point beforeLast = cycles[cycles.size() - 2];
  const Hertz firstPitch = (cycles[1].value - first.value) / (cycles[1].time - first.time);
  const Hertz lastPitch = (last.value - beforeLast.value) / (last.time - beforeLast.time);
  const auto cyclesAt = [&](Seconds time) {
    return cycles.valueAt(time, time < first.time ? firstPitch : lastPitch);
  };
  PitchCourse course{.step = std::clamp(duration / kUsualGlideSteps, kShortestGlideStep, kLongestGlideStep),
                     .pitches = {},
                     .clarities = {},
                     .levels = {},
                     .gliding = true};
  course.pitches.resize(static_cast<Index>(duration / course.step) + 2);
  for (Index i = 0; i < course.size(); ++i) {
    course.pitches[i] = (cyclesAt((i + 0.5) * course.step) - cyclesAt((i - 0.5) * course.step)) / course.step;
  }
  return course;
}

/// In a silence, the filter for infrasound rings clearly, and hiss leads the course anywhere.
void silenceFaintSteps(PitchCourse& course) {
  const double faintest = gainOfDecibels(kFaintestGlide) * std::ranges::max(course.levels);
  for (Index i = 0; i < course.size(); ++i) {
    course.clarities[i] = course.levels[i] < faintest ? 0 : course.clarities[i];
  }
}

/// Gives the course the levels of the frames along it, and the likeness of each to the next as its clarity.
void measureAlong(PitchCourse& course, const HarmonicFrames& frames) {
  const Index count = 2 * frames.harmonics;
  const auto partsOf = [&](Index i) { return reinterpret_cast<const float*>(frames.values(i).data()); };
  std::vector<Point> levels;
  std::vector<Point> clarities;
  for (Index i = 0; i < frames.size(); ++i) {
    levels.push_back({frames.times[i], std::sqrt(frames.powers[i])});
    if (i > 0) {
      const double product = dot(std::span(partsOf(i - 1), count), partsOf(i)) / 2;
      clarities.push_back({std::midpoint(frames.times[i - 1], frames.times[i]),
                           std::clamp(product / (levels[i - 1].value * levels[i].value + 1e-30), 0.0, 1.0)});
    }
  }
  std::vector<Seconds> times(course.size());
  for (Index i = 0; i < course.size(); ++i) {
    times[i] = i * course.step;
  }
  course.levels = Curve(std::move(levels)).sampled(times);
  course.clarities = Curve(std::move(clarities)).sampled(times);
  silenceFaintSteps(course);
}

/// The multiple of the frames' clock at which the wave repeats: the other harmonics hold next to nothing.
Index trueMultipleOf(const HarmonicFrames& frames) {
  std::vector<std::complex<double>> sums(frames.harmonics);
  for (Index i = 1; i + 1 < frames.size(); ++i) {
    for (Index k = 0; k < std::ssize(sums); ++k) {
      sums[k] += std::complex<double>(frames.values(i)[k] * std::sqrt(frames.powers[i]));
    }
  }
  for (Index multiple = kMostMultiple; multiple > 1; --multiple) {
    double total = 0;
    double between = 0;
    for (Index k = 1; k <= std::ssize(sums); ++k) {
      total += powerOf(sums[k - 1]);
      between += k % multiple == 0 ? 0 : powerOf(sums[k - 1]);
    }
    if (between < (kLeastSubharmonicShare + kLeakageOfOneFrame / frames.size()) * total) {
      return multiple;
    }
  }
  return 1;
}

/// How many of the first harmonics hold that share of the energy.
Index harmonicsHolding(double share, const HarmonicFrames& frames) {
  std::vector<double> sums(frames.harmonics);
  for (Index i = 0; i < frames.size(); ++i) {
    std::ranges::transform(frames.values(i), sums, sums.begin(),
                           [](Complex value, double sum) { return sum + powerOf(value); });
  }
  std::partial_sum(sums.begin(), sums.end(), sums.begin());
  return std::max(kFewestLockingHarmonics,
                  1 + (std::ranges::lower_bound(sums, share * sums.back()) - sums.begin()));
}

/// Moves the course until the harmonics along it stand still.
void lockToHarmonics(PitchCourse& course, const Signal& signal, Hertz typical,
                     std::span<const double> shares) {
  HarmonicFrames frames = harmonicFrames(signal, course, typical);
  for (const double share : shares) {
    if (frames.size() < kFewestFramesToRefine) {
      break;
    }
    const Curve cycles = lockedCyclesOf(frames, harmonicsHolding(share, frames));
    course = courseAlong(cycles, signal.duration());
    measureAlong(course, frames);
    if (share == shares.back()) {
      bridgeUnclearSteps(course, typical);
    }
    continueTrend(course, clearTimesOf(course, {cycles[0].time, cycles.points().back().time}));
    frames = harmonicFrames(signal, course, typical);
  }
  measureAlong(course, frames);
}

std::optional<PitchCourse> glideByPeriods(PitchCourse course, const Signal& signal, Cents leastSpan) {
  if (pitchSpanOf(course) < leastSpan || loudClarityOf(course) < kLeastGlideClarity) {
    return std::nullopt;
  }
  continueTrend(course, clearTimesOf(course, {0, signal.duration()}));
  const Hertz typical = restingPitchOf(course);
  lockToHarmonics(course, signal, typical, kLockingShares);
  // A strong second harmonic passes for the fundamental, so the count starts an octave down.
  const double lowest = course.cycles().points().back().value < 2 * kFewestFramesToHalve ? 1 : 0.5;
  const double ratio =
      lowest * trueMultipleOf(harmonicFrames(signal, withPitchesScaled(course, lowest), lowest * typical));
  if (ratio != 1) {
    course = withPitchesScaled(std::move(course), ratio);
    lockToHarmonics(course, signal, ratio * typical, std::span(kLockingShares).last(1));
  }
  return course.gliding ? std::optional(course) : std::nullopt;
}

std::optional<PitchCourse> glideByCrossings(const Signal& signal) {
  const std::optional<Curve> cycles = cyclesByCrossingsOf(signal);
  if (!cycles) {
    return std::nullopt;
  }
  PitchCourse course = courseAlong(*cycles, signal.duration());
  course.levels.assign(course.size(), 1);
  measureAlong(course, harmonicFrames(signal, course, std::ranges::min(course.pitches)));
  return course;
}

/// A soft note that is steady and clear while it is loud may seem to slide down as the room's rumble takes
/// over.
bool sinksIntoRumble(const PitchCourse& near, const PitchCourse& glide) {
  const double loud = kLoudLevel * std::ranges::max(near.levels);
  PitchCourse top = near;
  std::ranges::replace_if(top.levels, [loud](double level) { return level < loud; }, 0.0);
  const Seconds length =
      near.step * std::ranges::count_if(top.levels, [](double level) { return level > 0; });
  const Hertz resting = restingPitchOf(glide);
  return resting < kHighestRumble && loudClarityOf(glide) < kLostClarity && length > kShortestSteadyNote &&
         loudClarityOf(top) > kSmoothClarity && pitchSpanOf(top) < kLeastClearGlide &&
         centsBetween(resting, restingPitchOf(top)) > kLeastGlide;
}

}  // namespace

PitchCourse withPitchesScaled(PitchCourse course, double ratio) {
  for (Hertz& pitch : course.pitches) {
    pitch *= ratio;
  }
  return course;
}

std::optional<PitchCourse> glideInsteadOf(const PitchCourse& near, const Signal& signal) {
  const double nearClarity = loudClarityOf(near);
  if (signal.duration() > kLongestGlide || peakOf(signal.samples) == 0 ||
      (nearClarity >= kLostClarity && pitchSpanOf(near) < kLeastGlide)) {
    return std::nullopt;
  }
  // A near course that glides too is no rival: it only ends where its range does.
  const double wanted = pitchSpanOf(withoutLeaps(near)) >= kLeastGlide
                            ? nearClarity - kClarityMargin
                            : 1 - kMostUnclearShare * (1 - nearClarity);
  const double least = std::clamp(wanted, kLeastGlideClarity, kLostClarity);
  const PitchCourse path = periodPathOf(signal);
  // The crossings of a few steady partials may seem to glide.
  if (loudClarityOf(path) >= kLostClarity && pitchSpanOf(path) < kSteadySpan) {
    return std::nullopt;
  }
  // A wide vibrato smears the spectrum, so the near course may have been sought at a wrong pitch.
  const bool mayBeVibrato = loudClarityOf(path) >= kLostClarity && nearClarity < kLostClarity;
  std::optional<PitchCourse> best;
  for (const std::optional<PitchCourse>& glide :
       {glideByPeriods(path, signal, mayBeVibrato ? kLeastClearGlide : kLeastGlide),
        glideByCrossings(signal)}) {
    const double clarity = glide ? loudClarityOf(*glide) : 0;
    const Cents leastSpan = mayBeVibrato && clarity > kVibratoClarity ? kLeastClearGlide : kLeastGlide;
    if (glide && clarity > (best ? loudClarityOf(*best) : least) &&
        restingPitchOf(*glide) > kLowestRestingPitch && pitchSpanOf(withoutLeaps(*glide)) >= leastSpan) {
      best = glide;
    }
  }
  return best && sinksIntoRumble(near, *best) ? std::nullopt : best;
}

Cents pitchSpanOf(const PitchCourse& course) {
  // In a recording, the quiet parts stray. In a sound that is all but exact, they glide.
  const std::vector<Weighted> cents = sortedCentsOf(course, loudClarityOf(course) > kExactClarity ? 1 : 2);
  const auto edge = [](auto from) {
    double share = from->weight;
    while (share < kSpanOutliers) {
      share += (++from)->weight;
    }
    return from->value;
  };
  return cents.empty() ? 0 : edge(cents.rbegin()) - edge(cents.begin());
}

Hertz restingPitchOf(const PitchCourse& glide) {
  // The ear hears a long quiet tail as the pitch of a drum, rather than its loud first periods.
  const std::vector<Weighted> cents = sortedCentsOf(glide, 0.5);
  std::span<const Weighted> densest = cents;
  double most = kLeastRestingShare;
  double share = 0;
  for (std::size_t low = 0, high = 0; high < cents.size(); ++high) {
    share += cents[high].weight;
    for (; cents[high].value - cents[low].value > kRestingWidth; ++low) {
      share -= cents[low].weight;
    }
    if (share > most) {
      most = share;
      densest = std::span(cents).subspan(low, high - low + 1);
    }
  }
  return cents.empty() ? median(glide.pitches)
                       : ratioOfCents(weightedMedian({densest.begin(), densest.end()}));
}

}  // namespace wavematch
