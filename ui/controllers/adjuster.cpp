#include "ui/controllers/adjuster.h"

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

}  // namespace wavematch::ui
