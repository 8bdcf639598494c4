#include "core/analysis/envelopes/methods.h"

namespace wavematch {

Envelope followerEnvelope(const Signal& signal, Seconds attack, Seconds release) {
  const auto shareOf = [&](Seconds constant) {
    return constant > 0 ? -std::expm1(-1 / (constant * signal.sampleRate)) : 1;
  };
  const double rising = shareOf(attack);
  const double falling = shareOf(release);
  std::vector<float> curve = rectified(signal.samples);
  double level = 0;
  for (float& value : curve) {
    // The offset keeps a long silence from sinking into slow subnormal numbers.
    level += (value > level ? rising : falling) * (value + 1e-30 - level);
    value = level > 1e-20 ? static_cast<float>(level) : 0;
  }
  return {std::move(curve)};
}

}  // namespace wavematch
