#include "core/workflow/timbre/morphing.h"

namespace wavematch {

Morph morphOf(const Signal& first, const Signal& second, const MorphRequest& request) {
  Morph morph{fromOnset(first), fromOnset(second)};
  morph.ofFirst = mfccOf(morph.first);
  morph.ofSecond = second.frames() > 0 ? mfccOf(morph.second) : morph.ofFirst;
  morph.aim =
      reduced(morphed(morph.ofFirst, morph.ofSecond, request.count, request.order), request.reduction);
  return morph;
}

}  // namespace wavematch
