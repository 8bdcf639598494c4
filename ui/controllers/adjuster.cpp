#include "ui/controllers/adjuster.h"

#include "core/adjust/morph/morph_memory.h"
#include "core/adjust/vibrato.h"

namespace wavematch::ui {

Adjuster::Readings Adjuster::readingsOf(const Note& note, const Note& start,
                                        const std::optional<Readings>& before) {
  const Character character = characterOf(note);
  if (before && before->start == start) {
    return {character, before->ownRate, before->ownAttack, start};
  }
  const Timing timing = exactTimingOf(start);
  return {character, vibratoOf(start, timing).rate, timing.attackTime, start};
}

Adjuster::Readings Adjuster::readingsAtOtherLength(const Note& note, const Note& start,
                                                   const Adjustments& settings,
                                                   const std::optional<Readings>& before) {
  Readings readings = readingsOf(note, start, before);
  // Length keeps the attack. But the rise is measured up to the note's usual level, which a cut or a longer
  // hold would move.
  if (!isActive(settings.morph)) {
    const Note timed = adjusted(
        start, {.decay = settings.decay, .range = settings.range, .attackTime = settings.attackTime});
    readings.character.attack = std::min(exactTimingOf(timed).attackTime, note.duration());
  }
  return readings;
}

}  // namespace wavematch::ui
