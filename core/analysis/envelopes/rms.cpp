#include "core/analysis/envelopes/methods.h"
#include "core/dsp/smoothing.h"

namespace wavematch {

Envelope rmsEnvelope(const Signal& signal, Seconds window) {
  const RunningSum energies(signal.samples, square);
  const double width = std::clamp<double>(window * signal.sampleRate, 1, signal.frames());
  std::vector<float> curve(signal.frames());
  for (Frames i = 0; i < signal.frames(); ++i) {
    // At the ends the window stays inside the recording, and so still holds whole periods.
    const double from = std::clamp(i - width / 2, -0.5, signal.frames() - 0.5 - width);
    curve[i] = std::sqrt(static_cast<float>(std::max(0.0, energies.between(from, from + width) / width)));
  }
  return {std::move(curve)};
}

}  // namespace wavematch
