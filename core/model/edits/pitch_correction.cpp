#include "core/model/edits/pitch_correction.h"

#include <numeric>
#include <set>

#include "core/model/curve_peak.h"
#include "core/model/cycle_course.h"
#include "core/model/edits/edits.h"
#include "core/model/edits/noise_edits.h"
#include "core/model/folding.h"

namespace wavematch {
namespace {

constexpr Index kLargestPeriodCount = 8;
constexpr Cents kQuarterTone = 50;
constexpr Decibels kNotableStrays =
    -20;  // Together, against the cycle. Fainter ones are a wrong octave's dust.
constexpr Decibels kFaintestStray = -70;   // Each, against the cycle.
constexpr Radians kPhaseTolerance = 0.01;  // For a partial as loud as the cycle; a fainter one has more.
constexpr int kMostHalvings = 5;
constexpr Seconds kLeastPhaseStep = 1e-6;

/// The resonance that sounds as this overtone of the note does. Its phase takes over from the frequency
/// curve, and gets more points wherever it would otherwise stray.
Resonance asResonance(const Overtone& overtone, const Note& note) {
  const auto phaseAt = [&](Seconds time) {
    const Cycles lead = note.cyclesAt(time) - note.cycle.frequency * time;
    return overtone.phase.valueAt(time) + kTwoPi * overtone.ratio * lead;
  };
  const double level = std::abs(peakValueOf(overtone.level));
  const double tolerated = kPhaseTolerance * rmsOf(note.cycle.harmonics);
  std::set<Seconds> times{0, note.duration()};
  for (const Curve* curve : {&note.frequency, &overtone.phase}) {
    std::ranges::transform(curve->points(), std::inserter(times, times.end()), &Point::time);
  }
  Curve phase;
  for (int halving = 0; halving <= kMostHalvings; ++halving) {
    std::vector<Point> points;
    for (const Seconds time : times) {
      if (points.empty() || time > points.back().time + kLeastPhaseStep) {
        points.push_back({time, phaseAt(time)});
      }
    }
    phase = Curve(std::move(points), note.frequency.shape());
    for (Index i = 0; i + 1 < phase.size(); ++i) {
      const auto strays = [&](double share) {
        const Seconds time = std::lerp(phase[i].time, phase[i + 1].time, share);
        return level * std::abs(phase.valueAt(time) - phaseAt(time)) > tolerated;
      };
      if (strays(0.25) || strays(0.75)) {
        times.insert(std::midpoint(phase[i].time, phase[i + 1].time));
      }
    }
  }
  return {overtone.ratio * note.cycle.frequency, overtone.level, phase};
}

/// The number that a harmonic has at the corrected pitch, if it is one there.
std::optional<int> renumbered(Index harmonic, PeriodRatio ratio) {
  const Index number = harmonic * ratio.old / ratio.corrected;
  return harmonic * ratio.old % ratio.corrected == 0 && number <= kMostHarmonics
             ? std::optional(static_cast<int>(number))
             : std::nullopt;
}

/// The harmonics to keep as resonances, since they are none at the corrected pitch and no overtone replaces
/// them.
std::set<int> notableStraysOf(const Note& note, PeriodRatio ratio) {
  const double cycleLevel = rmsOf(note.cycle.harmonics);
  std::set<int> numbers;
  Harmonics strays;
  for (int k = 1; k <= std::ssize(note.cycle.harmonics); ++k) {
    const Harmonic& harmonic = note.cycle.harmonics[k - 1];
    if (!renumbered(k, ratio) && std::ranges::count(note.overtones, k, &Overtone::harmonic) == 0 &&
        std::abs(harmonic.level) > gainOfDecibels(kFaintestStray) * cycleLevel) {
      numbers.insert(k);
      strays.push_back(harmonic);
    }
  }
  const bool notable = !note.overtones.empty() || rmsOf(strays) > gainOfDecibels(kNotableStrays) * cycleLevel;
  return notable ? numbers : std::set<int>();
}

Harmonics renumberedCycle(const Harmonics& harmonics, PeriodRatio ratio) {
  Harmonics result(1);
  for (int k = 1; k <= std::ssize(harmonics); ++k) {
    if (const auto number = renumbered(k, ratio)) {
      result.resize(*number);
      result.back() = harmonics[k - 1];
    }
  }
  return result;
}

Note withPeriodsRecounted(const Note& note, PeriodRatio ratio, const std::set<int>& strayHarmonics) {
  Note result = withPitchScaled(note, ratio.value());
  result.cycle.harmonics = renumberedCycle(note.cycle.harmonics, ratio);
  result.cyclePoints = withEachPoint(note.cyclePoints, [ratio](CyclePoint& point) {
    point.harmonics = renumberedCycle(point.harmonics, ratio);
  });
  result.overtones.clear();
  result.noise = withSpeedScaled(note.noise, NoiseFollows::Pitch, 1 / ratio.value());
  std::vector<Overtone> strays;
  for (const Overtone& overtone : note.overtones) {
    if (const auto number = renumbered(overtone.harmonic, ratio)) {
      result.overtones.push_back({*number, overtone.ratio / ratio.value(), overtone.level, overtone.phase});
    } else {
      strays.push_back(overtone);
    }
  }
  std::ranges::move(harmonicsAsOvertones(note, std::vector(strayHarmonics.begin(), strayHarmonics.end())),
                    std::back_inserter(strays));
  for (const Overtone& stray : strays) {
    result.resonances.push_back(asResonance(stray, note));
  }
  return result;
}

}  // namespace

PeriodRatio periodRatioOf(Hertz old, Hertz corrected) {
  for (Index larger = 1; larger <= kLargestPeriodCount; ++larger) {
    for (Index smaller = 1; smaller <= larger; ++smaller) {
      const PeriodRatio ratio = corrected > old ? PeriodRatio{larger, smaller} : PeriodRatio{smaller, larger};
      if (std::abs(centsBetween(ratio.value() * old, corrected)) < kQuarterTone) {
        return ratio;
      }
    }
  }
  return {};
}

Note withPitchRedefined(const Note& note, Hertz pitch) {
  const PeriodRatio ratio = periodRatioOf(note.cycle.frequency, pitch);
  const std::set<int> strays = notableStraysOf(foldedNote(note), ratio);
  Note result = withEachSide(
      note, [&](const Note& channel, Side) { return withPeriodsRecounted(channel, ratio, strays); });
  if (result.cycle.frequency != pitch && !result.frequency.empty()) {
    // Beyond its points the wave runs at the note's pitch, so its ends are pinned first.
    result = withPointAt(result, CurveId::Frequency, 0).note;
    result = withPointAt(result, CurveId::Frequency, result.duration()).note;
  }
  result.cycle.frequency = pitch;
  return result;
}

}  // namespace wavematch
