#include "core/match/partials/ringing_peaks.h"

#include <numeric>

#include "core/dsp/smoothing.h"

namespace wavematch {
namespace {

constexpr Frames kDecayStep = 2048;
constexpr Index kProbesInDecayStep = 8;
constexpr double kDeepestDecayUndone = 0.005;
constexpr double kStricterForRinging = 10;  // The noise of the tail has been turned up too.

}  // namespace

std::vector<float> ringingPowerOf(const Signal& recording, const Note& note, RealFft& fft) {
  // The highest amplitude from each step on, since dividing by every wiggle would give each peak side peaks.
  std::vector<double> gains(recording.frames() / kDecayStep + 2);
  double highest = 1e-30;
  for (Index probe = std::ssize(gains) * kProbesInDecayStep - 1; probe >= 0; --probe) {
    const Seconds time = static_cast<double>(probe * kDecayStep) / kProbesInDecayStep / recording.sampleRate;
    highest = std::max(highest, note.meanGainAt(time));
    gains[probe / kProbesInDecayStep] = highest;
  }
  std::ranges::transform(gains, gains.begin(),
                         [highest](double gain) { return 1 / (gain / highest + kDeepestDecayUndone); });
  copyPadded(recording.samples, 0, fft.samples());
  multiply(fft.samples().first(recording.frames()),
           stretched(gains, 0, kDecayStep, recording.frames()).data());
  fft.forward();
  std::vector<float> power(fft.bins().size());
  fft.powers(power);
  return power;
}

std::vector<Peak> resonancePeaks(std::span<const float> plain, std::span<const float> ringing, Index width,
                                 double leastShare) {
  const auto peaksOf = [width](std::span<const float> power, double share) {
    return prominentPeaks(power, width, share * std::reduce(power.begin(), power.end(), 0.0));
  };
  std::vector<Peak> peaks = peaksOf(plain, leastShare);
  for (const Peak& peak : peaksOf(ringing, kStricterForRinging * leastShare)) {
    if (std::ranges::none_of(
            peaks, [&](const Peak& known) { return std::abs(known.centre - peak.centre) < 2 * width; })) {
      peaks.push_back(peak);
    }
  }
  return peaks;
}

}  // namespace wavematch
