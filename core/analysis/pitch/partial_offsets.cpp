#include "core/analysis/pitch/partial_offsets.h"

namespace wavematch {
namespace {

constexpr Index kTuningHarmonics = 12;
constexpr double kStrongPartialShare = 0.01;  // Of the strongest one's power.

}  // namespace

CentsRange partialOffsetsOf(const Recording& recording) {
  const HarmonicFrames& frames = recording.frames;
  const std::vector<Cycles> cycles = recording.course.cycles().sampled(frames.times, recording.pitch);
  std::vector<std::complex<double>> turns(std::min(kTuningHarmonics, frames.harmonics));
  for (Index i = 2; i + 1 < frames.size(); ++i) {
    const std::complex<double> step =
        std::polar(1.0, -kTwoPi * (cycles[i] - cycles[i - 1] - frames.cyclesPerFrame));
    std::complex<double> back = step / (std::sqrt(frames.powers[i]) + 1e-30);
    for (Index k = 0; k < std::ssize(turns); ++k, back *= step) {
      turns[k] += std::complex<double>(frames.values(i)[k] * std::conj(frames.values(i - 1)[k])) * back;
    }
  }
  double strongest = 0;
  for (const std::complex<double> turn : turns) {
    strongest = std::max(strongest, std::abs(turn));
  }
  std::vector<Cents> offsets;
  for (Index k = 0; k < std::ssize(turns); ++k) {
    if (std::abs(turns[k]) > kStrongPartialShare * strongest) {
      offsets.push_back(centsBetween(1, 1 + std::arg(turns[k]) / kTwoPi / ((k + 1) * frames.cyclesPerFrame)));
    }
  }
  return offsets.empty() ? CentsRange() : CentsRange{std::ranges::min(offsets), std::ranges::max(offsets)};
}

}  // namespace wavematch
