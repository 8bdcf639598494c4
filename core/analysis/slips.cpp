#include "core/analysis/slips.h"

#include "core/analysis/guides.h"

namespace wavematch {
namespace {

constexpr Cycles kAlignedWithin = 0.08;
constexpr Cycles kMostSlip = 2;  // More is a pitch that the user wants.

}  // namespace

Note withoutSlipsBeside(Note note, Index index, const Recording& recording) {
  const auto isAligned = [&](Index i) {
    const Point point = note.frequency[i];
    return std::abs(nearestAlignedCycles(recording, note, point.value, point.time) - point.value) <
           kAlignedWithin;
  };
  for (const Index last : {index, index + 1}) {
    if (last > 0 && last < note.frequency.size() && isAligned(last - 1) && isAligned(last)) {
      const Cycles slip = std::round(unslippedCycles(recording, note, last) - note.frequency[last].value);
      const Cycles held = note.frequency[last].value - note.frequency[last - 1].value;
      note = std::abs(slip) <= kMostSlip && held + slip > 0 ? withStretchRetuned(note, last, slip) : note;
    }
  }
  return note;
}

}  // namespace wavematch
