#include "core/model/pitch_correction.h"

#include <set>

#include "core/model/edits.h"

namespace wavematch {
namespace {

constexpr Index kLargestPeriodCount = 8;
constexpr Cents kQuarterTone = 50;
constexpr Decibels kNotableStrays =
    -20;  // Together, against the cycle. Fainter ones are a wrong octave's dust.
constexpr Decibels kFaintestStray = -70;  // Each, against the cycle.
constexpr int kSamplesPerPiece = 4;       // Of the frequency curve, for a phase that must follow it.
constexpr Seconds kLeastPhaseStep = 1e-6;

/// The resonance that sounds as this overtone of the note does.
Resonance asResonance(const Overtone& overtone, const Note& note) {
  std::set<Seconds> times{0, note.duration()};
  for (const Curve* curve : {&note.frequency, &overtone.phase}) {
    const int samples = curve->shape() == CurveShape::Smooth ? kSamplesPerPiece : 1;
    for (Index i = 0; i < curve->size(); ++i) {
      for (int sample = 0; sample < (i + 1 < curve->size() ? samples : 1); ++sample) {
        times.insert(std::lerp((*curve)[i].time, (*curve)[std::min(i + 1, curve->size() - 1)].time,
                               static_cast<double>(sample) / samples));
      }
    }
  }
  std::vector<Point> phases;
  for (const Seconds time : times) {
    if (phases.empty() || time > phases.back().time + kLeastPhaseStep) {
      const Cycles lead = note.cyclesAt(time) - note.cycle.frequency * time;
      phases.push_back({time, overtone.phase.valueAt(time) + kTwoPi * overtone.ratio * lead});
    }
  }
  return {overtone.ratio * note.cycle.frequency, overtone.level,
          Curve(std::move(phases), note.frequency.shape())};
}

/// The number that a harmonic has at the corrected pitch, if it is one there.
std::optional<int> renumbered(Index harmonic, PeriodRatio ratio) {
  const Index number = harmonic * ratio.old / ratio.corrected;
  return harmonic * ratio.old % ratio.corrected == 0 && number <= kMostHarmonics
             ? std::optional(static_cast<int>(number))
             : std::nullopt;
}

Note withPeriodsRecounted(const Note& note, PeriodRatio ratio) {
  Note result = withPitchScaled(note, ratio.value());
  result.cycle.harmonics.assign(1, {});
  result.overtones.clear();
  std::vector<Overtone> strays;
  for (const Overtone& overtone : note.overtones) {
    if (const auto number = renumbered(overtone.harmonic, ratio)) {
      result.overtones.push_back({*number, overtone.ratio / ratio.value(), overtone.level, overtone.phase});
    } else {
      strays.push_back(overtone);
    }
  }
  const double cycleLevel = rmsOf(note.cycle.harmonics);
  Harmonics strayHarmonics;
  for (int k = 1; k <= std::ssize(note.cycle.harmonics); ++k) {
    const Harmonic& harmonic = note.cycle.harmonics[k - 1];
    if (const auto number = renumbered(k, ratio)) {
      result.cycle.harmonics.resize(*number);
      result.cycle.harmonics.back() = harmonic;
    } else if (std::ranges::count(note.overtones, k, &Overtone::harmonic) == 0 &&
               std::abs(harmonic.level) > gainOfDecibels(kFaintestStray) * cycleLevel) {
      strayHarmonics.push_back(harmonic);
      strays.push_back(
          {k, static_cast<double>(k), Curve::constant(harmonic.level), Curve::constant(harmonic.phase)});
    }
  }
  if (!note.overtones.empty() || rmsOf(strayHarmonics) > gainOfDecibels(kNotableStrays) * cycleLevel) {
    for (const Overtone& stray : strays) {
      result.resonances.push_back(asResonance(stray, note));
    }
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
  Note result = withPeriodsRecounted(note, periodRatioOf(note.cycle.frequency, pitch));
  if (result.cycle.frequency != pitch && !result.frequency.empty()) {
    // Beyond its points the wave runs at the note's pitch, so its ends are pinned first.
    result = withPointAt(result, CurveId::Frequency, 0).note;
    result = withPointAt(result, CurveId::Frequency, result.duration()).note;
  }
  result.cycle.frequency = pitch;
  return result;
}

}  // namespace wavematch
