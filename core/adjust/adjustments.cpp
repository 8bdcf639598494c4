#include "core/adjust/adjustments.h"

#include "core/adjust/attack.h"
#include "core/adjust/decay.h"
#include "core/adjust/formants.h"
#include "core/adjust/morph/amount.h"
#include "core/adjust/morph/morph_memory.h"
#include "core/adjust/timing.h"
#include "core/adjust/tone.h"
#include "core/adjust/vibrato.h"
#include "core/adjust/vibrato_edits.h"
#include "core/adjust/width.h"
#include "core/model/edits/cycle_edits.h"
#include "core/model/edits/retiming.h"
#include "core/model/folding.h"
#include "core/model/layers.h"
#include "core/model/level_curves.h"
#include "core/model/outline.h"

namespace wavematch {
namespace {

constexpr Index kHarmonicsOfSlope = 12;
constexpr double kPresentHarmonic = 1e-14;  // Its power, against the loudest's.
constexpr Index kProbesOfPeak = 1000;

double within(ControlLimits limits, double value) {
  return std::clamp(value, limits.low, limits.high);
}

/// The line through the first harmonics, in which each octave counts alike.
std::optional<Decibels> slopeOf(const std::vector<double>& powers) {
  const double faintest = powers.empty() ? 0 : kPresentHarmonic * std::ranges::max(powers);
  double weights = 0;
  double octaves = 0;
  double levels = 0;
  double squares = 0;
  double products = 0;
  for (Index k = 1; k <= std::min(kHarmonicsOfSlope, std::ssize(powers)); ++k) {
    if (powers[k - 1] > faintest) {
      const double octave = std::log2(k);
      const Decibels level = decibelsOfGain(std::sqrt(powers[k - 1]));
      weights += 1.0 / k;
      octaves += octave / k;
      levels += level / k;
      squares += square(octave) / k;
      products += octave * level / k;
    }
  }
  const double spread = weights * squares - square(octaves);
  return spread > 1e-9 ? std::optional((weights * products - octaves * levels) / spread) : std::nullopt;
}

Hertz centreOf(const std::vector<double>& powers, Hertz pitch) {
  double moment = 0;
  double total = 0;
  for (Index k = 1; k <= std::ssize(powers); ++k) {
    moment += k * std::sqrt(powers[k - 1]);
    total += std::sqrt(powers[k - 1]);
  }
  return total > 0 ? pitch * moment / total : pitch;
}

double peakLevelOf(const Note& note) {
  return std::ranges::max(levelsOf(note, probesOver({0, note.duration()}, kProbesOfPeak)));
}

/// The giver keeps its pace, and the note its peak.
Note withAttackAndDecayOf(Note note, Note giver, TimeRange range, Fades fades) {
  const Seconds delay = timingOf(note).attack.start - timingOf(giver).attack.start;
  if (Region(note, range).isWhole() && giver.duration() + delay > note.duration()) {
    note = withDuration(note, std::min(kLongestSound, giver.duration() + delay));
    range = {};
  }
  const double gain = std::min(kHighestGain, peakLevelOf(note) / (peakLevelOf(giver) + 1e-100));
  changeAmplitude(giver, [gain](const Curve& amplitude) { return withGain(amplitude, gain); });
  return NoteMorph(note, giver, {.timbre = false, .vibrato = false, .noise = false}, Pace::Own)
      .at(amountWithin(Curve::constant(1), Region(note, range, fades)));
}

/// All but the length, the pitch and the morph.
Note withControlsApplied(Note note, const Adjustments& adjustments) {
  const Adjustments none;
  if (Region(note, adjustments.range).times().empty()) {
    return note;
  }
  // Without these pins, a cycle point that moves within the range would change the wave outside it.
  if (const Region region(note, adjustments.range);
      !region.isWhole() &&
      (adjustments.attack != none.attack || adjustments.attackTime || adjustments.decay != none.decay)) {
    note = withCyclePointsAt(std::move(note), std::array{region.times().start, region.times().end});
  }
  const auto faded = [&] { return Region(note, adjustments.range, adjustments.fades); };
  const auto apply = [&](double Adjustments::* control, ControlLimits limits, auto change) {
    if (adjustments.*control != none.*control) {
      note = change(note, within(limits, adjustments.*control), faded());
    }
  };
  const std::optional<Hertz> rate = adjustments.vibratoRate
                                        ? std::optional(within(kVibratoRateLimits, *adjustments.vibratoRate))
                                        : std::nullopt;
  const std::optional<Hertz> rateOfAdded =
      rate || adjustments.addedVibrato == 0 ? rate : vibratoOf(note, timingOf(note)).rate;
  if (adjustments.vibrato != none.vibrato || rate) {
    note = withVibrato(note, within(kDepthLimits, adjustments.vibrato), rate, faded());
  }
  apply(&Adjustments::inharmonicity, kDepthLimits, withInharmonicity);
  apply(&Adjustments::formants, kFormantLimits, [](const Note& from, double semitones, const Region& region) {
    return withFormantsShifted(from, ratioOfCents(100 * semitones), region);
  });
  apply(&Adjustments::brightness, kBrightnessLimits, withBrightness);
  apply(&Adjustments::evenHarmonics, kEvenHarmonicsLimits, withEvenHarmonics);
  apply(&Adjustments::width, kDepthLimits, withWidth);
  apply(&Adjustments::decay, kTimeLimits, withDecay);
  if (adjustments.attackTime) {
    note = withAttackTime(note, within(kAttackTimeLimits, *adjustments.attackTime),
                          Region(note, adjustments.range));
  } else {
    apply(&Adjustments::attack, kTimeLimits, withAttack);
  }
  apply(&Adjustments::addedVibrato, kAddedVibratoLimits,
        [&](const Note& from, Cents depth, const Region& region) {
          return withVibratoAdded(from, depth, rateOfAdded.value_or(kUsualVibratoRate), region);
        });
  return note;
}

/// Attack and decay may make the note grow, so they come before a length that is asked for. Not so within a
/// range, which is marked on the note of that length.
Adjustments controlsBeforeRetiming(const Adjustments& all) {
  return all.range.empty()
             ? Adjustments{.attack = all.attack, .decay = all.decay, .attackTime = all.attackTime}
             : Adjustments();
}

Note transposedTo(Note note, Hertz pitch) {
  if (pitch == note.cycle.frequency) {
    return note;
  }
  note.namedKey.reset();  // It would still hold a semitone away.
  note = withPitch(std::move(note), pitch);
  note.cycle.frequency = pitch;  // To the last digit.
  return note;
}

}  // namespace

Note adjusted(Note note, const Adjustments& adjustments) {
  if (isActive(adjustments.morph)) {
    MorphMemory memory;
    return adjusted(note, adjustments, memory);
  }
  if (!adjustments.duration && !adjustments.pitch) {
    return withControlsApplied(std::move(note), adjustments);
  }
  Adjustments rest = adjustments;
  if (const Adjustments first = controlsBeforeRetiming(adjustments); first != Adjustments()) {
    note = withControlsApplied(std::move(note), first);
    rest.attack = rest.decay = 1;
    rest.attackTime.reset();
  }
  if (adjustments.duration) {
    note = withDuration(note, within(kDurationLimits, *adjustments.duration));
  }
  if (adjustments.pitch) {
    note = transposedTo(std::move(note), within(kPitchLimits, *adjustments.pitch));
  }
  return withControlsApplied(std::move(note), rest);
}

Seconds ownDurationOf(const Note& note, const Adjustments& adjustments) {
  return withControlsApplied(note, {.attack = adjustments.attack,
                                    .decay = adjustments.decay,
                                    .range = adjustments.range,
                                    .attackTime = adjustments.attackTime})
      .duration();
}

Note withTraitOf(const Note& note, const Note& giver, Trait trait, TimeRange range) {
  return withTraitOf(note, giver, trait, range, {});
}

Note withTraitOf(const Note& note, const Note& giver, Trait trait, TimeRange range, Fades fades) {
  const Region region(note, range, fades);
  if (region.times().empty() || giver.frames == 0) {
    return note;
  }
  if (trait == Trait::AttackAndDecay) {
    return withAttackAndDecayOf(note, giver, range, fades);
  }
  const MorphedTraits traits{.timbre = trait == Trait::Timbre,
                             .loudness = false,
                             .vibrato = trait == Trait::Vibrato,
                             .noise = false,
                             .width = false};
  return NoteMorph(note, giver, traits).at(amountWithin(Curve::constant(1), region));
}

Character characterOf(const Note& note) {
  const Timing timing = exactTimingOf(note);
  const Vibrato vibrato = vibratoOf(note, timing);
  const SpectralEnvelope envelope(note, Region(note, {}));
  return {.vibratoDepth = vibrato.depth,
          .vibratoRate = vibrato.regular ? std::optional(vibrato.rate) : std::nullopt,
          .attack = timing.attackTime,
          .decay = timing.decayTime > 0 ? std::optional(timing.decayTime) : std::nullopt,
          .held = timing.held,
          .slope = slopeOf(envelope.powers().harmonics),
          .evenExcess = envelope.evenExcess(),
          .inharmonicity = inharmonicityOf(foldedNote(note)),
          .centre = centreOf(envelope.powers().harmonics, note.cycle.frequency),
          .sideShare = isStereo(note) ? std::optional(sideShareOf(note)) : std::nullopt};
}

}  // namespace wavematch
