#include "core/workflow/instruments/instrument_adjusting.h"

#include <fmt/format.h>

#include "core/adjust/morph/morph_memory.h"
#include "core/analysis/recording.h"
#include "core/dsp/cancellation.h"
#include "core/dsp/parallel.h"
#include "core/dsp/statistics.h"
#include "core/instrument/traits.h"
#include "core/io/project/instrument_file.h"
#include "core/model/background.h"
#include "core/model/curve_points.h"
#include "core/model/level_curves.h"
#include "core/model/pitch_name.h"
#include "core/model/release_samples.h"
#include "core/model/stereo.h"
#include "core/synth/end_fade.h"

namespace wavematch {
namespace {

constexpr Index kProbesOfHeldLevel = 100;
constexpr double kAmountThatTakesSustain = 0.5;

/// A note whose outline, which is slow to find, is found when first asked for and then kept.
class OutlinedNote {
 public:
  explicit OutlinedNote(Note note) : note_(std::move(note)) {}

  const Note& note() const { return note_; }
  const Outline& outline() {
    if (!outline_) {
      outline_ = outlineOf(note_);
    }
    return *outline_;
  }
  void setHeld(bool held) {
    note_.sustain.held = held;
    outline_.reset();
  }

 private:
  Note note_;
  std::optional<Outline> outline_;
};

const Note& nearestSecondSound(const Instrument& sounds, Hertz pitch, VelocityRange velocities) {
  const auto distanceTo = [&](const PlacedNote& other) {
    return std::pair(std::round(std::abs(keyOfPitch(other.note->cycle.frequency) - keyOfPitch(pitch))),
                     std::abs(other.placement.velocities.centre() - velocities.centre()));
  };
  return *std::ranges::min_element(sounds.notes, {}, distanceTo)->note;
}

/// The second sound is made as loud as the note. Otherwise a soft note's gain would lift it far above the
/// rest.
Morphing morphOfPlacedNote(const PlacedNote& placed, const Adjustments& own,
                           const InstrumentAdjustments& all) {
  Morphing morph = own.morph;
  const Note& note = *placed.note;
  if (all.amountInSeconds) {
    morph.amount = amountInShares(*all.amountInSeconds, own.duration.value_or(note.duration()));
  }
  if (!isActive(morph)) {
    return {};
  }
  Note other =
      all.secondSounds
          ? withoutBackground(nearestSecondSound(*all.secondSounds, own.pitch.value_or(note.cycle.frequency),
                                                 placed.placement.velocities))
          : *morph.toward;
  const double gain = gainOfDecibels(
      std::clamp(loudestLevelOf(note) - loudestLevelOf(other), -kLargestNoteGain, kLargestNoteGain));
  changeAmplitude(other, [gain](const Curve& amplitude) { return withGain(amplitude, gain); });
  morph.toward = std::make_shared<const Note>(std::move(other));
  return morph;
}

std::optional<Hertz> transposedPitchOf(const PlacedNote& placed, int semitones) {
  if (semitones == 0) {
    return std::nullopt;
  }
  const Hertz pitch = placed.note->cycle.frequency * ratioOfCents(100.0 * semitones);
  if (!isUsablePitch(pitch, placed.note->sampleRate) ||
      std::abs(placed.keyOffset - semitones) > kHighestKey) {
    throw std::invalid_argument(
        fmt::format("{} cannot be transposed so far: it would lie at {:.0f} Hz", placed.name, pitch));
  }
  return pitch;
}

/// The note's marked loop, if it is left whole at another length. A held note is cut just before its release.
TimeRange loopAtDuration(const Note& note, Seconds duration) {
  if (note.sustain.loop.empty()) {
    return {};
  }
  const Outline outline = outlineOf(note);
  const Seconds cut = duration - (note.duration() - outline.releaseStart);
  const bool whole = duration >= note.duration() || note.sustain.loop.end <= cut;
  return outline.isHeld() && whole ? note.sustain.loop : TimeRange();
}

/// A staccato note that is made longer would pass for a held one, and a held note that is cut short the
/// reverse.
void keepHeldStateOf(OutlinedNote& before, OutlinedNote& result) {
  if (!result.note().sustain.held) {
    if (const bool held = before.outline().isHeld(); held != result.outline().isHeld()) {
      result.setHeld(held);
    }
  }
}

/// A key fades a note that is cut off only if it is set to die away.
void fadeCutEnd(OutlinedNote& result) {
  if (!result.note().sustain.held && !result.outline().isHeld()) {
    Note dying = result.note();
    dying.sustain.held = false;
    if (endFadeOf(dying, result.outline()) != 0) {
      result.setHeld(false);
    }
  }
}

bool morphsThroughout(const Adjustments& own) {
  return isActive(own.morph) && own.range.empty() && own.fades == Fades() && own.morph.amount.size() == 1;
}

/// The sound whose held state the result keeps, or null if its own course is to tell. Halfway through a morph
/// the course could be read either way, and neighbouring keys would differ.
const Note* giverOfHeldState(const Note& note, const Adjustments& own) {
  if (!isActive(own.morph) || !own.morph.traits.loudness) {
    return &note;
  }
  if (!morphsThroughout(own)) {
    return nullptr;
  }
  return own.morph.amount[0].value < kAmountThatTakesSustain ? &note : own.morph.toward.get();
}

std::optional<Decibels> levelWhileHeld(OutlinedNote& sound) {
  const std::optional<TimeRange> held = sound.outline().heldPart();
  return held ? std::optional(
                    decibelsOfGain(median(levelsOf(sound.note(), probesOver(*held, kProbesOfHeldLevel)))))
              : std::nullopt;
}

/// What the note's gain must make up for. A held note that swells is held at another level once it is cut,
/// and a morph changes the course of the loudness. The other controls keep the level, or change it on
/// purpose.
Decibels unwantedRiseOf(OutlinedNote& start, OutlinedNote& result, const Adjustments& own,
                        MorphMemory& memory) {
  const Note& note = start.note();
  if (own.duration) {
    const std::optional<Decibels> before = levelWhileHeld(start);
    if (const std::optional<Decibels> after = before ? levelWhileHeld(result) : std::nullopt;
        before && after) {
      return *after - *before;
    }
  }
  // Another gain would also change what a morph of one part leaves alone.
  return morphsThroughout(own) ? loudestLevelOf(memory.morphed(note, own)) -
                                     loudestLevelOf(adjusted(note, {.duration = own.duration}))
                               : 0;
}

PlacedNote adjustedInPlace(const PlacedNote& start, const InstrumentAdjustments& all) {
  Adjustments own = all.each;
  PlacedNote placed = start;
  if (!all.givers.empty()) {
    placed.note = std::make_shared<const Note>(withTraitsOf(*start.note, all.givers, own));
  }
  const Note& note = *placed.note;
  own.pitch = transposedPitchOf(placed, all.semitones);
  std::optional<TimeRange> loop;
  if (own.duration || all.length != 1) {
    const Note timed = adjusted(
        note, {.attack = own.attack, .decay = own.decay, .range = own.range, .attackTime = own.attackTime});
    own.duration = own.duration.value_or(all.length * timed.duration());
    loop = loopAtDuration(timed, *own.duration);
  }
  own.morph = morphOfPlacedNote(placed, own, all);
  MorphMemory memory;
  Note changed = adjusted(note, own, memory);
  changed.sustain.loop = loop.value_or(changed.sustain.loop);
  OutlinedNote before(note);
  OutlinedNote result(std::move(changed));
  if (const Note* giver = giverOfHeldState(note, own);
      giver != nullptr && !all.givers.contains(Trait::AttackAndDecay)) {
    OutlinedNote other(*giver);
    keepHeldStateOf(giver == &note ? before : other, result);
  }
  if (own.duration || own.decay != 1 || isActive(own.morph) || all.givers.contains(Trait::AttackAndDecay)) {
    fadeCutEnd(result);
  }
  placed.gain = std::clamp(placed.gain - unwantedRiseOf(before, result, own, memory), -kLargestNoteGain,
                           kLargestNoteGain);
  placed.keyOffset -= all.semitones;
  placed.recording = leavesRecording(*start.note, own)
                         ? std::nullopt
                         : linkAfterChange(start.recording, *start.note, result.note());
  placed.note = std::make_shared<const Note>(result.note());
  return placed;
}

}  // namespace

bool InstrumentAdjustments::isNeutral() const {
  return *this == InstrumentAdjustments{.each = {.range = each.range, .fades = each.fades}};
}

Instrument adjusted(Instrument instrument, const NoteIndices& notes, const InstrumentAdjustments& adjustments,
                    Progress& progress) {
  if (adjustments.isNeutral()) {
    return instrument;
  }
  const CancellationScope scope(&progress);
  const std::vector<Index> indices(notes.begin(), notes.end());
  std::atomic<Index> done = 0;
  forEachInParallel(std::ssize(indices), [&](Index i) {
    progress.check();
    PlacedNote& placed = instrument.notes.at(indices[i]);
    placed = adjustedInPlace(placed, adjustments);
    progress.report(static_cast<double>(++done) / std::ssize(indices));
  });
  if (adjustments.semitones != 0 && !notes.empty()) {
    // The tail of a transposed note must stay in tune with it.
    for (PlacedNote& sample : instrument.releaseSamples) {
      if (sample.note->pitched && notes.contains(noteEndedAt(sample.placement, instrument.notes))) {
        sample = adjustedInPlace(sample, {.semitones = adjustments.semitones});
      }
    }
  }
  return instrument;
}

Instrument secondSoundsFrom(const Path& path, const Instrument& instrument, Progress& progress) {
  if (!isInstrumentFile(path)) {
    const auto stereo = std::ranges::find_if(instrument.notes,
                                             [](const PlacedNote& placed) { return isStereo(*placed.note); });
    const Note model = stereo == instrument.notes.end() ? Note() : *stereo->note;
    return {{PlacedNote{std::make_shared<const Note>(secondSoundFrom(path, model, progress))}}};
  }
  Instrument sounds = loadInstrument(path);
  std::erase_if(sounds.notes, [](const PlacedNote& placed) { return isMuted(*placed.note); });
  if (sounds.notes.empty()) {
    throw FileError(path, "it has no note that sounds");
  }
  return sounds;
}

}  // namespace wavematch
